"""How many traces a job has, and what listing them will cost.

A population of prefixes goes down the real search tree, each weighted by how many like it
there are (Knuth's estimator, with resampling). Small subtrees are searched and timed.
"""

import math
import time
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from doubletrace.counting.count import count_if_quick
from doubletrace.job.model import Job
from doubletrace.prefixes.stretches import size_of
from doubletrace_workers.parquet import PartWriter
from doubletrace_workers.problem import Harvest, Prefix
from doubletrace_workers.search.engine import Search, Tuning

NOT_WORTH_MEASURING = 21  # sizes, as in `stretches`: of a whole run
BEYOND_MEASURING = 200
SAMPLE_FREEDOM = 16  # a subtree with no more is searched: under a millisecond
SAMPLE_NODES = 3_000_000  # far more than such a subtree has
SECONDS = 4.0  # for all the jobs of a run, after which the rest are scaled from those measured

Weighted = list[tuple[Prefix, float]]  # each stands for so many like it


class Estimate(NamedTuple):
    classes: float
    cpu_seconds: float
    bytes: float
    measured: bool = False  # or else guessed from the degrees
    exact: int | None = None  # `classes`, if the counter gave it

    def scaled(self, factor: float) -> "Estimate":
        return Estimate(self.classes * factor, self.cpu_seconds * factor, self.bytes * factor)

    def up_to(self, limit: int | None) -> "Estimate":
        if limit is None or limit >= self.classes:
            return self
        return self.scaled(limit / self.classes)._replace(classes=limit, measured=self.measured)


TYPICAL = Estimate(1, 3e-7, 3)  # of one trace


def estimates(jobs: Sequence[Job], traces: bool, limit: int | None) -> dict[str, Estimate]:
    """An estimate for each job, in a few seconds however many there are."""
    sizes = {job.name: size_of(job) for job in jobs}
    total = sum(min(2 ** min(size, BEYOND_MEASURING), limit or math.inf) for size in sizes.values())
    # A short run is not worth a long look.
    deadline = time.monotonic() + min(SECONDS, total / 2**30)
    due = total > 2**NOT_WORTH_MEASURING
    typical = TYPICAL._replace(bytes=TYPICAL.bytes * traces)
    rates: dict[object, Estimate] = {}  # for each 2**size, as last measured under the same rules
    found = {}
    for job in sorted(jobs, key=lambda job: -sizes[job.name]):
        size, seconds = sizes[job.name], deadline - time.monotonic()
        ways = 2 ** min(size, BEYOND_MEASURING)
        if size >= BEYOND_MEASURING:
            estimate = typical.scaled(ways)._replace(measured=due)
        elif due and (seconds > 0 or job.rules not in rates):
            estimate = measure(job, traces, max(seconds / 2, 0))._replace(measured=True)
            rates[job.rules] = estimate.scaled(1 / ways)
        else:
            estimate = rates.get(job.rules, typical).scaled(ways)
        found[job.name] = estimate.up_to(limit)
    return found


def measure(job: Job, traces: bool, seconds: float) -> Estimate:
    sampled = sample(job, traces, seconds / 2)
    seconds = seconds if sampled.classes < 1e14 else 0  # about to be refused: say so soon
    counted = count_if_quick(job.graph, job.rules, group=job.group(), seconds=max(seconds, 0.2))
    if counted is None:
        return sampled
    if sampled.classes:
        sampled = sampled._replace(bytes=sampled.bytes * counted.classes / sampled.classes)
    else:
        missed = TYPICAL.scaled(counted.classes)
        sampled = Estimate(0, max(sampled.cpu_seconds, missed.cpu_seconds), missed.bytes * traces)
    return sampled._replace(classes=float(counted.classes), exact=counted.classes)


def sample(job: Job, traces: bool, seconds: float) -> Estimate:
    """The mean of as many descents as fit in the time: at least one."""
    problem = job.problem()
    # With no endgame, going down never finishes a subtree untimed.
    descent = Search(problem, False, Tuning(endgame_freedom=-1))
    search = Search(problem, traces)
    random = np.random.default_rng(0)
    deadline = time.monotonic() + seconds
    runs: list[Estimate] = []
    while not runs or time.monotonic() < deadline - seconds / 2:
        subtrees = _small_subtrees(descent, random, time.monotonic() + max(seconds, 0.5))
        runs.append(_search_all(search, subtrees, traces))
    return Estimate(*np.mean([run[:3] for run in runs], axis=0).tolist())


def _small_subtrees(descent: Search, random: np.random.Generator, deadline: float) -> Weighted:
    descent.start()
    population = [(prefix, 1.0) for prefix in descent.unreached()]
    small = []
    while population:
        children = []
        for prefix, weight in population:
            if prefix.freedom <= SAMPLE_FREEDOM:
                small.append((prefix, weight))
            else:
                descent.start(prefix)
                children += [(child, weight) for child in descent.children()]
        population = _resample(children, 64 if time.monotonic() < deadline else 4, random)
    return small


def _search_all(search: Search, subtrees: Weighted, traces: bool) -> Estimate:
    classes = cpu_seconds = 0.0
    rows, columns = 0, [bytearray(), bytearray(), bytearray()]
    for prefix, weight in subtrees:
        cpu_seconds += weight * _seconds_below(search, prefix)
        found = search.take()
        classes, rows = classes + weight * found.classes, rows + found.classes
        for column, more in zip(columns, found[2:], strict=True):
            column += more.tobytes()
    if not (traces and rows):
        return Estimate(classes, cpu_seconds, 0)
    writer = PartWriter()
    began = time.thread_time()
    writer.write(Harvest(rows, 0, *(memoryview(column) for column in columns)))
    size, encoding_seconds = len(writer.finish()), time.thread_time() - began
    return Estimate(classes, cpu_seconds + encoding_seconds * classes / rows, size * classes / rows)


def _seconds_below(search: Search, prefix: Prefix) -> float:
    """Search a small subtree twice, leaving the second pass's traces to be taken.

    The first pass also builds tables that a real run shares among many subtrees. The second is
    too quick, as the processor has learnt its branches. So one gives the pace, the other the nodes.
    """
    search.start(prefix)
    before, began = search.nodes, time.thread_time()
    search.advance(before + SAMPLE_NODES, 1 << 30)
    pace = (time.thread_time() - began) / max(search.nodes - before, 1)
    search.take()
    search.start(prefix)
    before = search.nodes
    search.advance(before + SAMPLE_NODES, 1 << 30)
    return pace * (search.nodes - before)


def _resample(children: Weighted, most: int, random: np.random.Generator) -> Weighted:
    """Keep at most so many, favouring large subtrees, with weights that keep the mean right."""
    if len(children) <= most:
        return children
    promise = np.array([math.log2(weight) + child.freedom for child, weight in children])
    shares = np.exp2(promise - promise.max())
    shares /= shares.sum()
    points = (np.arange(most) + random.random()) / most
    drawn = np.minimum(shares.cumsum().searchsorted(points), len(children) - 1)
    return [
        (children[i][0], children[i][1] * times / (most * shares[i]))
        for i, times in zip(*np.unique(drawn, return_counts=True), strict=True)
    ]
