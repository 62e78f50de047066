"""Project how many workers one driver can keep busy, from what a task costs each side."""

import logging
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from unittest.mock import patch

import dask
from cases import Case
from distributed import Client, LocalCluster, Security

import doubletrace
from doubletrace.results.directory import RunDirectory
from doubletrace.results.layout import Cell
from doubletrace.results.store import Store
from doubletrace.tasks import driver
from doubletrace.tasks.workers import QUIET_DASK

JOB = Case("prism:14")  # long enough to stay at the full budget
BUSY = 0.9


class Enough(Exception):
    pass


def driver_capacity(traces: bool, repeats: int) -> dict[str, Cell]:
    samples = [_costs(traces, driver.MOST_NODES, tasks=10 if traces else 5) for _ in range(repeats)]
    task_seconds, cost = map(median, zip(*samples, strict=True))
    if not traces:
        # Long tasks would charge the driver for idling. Their messages are no larger than these.
        cost = median(_costs(False, driver.LEAST_NODES // 30, 1000)[1] for _ in range(repeats))
    return {
        "traces": traces,
        "a task, s": task_seconds,
        "driver and scheduler, ms a task": 1000 * cost,
        "workers 90% busy": int(task_seconds / cost / BUSY),
    }


def _costs(traces: bool, nodes: int, tasks: int) -> tuple[float, float]:
    """Seconds a task: on its worker, and in this process, its waits for the disk included.

    As under a batch queue, the scheduler is in this process and talks TLS to a worker in another.
    """
    marks, waited = [], [0.0]
    commit = Store.commit

    def timed_commit(store: Store, finished: list) -> None:
        clock, cpu = time.perf_counter(), time.thread_time()
        commit(store, finished)
        waited[0] += time.perf_counter() - clock - (time.thread_time() - cpu)
        marks.append(time.process_time() + waited[0])
        if len(marks) > tasks:
            raise Enough

    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        stack.enter_context(dask.config.set(QUIET_DASK))
        stack.enter_context(patch.multiple(driver, LEAST_NODES=nodes, MOST_NODES=nodes))
        stack.enter_context(patch.object(Store, "commit", timed_commit))
        client = _client(stack, folder)
        try:
            doubletrace.run(JOB.graph, folder / "run", traces=traces, client=client, force=True)
        except Enough:
            (ledger,) = RunDirectory(folder / "run").ledgers.values()
    return median(r.cpu_seconds for r in ledger.records), (marks[-1] - marks[0]) / tasks


def _client(stack: ExitStack, folder: Path) -> Client:
    security = Security.temporary()
    (folder / "crt").write_text(security.tls_worker_cert)
    (folder / "key").write_text(security.tls_worker_key)
    cluster = LocalCluster(
        n_workers=0,
        host="127.0.0.1",
        security=security,
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        silence_logs=logging.CRITICAL,
    )
    stack.enter_context(cluster)
    command = [sys.executable, "-m", "dask", "worker", cluster.scheduler_address, "--nthreads=1"]
    command += ["--host=127.0.0.1", "--no-nanny", "--no-dashboard"]
    command += ["--dashboard-address=127.0.0.1:0", "--tls-ca-file=crt", "--tls-cert=crt"]
    worker = subprocess.Popen([*command, "--tls-key=key"], cwd=folder, stderr=subprocess.DEVNULL)
    stack.callback(worker.wait)
    stack.callback(worker.kill)
    return stack.enter_context(Client(cluster, set_as_default=False, direct_to_workers=True))
