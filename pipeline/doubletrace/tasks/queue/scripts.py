"""Job scripts, as values. No path goes into a directive, where queues differ on quoting."""

import math
import shlex
from pathlib import Path
from typing import Any

from doubletrace.tasks.queue.cluster_file import ClusterFile, Request

CLUSTER = "cluster"  # in the run directory: logs and keys
DRIVER_LOG = "driver.log"
NO_OUTPUT_FILE = {
    "slurm": ["--output=/dev/null"],
    "pbs": ["-j oe", "-o /dev/null"],
    "sge": ["-o /dev/null"],
    "lsf": ["-o /dev/null"],
}

DRIVER = """\
#!/bin/bash
{directives}

# Shortly before the wall time Slurm sends USR1: stop the driver, then queue this job again.
trap 'requeue=1; kill -TERM $driver' USR1
trap 'kill -TERM $driver' TERM
requeue= driver=
exec >>{log} 2>&1
echo "Job $SLURM_JOB_ID starts on $(hostname) at $(date)"
{prologue}
status=1
if [ -z "$requeue" ]; then
    {command} &
    driver=$!
    # A trapped signal ends `wait` early.
    while kill -0 $driver 2>/dev/null; do wait $driver; done
    wait $driver
    status=$?
fi
if [ -n "$requeue" ] && [ $status -ne 0 ]; then
    echo "The wall time is nearly over. Requeueing."
    scontrol requeue "$SLURM_JOB_ID"
fi
exit $status
"""


def driver_script(cluster: ClusterFile, directory: Path, arguments: list[str]) -> str:
    """A Slurm job that runs `doubletrace ARGUMENTS` until it is done."""
    request = cluster.driver
    directives = [
        "--job-name=doubletrace",
        *[f"--partition={request.queue}"] * bool(request.queue),
        *[f"--account={request.account}"] * bool(request.account),
        "--ntasks=1",
        f"--cpus-per-task={request.cores}",
        f"--mem={math.ceil(request.memory / 2**20)}M",
        f"--time={request.walltime}",
        f"--signal=B:USR1@{min(120, request.seconds // 4)}",
        "--requeue",
        *NO_OUTPUT_FILE["slurm"],
        *request.directives,
    ]
    return DRIVER.format(
        directives="\n".join(f"#SBATCH {directive}" for directive in directives),
        log=shlex.quote(str(directory / CLUSTER / DRIVER_LOG)),
        prologue="\n".join(cluster.prologue),
        command=shlex.join([cluster.python, "-m", "doubletrace", *arguments]),
    )


def worker_job_class(cluster: ClusterFile, directory: Path) -> Any:
    """dask-jobqueue's job for this queue, with the paths quoted, which it leaves to its caller."""
    from dask_jobqueue import htcondor, lsf, pbs, sge, slurm
    from distributed import Status

    bases = slurm.SLURMJob, pbs.PBSJob, sge.SGEJob, lsf.LSFJob, htcondor.HTCondorJob
    base: Any = next(base for base in bases if base.config_name == cluster.system)

    class WorkerJob(base):
        def __init__(self, scheduler: str, name: str, security: Any = None, **given: Any) -> None:
            arguments = ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
            arguments += ["--memory-limit", "0"]  # a paused worker would sit on its tasks
            arguments += ["--preload", "doubletrace_workers.preload"]
            if security:
                arguments += ["--tls-ca-file", security.tls_ca_file]
                arguments += ["--tls-cert", security.tls_worker_cert]
                arguments += ["--tls-key", security.tls_worker_key]
            log = shlex.quote(str(directory / CLUSTER / f"{name}.log"))
            super().__init__(
                scheduler,
                name,
                job_name="doubletrace-worker",
                cores=cluster.worker.cores,
                memory=str(cluster.worker.memory),
                processes=1,
                nanny=False,
                python=f"exec {shlex.quote(cluster.python)}",  # so the queue's signals reach it
                worker_extra_args=list(map(shlex.quote, arguments)),
                job_script_prologue=[f"exec >>{log} 2>&1", *cluster.prologue],
                **_resources(cluster.system, cluster.worker) | given,
            )

        async def close(self) -> None:
            await super().close()
            self.status = Status.closed  # the cluster insists on this when it closes

    return WorkerJob


def _resources(system: str, request: Request) -> dict[str, Any]:
    if system == "htcondor":
        parts = (directive.partition("=") for directive in request.directives)
        lines = {name.strip(): value.strip() for name, _, value in parts}
        return {"disk": "100MB", "job_extra_directives": lines}
    minutes = math.ceil(request.seconds / 60)
    return {
        "queue": request.queue or None,
        "project" if system in ("sge", "lsf") else "account": request.account or None,
        "walltime": f"{minutes // 60}:{minutes % 60:02}" if system == "lsf" else request.walltime,
        "job_extra_directives": [*NO_OUTPUT_FILE[system], *request.directives],
    }
