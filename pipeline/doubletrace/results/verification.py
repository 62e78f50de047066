"""Check one job of a run directory. Nothing here calls the search."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa

from doubletrace.analysis.audit import first_fault
from doubletrace.counting.count import count_if_quick
from doubletrace.graph import symmetry
from doubletrace.results import counts
from doubletrace.results.directory import TRACES, RunDirectory
from doubletrace.results.ledger import Record
from doubletrace.results.stored import Batch, StoredJob, read_part

SAMPLE = 200_000  # traces of a job
LEAST_COUNT_SECONDS = 10.0


@dataclass
class Report:
    faults: list[str] = field(default_factory=list)
    passed: list[str] = field(default_factory=list)


def verify_job(job: StoredJob, every_trace: bool) -> Report:
    report = Report()
    ledger = job.ledger
    if job.complete:
        report.passed.append(f"{len(ledger.records):,} tasks cover the search exactly once")
    elif ledger.dispute:
        report.faults.append(ledger.dispute)
    else:
        why = (
            "it stopped at its --limit, so run it without one"
            if ledger.limited
            else "run it again to continue"
        )
        report.faults.append(f"It is not complete: {ledger.classes:,} traces so far; {why}.")
    if job.run.plan.traces:
        _check_parts(job, every_trace, report)
    if job.complete:
        _check_count(job, report)
    return report


def directory_faults(run: RunDirectory) -> Iterator[str]:
    """What would mislead someone who reads the Parquet files directly."""
    if not counts.is_current(run):
        yield f"{run.path / counts.COUNTS} is missing, damaged or behind the journal."
    known = {run.part_path(record) for job in run.ledgers for record in run.parts(job)}
    for path in sorted((run.path / TRACES).rglob("*.parquet")):
        if path not in known:
            yield f"{path} is not a finished part of this run. If it is yours, move it away."


def _check_parts(job: StoredJob, every_trace: bool, report: Report) -> None:
    faults = len(report.faults)
    share = 1.0 if every_trace else SAMPLE / max(job.ledger.classes, 1)
    audited = 0
    for record in job.ledger.records:
        if not record.sha256:
            if record.classes:
                report.faults.append(f"A task found {record.classes:,} traces but has no part.")
        elif damage := job.run.damage(record):
            report.faults.append(damage)
        else:
            try:
                audited += _check_part(job, record, share)
            except (ValueError, pa.ArrowException) as fault:
                report.faults.append(f"{job.run.part_path(record)} is wrong: {fault}.")
    if len(report.faults) == faults:
        parts = len(job.run.parts(job.name))
        report.passed.append(f"{parts:,} parts match their checksums and rows, in strict order")
        which = "all" if audited == job.ledger.classes else "a sample of"
        report.passed.append(f"{which} {audited:,} traces are valid and canonical")


def _check_part(job: StoredJob, record: Record, share: float) -> int:
    """Returns how many traces were audited. Intervals never overlap, so order within is enough."""
    gamma = 4 * job.graph.m * len(job.group)
    random = np.random.default_rng(list(hashlib.sha256(record.low).digest()))
    rows = labelled = audited = 0
    last = None
    for batch in read_part(job.run.part_path(record), 2 * job.graph.m):
        first = batch.traces[0].tobytes()
        if first < record.low or last is not None and first <= last or not _ascends(batch):
            raise ValueError("its traces are not in strict order")
        last = batch.traces[-1].tobytes()
        chosen = np.flatnonzero((random.random(len(batch.traces)) < share) | (batch.stabiliser > 1))
        if fault := first_fault(job.graph, job.rules, job.group, *batch.rows(chosen)):
            raise ValueError(f"the trace in row {rows + chosen[fault[0]]:,} {fault[1]}")
        if batch.stabiliser.min() < 1:
            raise ValueError("a stabiliser is less than 1")
        orders, times = np.unique(batch.stabiliser, return_counts=True)
        labelled += sum(
            gamma // o * n for o, n in zip(orders.tolist(), times.tolist(), strict=True)
        )
        rows, audited = rows + len(batch.traces), audited + len(chosen)
    if last is not None and last >= record.high:
        raise ValueError("its traces run past its task's interval")
    if (rows, labelled) != (record.classes, record.labelled):
        raise ValueError(
            f"it holds {rows:,} classes and {labelled:,} labelled traces, "
            f"but the journal has {record.classes:,} and {record.labelled:,}"
        )
    return audited


def _ascends(batch: Batch) -> bool:
    words = batch.traces.view(f"S{batch.traces.shape[1]}").ravel()  # equal lengths compare as bytes
    return bool((words[:-1] < words[1:]).all())


def _check_count(job: StoredJob, report: Report) -> None:
    ledger = job.ledger
    # Affordable: no more than a tenth of what the listing took.
    seconds = max(LEAST_COUNT_SECONDS, min(ledger.cpu_seconds / 10, 1800))
    group = symmetry.automorphisms(job.graph)  # afresh, not from the plan that the search used
    counted = count_if_quick(job.graph, job.rules, group=group, seconds=seconds)
    if counted is None:
        report.passed.append("not compared with the independent count, which is not affordable")
    elif counted == (ledger.classes, ledger.labelled):
        report.passed.append(f"the independent count agrees: {counted.classes:,} classes")
    else:
        report.faults.append(
            f"It has {ledger.classes:,} classes and {ledger.labelled:,} labelled traces, but the "
            f"independent count is {counted.classes:,} and {counted.labelled:,}."
        )
