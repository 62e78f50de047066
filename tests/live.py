"""Real processes for the tests, and ways to look at a run directory with no code of ours."""

import hashlib
import json
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import psutil
import pyarrow.parquet as pq

from support import reference

VICTIM = [sys.executable, str(Path(__file__).with_name("victim.py"))]


def expected(name, kind="strong", direction="any"):
    """(classes, labelled, sha256) from reference.csv."""
    (row,) = (
        r for r in reference() if (r["name"], r["kind"], r["direction"]) == (name, kind, direction)
    )
    return row["classes"], row["labelled"], row["sha256"]


def counts(out):
    return pq.read_table(out / "counts.parquet").to_pylist()


def parts(out, job="*"):
    return sorted(out.glob(f"traces/{job}/*.parquet"))


def stored(out, place=0):
    """(classes, labelled, sha256) of a job, which must be complete."""
    row = counts(out)[place]
    digest, rows = hashlib.sha256(), 0
    for path in parts(out, row["job"]):
        for batch in pq.ParquetFile(path).iter_batches(columns=["trace"]):
            digest.update(memoryview(batch["trace"].buffers()[2])[: 2 * row["m"] * len(batch)])
            rows += len(batch)
    assert row["complete"] and rows == row["classes"]
    return row["classes"], row["labelled"], digest.hexdigest()


def records(out):
    path = out / "journal.txt"
    return path.read_bytes().count(b"\n") if path.exists() else 0


def until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.01)
    return value


def goes_on(out, more=2, seconds=90):
    """Wait until the run has stored some more."""
    start = records(out)
    until(lambda: records(out) >= start + more, seconds)


def listening(process):
    family = psutil.Process(process.pid)
    return {
        link.laddr.ip
        for member in [family, *family.children(recursive=True)]
        for link in member.net_connections()
        if link.status == "LISTEN"
    }


class Processes:
    """Whatever a test starts is ended after it."""

    def __init__(self, folder):
        self.folder, self.started = folder, []

    def start(self, command, **options):
        log = self.folder / f"process-{len(self.started)}.log"
        with open(log, "w") as file:
            streams = {"stdout": file, "stderr": file} | options
            process = subprocess.Popen(list(map(str, command)), **streams)
        process.said = log.read_text
        self.started.append(process)
        return process

    def driver(self, *words, nodes=300_000, die_at=0, file_size=0):
        """The command with short tasks, so that a small graph makes a long run."""
        return self.start([*VICTIM, nodes, die_at, file_size, *words])

    def _dask(self, *words):
        """In a folder of its own, so that it shares nothing with the driver."""
        home = self.folder / f"home-{len(self.started)}"
        home.mkdir()
        private = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        return self.start([sys.executable, "-m", "dask", *words, *private], cwd=home)

    def scheduler(self):
        file = self.folder / f"scheduler-{len(self.started)}.json"
        process = self._dask("scheduler", "--port", "0", "--scheduler-file", file)
        until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        process.address = json.loads(file.read_text())["address"]
        return process

    def worker(self, scheduler, threads=1):
        return self._dask("worker", scheduler.address, "--no-nanny", "--nthreads", threads)


@contextmanager
def started(folder):
    processes = Processes(folder)
    try:
        yield processes
    finally:
        for process in processes.started:
            process.kill()
            process.wait()
