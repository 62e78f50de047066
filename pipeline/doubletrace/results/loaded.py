"""A run directory as DataFrames."""

import operator
import re
from collections.abc import Hashable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from doubletrace.graph.model import Graph

if TYPE_CHECKING:
    import pandas as pd

    from doubletrace.results.directory import RunDirectory
    from doubletrace.results.stored import Batch, StoredJob


def nodes_of(graph: Graph) -> list[Hashable]:
    """The labels, as integers if that is what they all are."""
    if all(re.fullmatch(r"0|-?[1-9][0-9]{0,99}", label) for label in graph.labels):
        return [int(label) for label in graph.labels]
    return list(graph.labels)


class Results:
    """What `run` and `load` return.

    `job` is a name from `counts.job` or `counts.graph`, and may be left out if there is only one.
    An unfinished job raises DoubletraceError, unless `partial` asks for its first traces.
    """

    def __init__(self, run: "RunDirectory", nodes: dict[Graph, list[Hashable]]) -> None:
        self._run, self._nodes = run, nodes

    def __repr__(self) -> str:
        state = "complete" if self.complete else "NOT complete"
        return f"<Results of {self._run.plan.summary()}, {state}>"

    @property
    def path(self) -> Path:
        return self._run.path

    @property
    def complete(self) -> bool:
        return self._run.complete

    @property
    def counts(self) -> "pd.DataFrame":
        """One row a job, with the columns of counts.parquet."""
        from doubletrace.results import counts

        return counts.table(self._run).to_pandas()

    def batches(self, job: str | None = None, *, partial: bool = False) -> "Iterator[pd.DataFrame]":
        """The same rows as `traces`, a few thousand at a time."""
        stored = self._job(job)
        return self._frames(stored, stored.batches(partial))

    def traces(self, job: str | None = None, *, partial: bool = False) -> "pd.DataFrame":
        """A job's rows in order: `trace` (a tuple of nodes), `antiparallel_edges`, `stabiliser`."""
        import pandas as pd

        frames = list(self.batches(job, partial=partial))
        types = {"trace": object, "antiparallel_edges": "int32", "stabiliser": "int32"}
        return pd.concat(frames or [pd.DataFrame(columns=list(types)).astype(types)])

    def best(
        self,
        job: str | None = None,
        *,
        top: int = 10,
        max_parallel: int | None = None,
        max_antiparallel: int | None = None,
        partial: bool = False,
    ) -> "pd.DataFrame":
        """The chains of least contact order, as `doubletrace best` gives them."""
        from doubletrace.design.ranking import best

        return best(
            self._job(job),
            top,
            max_parallel=max_parallel,
            max_antiparallel=max_antiparallel,
            partial=partial,
        )

    def _job(self, name: str | None) -> "StoredJob":
        from doubletrace.results.stored import StoredJob

        return StoredJob(self._run, self._run.plan.find(name))

    def _frames(self, job: "StoredJob", batches: "Iterator[Batch]") -> "Iterator[pd.DataFrame]":
        import pandas as pd

        nodes = self._nodes.get(job.graph) or nodes_of(job.graph)
        start = 0
        for batch in batches:
            walks = [operator.itemgetter(*walk)(nodes) for walk in batch.traces.tolist()]
            columns = {"trace": walks, "antiparallel_edges": batch.antiparallel_edges}
            rows = range(start, start := start + len(walks))
            yield pd.DataFrame(columns | {"stabiliser": batch.stabiliser}, index=rows)
