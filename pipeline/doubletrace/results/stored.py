"""Read the traces of one job, in order and in flat memory."""

import logging
import os
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from doubletrace.errors import Disputed, DoubletraceError, InputError
from doubletrace.job.model import Job
from doubletrace.results.directory import RunDirectory

log = logging.getLogger(__name__)

BATCH_ROWS = 65_536


class Batch(NamedTuple):
    traces: NDArray[np.uint8]  # one a row
    antiparallel_edges: NDArray[np.int32]
    stabiliser: NDArray[np.int32]

    def rows(self, chosen: slice | NDArray[np.intp | np.bool_]) -> "Batch":
        return Batch(self.traces[chosen], self.antiparallel_edges[chosen], self.stabiliser[chosen])


class StoredJob:
    def __init__(self, run: RunDirectory, job: Job) -> None:
        self.run, self.job, self.ledger = run, job, run.ledgers[job.name]
        self.name, self.graph, self.rules = job.name, job.graph, job.rules
        self.complete = self.ledger.complete

    @cached_property
    def group(self) -> NDArray[np.uint8]:
        return self.job.group()

    def batches(self, partial: bool = False) -> Iterator[Batch]:
        """Every trace, or with `partial` those before an unfinished job's first gap."""
        paths = self._paths(partial)
        return (batch for path in paths for batch in read_part(path, 2 * self.graph.m))

    def column(self, name: str) -> Iterator[NDArray[np.int32]]:
        """One of the numeric columns, as far as the job has got."""
        for path in self._paths(partial=True):
            with open(path, "rb") as file:
                yield from map(_numbers, pq.ParquetFile(file).read([name])[name].chunks)

    def _paths(self, partial: bool) -> list[Path]:
        """Every fault is raised here, so that no caller puts out half an answer."""
        ledger = self.ledger
        require_traces(self.run)
        if ledger.dispute and not partial:
            raise Disputed(f"{self.name}: {ledger.dispute}")
        if not self.complete:
            if not (partial or ledger.limited):
                raise DoubletraceError(
                    f"{self.name} is unfinished. Continue it with 'doubletrace resume', or "
                    f"ask for its first {ledger.unbroken_classes:,} traces with --partial."
                )
            log.warning(
                f"{self.name} is not complete: these are only its first "
                f"{ledger.unbroken_classes:,} traces."
            )
        parts = [record for record in ledger.records[: ledger.unbroken] if record.sha256]
        for record in parts:
            if damage := self.run.damage(record):
                raise DoubletraceError(f"{damage} 'doubletrace resume' will compute it again.")
        return [self.run.part_path(record) for record in parts]


def require_traces(run: RunDirectory) -> None:
    if not run.plan.traces:
        raise InputError(
            f"{run.path} was run with --no-traces, so it has only counts. "
            "Run again without that, into another folder."
        )


def open_job(directory: str | os.PathLike[str], name: str | None) -> StoredJob:
    run = RunDirectory(Path(directory))
    require_traces(run)
    return StoredJob(run, run.plan.find(name))


def read_part(path: Path, length: int) -> Iterator[Batch]:
    with open(path, "rb") as file:
        for rows in pq.ParquetFile(file).iter_batches(BATCH_ROWS, use_threads=False):
            traces = rows["trace"].cast(pa.binary(length))
            letters = np.frombuffer(traces.buffers()[1], np.uint8)[traces.offset * length :]
            yield Batch(
                letters[: len(rows) * length].reshape(-1, length),
                _numbers(rows["antiparallel_edges"]),
                _numbers(rows["stabiliser"]),
            )


def _numbers(column: pa.Array) -> NDArray[np.int32]:
    return np.asarray(np.from_dlpack(column), np.int32)  # `to_numpy` would import pandas
