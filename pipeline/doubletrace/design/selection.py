"""The stored traces that a designer has enough coiled-coil pairs for."""

from collections.abc import Iterator

from doubletrace.errors import whole_number
from doubletrace.results.stored import Batch, StoredJob

STEPS_AT_ONCE = 2**17  # keeps the working arrays small and in cache, however long a trace is


def selected(
    job: StoredJob, max_parallel: int | None, max_antiparallel: int | None, partial: bool
) -> Iterator[Batch]:
    """The job's traces within the limits, in order, in small batches that are never empty.

    Bad limits and a job that cannot be trusted are refused at once, not at the first batch.
    """
    m = job.graph.m
    least, most = 0, m  # antiparallel edges
    if max_parallel is not None:
        least = max(0, m - whole_number("max_parallel", max_parallel, 0))
    if max_antiparallel is not None:
        most = min(m, whole_number("max_antiparallel", max_antiparallel, 0))
    return _within(job.batches(partial=partial), least, most, 1 + STEPS_AT_ONCE // (2 * m))


def _within(batches: Iterator[Batch], least: int, most: int, rows: int) -> Iterator[Batch]:
    for batch in batches:
        wanted = (least <= batch.antiparallel_edges) & (batch.antiparallel_edges <= most)
        if not wanted.all():
            batch = batch.rows(wanted)
        for start in range(0, len(batch.traces), rows):
            yield batch.rows(slice(start, start + rows))
