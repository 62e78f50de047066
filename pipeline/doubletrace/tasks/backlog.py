"""The work that is not stored yet, dealt out in bundles of about one task each."""

import math
from collections.abc import Iterator

from doubletrace.job.model import Job
from doubletrace.prefixes.stretches import SMALL, Stretch, stretches
from doubletrace.results.directory import RunDirectory
from doubletrace_workers.problem import LAST

Bundle = list[Stretch]  # several only if they are small

LARGE = SMALL + 9  # a size worth all the workers before the next job begins
MOST_BUNDLED = 200


def open_jobs(run: RunDirectory, limit: int | None) -> list[Job]:
    """The jobs that are neither searched to the end nor at the limit."""
    return [
        job
        for job, ledger in zip(run.plan.jobs, run.ledgers.values(), strict=True)
        if ledger.reached != LAST and (limit is None or ledger.unbroken_classes < limit)
    ]


class Backlog:
    def __init__(self, run: RunDirectory, depth: int | None, limit: int | None) -> None:
        self.slots = 1  # how many tasks can run at once
        self._fresh = _bundled(self._stretches(run, depth, limit))
        self._waiting: list[Bundle] = []
        self._large_out: set[int] = set()
        self._out = 0

    def deal(self, wanted: int) -> list[Bundle]:
        """Up to this many bundles. Each must come back through `settle`."""
        while len(self._waiting) < wanted:
            if not (self._split(above=LARGE) or self._open() or self._split(above=SMALL + 2)):
                break
        dealt, self._waiting = self._waiting[:wanted], self._waiting[wanted:]
        self._out += len(dealt)
        self._large_out.update(id(bundle) for bundle in dealt if _size(bundle) > LARGE)
        return dealt

    def settle(self, bundle: Bundle, rest: Bundle) -> None:
        """Take back what a task did not finish."""
        self._out -= 1
        self._large_out.discard(id(bundle))
        if rest:
            self._waiting.append(rest)

    def _open(self) -> bool:
        if self._large_out and self._out + len(self._waiting) >= self.slots:
            return False  # everyone is busy, and what comes back can be split
        bundle = next(self._fresh, None)
        if bundle:
            self._waiting.append(bundle)
        return bundle is not None

    def _split(self, above: float) -> bool:
        sizes = [_size(b) if len(b) > 1 or b[0].divisible else -math.inf for b in self._waiting]
        if not sizes or max(sizes) <= above:
            return False
        place = sizes.index(max(sizes))
        bundle = self._waiting[place]
        if middle := len(bundle) // 2:
            self._waiting[place : place + 1] = bundle[:middle], bundle[middle:]
        else:
            self._waiting[place : place + 1] = ([half] for half in bundle[0].halves())
        return True

    def _stretches(
        self, run: RunDirectory, depth: int | None, limit: int | None
    ) -> Iterator[Stretch]:
        for job in open_jobs(run, limit):
            ledger = run.ledgers[job.name]
            left = None if limit is None else limit - ledger.unbroken_classes
            yield from stretches(job, ledger.gaps(), depth, self.slots, left)


def _bundled(source: Iterator[Stretch]) -> Iterator[Bundle]:
    bundle: Bundle = []
    load = 0  # of the bundle's message, roughly in bytes
    for stretch in source:
        if bundle and (stretch.size > SMALL or len(bundle) == MOST_BUNDLED or load > 1 << 19):
            yield bundle
            bundle, load = [], 0
        if stretch.size > SMALL:
            yield [stretch]
        else:
            bundle.append(stretch)
            load += len(stretch.problem.group) + 100 * len(stretch.prefixes)
    if bundle:
        yield bundle


def _size(bundle: Bundle) -> float:
    return max(stretch.size for stretch in bundle) + math.log2(len(bundle))
