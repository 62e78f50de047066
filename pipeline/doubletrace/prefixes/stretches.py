"""Cut what is left of a job's search into stretches of canonical prefixes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from doubletrace.job.model import Job
from doubletrace_workers.problem import FIRST, LAST, Prefix, Problem
from doubletrace_workers.search.engine import Search
from doubletrace_workers.search.strands import choices
from doubletrace_workers.task import Outcome

# A *size* is roughly log2 of the traces to expect, and so of the work.
SMALL = 17  # a few milliseconds: not worth a task of its own
MOST_NODES = 2_000_000  # that the driver searches at a time


def size_of(job: Job) -> float:
    rules = Problem((), job.rules.forbidden_order, job.rules.direction, b"")
    ways = (choices(rules, d, left) for d in job.graph.degrees for left in range(1, d + 1))
    return sum(map(math.log2, ways)) - math.log2(job.automorphisms)


@dataclass(frozen=True)
class Stretch:
    """The prefixes, in order, of all the traces t of a job with low <= t < high."""

    job: Job
    problem: Problem
    low: bytes
    high: bytes
    prefixes: list[Prefix]
    limit: int | None  # the most traces to take from it

    @cached_property
    def _freedom_so_far(self) -> np.ndarray:
        return np.logaddexp2.accumulate([prefix.freedom for prefix in self.prefixes] or [0.0])

    @property
    def size(self) -> float:
        return self._freedom_so_far[-1] - math.log2(self.job.automorphisms)

    @property
    def divisible(self) -> bool:
        """A limit is met only by searching in order."""
        return len(self.prefixes) > 1 and self.limit is None

    def halves(self) -> "tuple[Stretch, Stretch]":
        middle = int(self._freedom_so_far.searchsorted(self._freedom_so_far[-1] - 1))
        middle = min(max(middle, 1), len(self.prefixes) - 1)
        bound = self.prefixes[middle].walk
        return (
            replace(self, high=bound, prefixes=self.prefixes[:middle]),
            replace(self, low=bound, prefixes=self.prefixes[middle:]),
        )

    def after(self, outcome: Outcome) -> "Stretch | None":
        """What a task left of it. Anything past `outcome.bound` stays a gap, for a later pass."""
        rest = [*outcome.unreached, *([] if outcome.bound else self.prefixes[outcome.started :])]
        if outcome.cut or not rest:
            return None
        limit = None if self.limit is None else self.limit - outcome.classes
        return replace(
            self, low=rest[0].walk, high=outcome.bound or self.high, prefixes=rest, limit=limit
        )


def stretches(
    job: Job, gaps: list[tuple[bytes, bytes]], depth: int | None, slots: int, limit: int | None
) -> Iterator[Stretch]:
    """Stretches that cover the gaps. With a limit, only the first of them."""
    problem = job.problem()
    search = Search(problem, keep_traces=False)
    if limit is not None:
        depth = 1
    elif depth is None:
        depth = 1 if size_of(job) < SMALL + 4 else _depth_for(search, problem, max(256, 16 * slots))
    for low, high in gaps:
        while low < high:
            prefixes, reached = search.prefixes(low, high, depth, problem.most_prefixes, MOST_NODES)
            yield Stretch(job, problem, low, reached, prefixes, limit)
            if limit is not None:
                return
            low = reached


def _depth_for(search: Search, problem: Problem, wanted: int) -> int:
    """The least depth that has this many prefixes."""
    depth = 1
    while depth < problem.length - 1:
        if (
            search.prefixes(FIRST, LAST, depth, min(wanted, problem.most_prefixes), MOST_NODES)[1]
            != LAST
        ):
            break
        depth += 1 + depth // 32  # long forced stretches must not make this quadratic
    return depth
