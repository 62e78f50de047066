"""The tables that a run directory can give."""

from collections import Counter
from collections.abc import Sequence

from doubletrace.job.model import Job
from doubletrace.results import counts
from doubletrace.results.directory import RunDirectory
from doubletrace.results.layout import AtLeast, Cell, Table
from doubletrace.results.stored import StoredJob

COLUMNS = ["graph", "n", "m", "automorphisms", "kind", "direction"]
COLUMNS += ["classes", "labelled", "complete", "cpu_seconds"]


def counts_table(
    run: RunDirectory, jobs: Sequence[Job] | None = None, columns: list[str] = COLUMNS
) -> Table:
    """One row a job."""
    names = {job.name for job in jobs or run.plan.jobs}
    rows = [row for row in counts.rows(run) if row["job"] in names]
    for row in rows:
        row |= {key: round(row[key], 6) for key in counts.TIMES}
        if not row["complete"]:
            row |= {key: AtLeast(row[key]) for key in ("classes", "labelled")}
    return Table(columns, [[row[column] for column in columns] for row in rows])


def breakdown(run: RunDirectory, jobs: Sequence[Job], column: str) -> Table:
    """The classes of each job by `antiparallel_edges` or by `stabiliser`."""
    import numpy as np

    rows: list[list[Cell]] = []
    for job in jobs:
        stored = StoredJob(run, job)
        tally: Counter[int] = Counter()
        for values in stored.column(column):
            found, times = np.unique(values, return_counts=True)
            tally.update(dict(zip(found.tolist(), times.tolist(), strict=True)))
        for value, classes in sorted(tally.items()):
            shown = classes if stored.complete else AtLeast(classes)
            rules = job.rules
            rows.append(
                [job.graph.name, rules.kind, rules.direction, value, shown, stored.complete]
            )
    return Table(["graph", "kind", "direction", column, "classes", "complete"], rows)
