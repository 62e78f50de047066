"""Workers from a batch queue, replaced as they end."""

import asyncio
import logging
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from doubletrace.errors import DoubletraceError, InputError
from doubletrace.tasks.queue.cluster_file import ClusterFile
from doubletrace.tasks.queue.scripts import CLUSTER, worker_job_class
from doubletrace.tasks.signals import closing_calmly, uninterrupted
from doubletrace.tasks.workers import quiet_dask

if TYPE_CHECKING:
    from distributed import Client

log = logging.getLogger(__name__)

SUBMIT = {"slurm": "sbatch", "pbs": "qsub", "sge": "qsub", "lsf": "bsub"}
TICK = 2.0  # seconds between replacements
LOOK = 15.0  # seconds between questions to the queue, doubled while jobs keep failing


def require_queue(cluster: ClusterFile) -> None:
    command = SUBMIT.get(cluster.system, "condor_submit")
    if not shutil.which(command):
        raise InputError(
            f"{cluster.path} asks for {cluster.system}, but there is no '{command}' here. "
            "Run this on the cluster's login node."
        )


@dataclass(frozen=True)
class Queued:
    cluster: ClusterFile

    @classmethod
    def checked(cls, cluster: ClusterFile) -> "Queued":
        if not cluster.jobs:
            raise InputError(f"{cluster.path}: jobs = 0 is only for 'submit'. Ask for 1 or more.")
        require_queue(cluster)
        return cls(cluster)

    @property
    def slots(self) -> int:
        return self.cluster.jobs * self.cluster.worker.cores

    def hint(self, directory: Path) -> str:
        return (
            "The jobs may be waiting in the queue. If they start and fail, their logs are in "
            f"{directory / CLUSTER}; check 'python' and 'interface' in {self.cluster.path}."
        )

    @contextmanager
    def connect(self, directory: Path) -> "Iterator[Client]":
        import dask
        from distributed import Client

        directory = directory.absolute()
        (directory / CLUSTER).mkdir(exist_ok=True)
        with quiet_dask(), closing_calmly() as stack:
            lost_soon = {"distributed.deploy.lost-worker-timeout": "1s"}
            stack.enter_context(dask.config.set(lost_soon))
            security = stack.enter_context(_keys(directory / CLUSTER)) if self.cluster.tls else None
            with uninterrupted():
                queue = stack.enter_context(self._start(directory, security))
                client = Client(queue, set_as_default=False, direct_to_workers=True)
                stack.callback(client.close)
            try:
                queue.sync(_submit, queue, self.cluster.jobs)
            except (RuntimeError, ValueError) as error:
                said = " ".join(str(error).rpartition("stderr:")[2].split())
                raise DoubletraceError(
                    f"The queue refused a worker job: {said.rstrip('.')}. Mend {self.cluster.path}."
                ) from None
            log.info(f"Submitted {self.cluster.jobs} worker jobs to {self.cluster.system}.")
            if self.cluster.dashboard:
                log.info(f"The dashboard is at {queue.dashboard_link}")
            keeping = _keep_up(queue, ask_slurm=self.cluster.system == "slurm")
            stack.callback(
                asyncio.run_coroutine_threadsafe(keeping, queue.loop.asyncio_loop).cancel
            )
            yield client

    def _start(self, directory: Path, security: Any) -> Any:
        from dask_jobqueue import JobQueueCluster

        cluster = self.cluster
        scheduler = {
            "dashboard": bool(cluster.dashboard),
            "dashboard_address": cluster.dashboard or "127.0.0.1:0",
        }
        try:
            return JobQueueCluster(
                job_cls=worker_job_class(cluster, directory),
                name="worker",
                security=security,
                interface=cluster.interface or None,
                scheduler_options=scheduler | ({"host": cluster.host} if cluster.host else {}),
            )
        except (RuntimeError, OSError, ValueError) as error:
            cause: BaseException = error
            while cause.__cause__:
                cause = cause.__cause__
            raise InputError(
                f"{cluster.path}: cannot start a scheduler ({cause}). Check 'interface' or 'host'."
            ) from None


@contextmanager
def _keys(folder: Path) -> Iterator[Any]:
    """A certificate for this driver and its workers alone, in files that only the user can read."""
    from distributed import Security

    fresh = Security.temporary()
    certificate, key = folder / "tls.crt", folder / "tls.key"
    try:
        for path, text in (certificate, fresh.tls_worker_cert), (key, fresh.tls_worker_key):
            path.unlink(missing_ok=True)
            with open(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w") as file:
                file.write(text)
        files = {"tls_ca_file": str(certificate)}
        for role in ("scheduler", "worker", "client"):
            files |= {f"tls_{role}_cert": str(certificate), f"tls_{role}_key": str(key)}
        yield Security(require_encryption=True, **files)
    finally:
        certificate.unlink(missing_ok=True)
        key.unlink(missing_ok=True)


async def _submit(queue: Any, jobs: int) -> None:
    # Not `scale`, which submits in the background and only logs what the queue answers.
    for _ in range(jobs):
        queue.worker_spec.update(queue.new_worker_spec())
    await queue


async def _keep_up(queue: Any, ask_slurm: bool) -> None:
    """Awaiting the cluster submits again each job whose worker has left.

    Dask never hears of a job that ends before it connects, so Slurm is asked about those.
    """
    wait = due = LOOK
    suspects: set[str] = set()
    while True:
        await asyncio.sleep(TICK)
        due -= TICK
        with suppress(Exception):  # the queue may be down for a while
            if ask_slurm and due <= 0:
                due = wait
                missing = await _ended_unheard(queue)
                gone = [
                    name for name, job in queue.workers.items() if job.job_id in missing & suspects
                ]
                for name in gone:
                    del queue.workers[name]
                wait = min(2 * wait, 900) if gone else wait if not queue.scheduler.workers else LOOK
                suspects = missing
            await queue


async def _ended_unheard(queue: Any) -> set[str]:
    connected = {worker.name for worker in queue.scheduler.workers.values()}
    silent = {job.job_id for name, job in queue.workers.items() if name not in connected}
    if not silent:
        return set()
    command = ["squeue", "--noheader", "--name=doubletrace-worker", "--format=%i"]
    return silent - set((await queue.job_cls._call(command)).split())
