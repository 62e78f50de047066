"""Each contestant, timed once on the clock."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import psutil
from cases import Case

import doubletrace
from doubletrace_workers.parquet import PartWriter
from doubletrace_workers.search.engine import Search
from doubletrace_workers.task import GROUP_BYTES

BASELINE = Path(__file__).resolve().parent.parent / "build" / "orderly"


class Timing(NamedTuple):
    seconds: float
    counts: tuple[int, int]  # classes and labelled
    memory: int = 0  # the peak of all its processes together
    disk: int = 0
    cpu_seconds: float = 0.0  # in tasks


def baseline(case: Case) -> Timing:
    """It only counts, and its own clock leaves out its start."""
    command = [str(BASELINE), *case.baseline_arguments()]
    said = subprocess.check_output(command, input=case.baseline_input(), text=True).split()
    return Timing(float(said[3]), (int(said[0]), int(said[1])))


def search_and_encoding(case: Case) -> tuple[Timing, Timing]:
    """The search on one thread, producing every trace; and, apart, encoding them as Parquet."""
    problem = case.job.problem()
    began = time.perf_counter()
    search = Search(problem)
    classes = labelled = 0
    encoding = 0.0
    while search.pending:
        search.advance(1 << 62, GROUP_BYTES // problem.length)
        found = search.take()
        classes, labelled = classes + found.classes, labelled + found.labelled
        if found.classes:
            paused = time.perf_counter()
            writer = PartWriter()
            writer.write(found)
            writer.finish()
            encoding += time.perf_counter() - paused
    total = time.perf_counter() - began
    return Timing(total - encoding, (classes, labelled)), Timing(encoding, (classes, labelled))


def run(case: Case, workers: int, copies: int = 1) -> Timing:
    """The whole command, start-up and Parquet included. Several copies run side by side."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        command = [sys.executable, "-m", "doubletrace", "run", *case.run_arguments(folder)]
        command += ["--workers", str(workers), "--out"]
        began = time.perf_counter()
        quiet = subprocess.DEVNULL
        running = [
            psutil.Popen([*command, str(folder / str(copy))], stdout=quiet, stderr=quiet)
            for copy in range(copies)
        ]
        memory, ends = 0, []
        while running:
            time.sleep(0.02)
            ended = [process for process in running if process.poll() is not None]
            ends += [time.perf_counter() - began] * len(ended)
            running = [process for process in running if process not in ended]
            # A local run is one process.
            memory = max(memory, sum(process.memory_info().rss for process in running))
        (row,) = doubletrace.load(folder / "0").counts.itertuples()
        if not row.complete:
            sys.exit(f"The run of {case} failed.")
        disk = sum(part.stat().st_size for part in (folder / "0" / "traces").rglob("*.parquet"))
    return Timing(sum(ends) / copies, (row.classes, row.labelled), memory, disk, row.cpu_seconds)
