"""The function that a Dask worker runs: finish the search below some prefixes, within a budget.

The budget is in nodes and traces, never seconds, so a task that runs twice returns the same.
"""

import hashlib
import time
from dataclasses import dataclass

from doubletrace_workers import __version__
from doubletrace_workers.parquet import PartWriter
from doubletrace_workers.problem import Harvest, Prefix, Problem
from doubletrace_workers.search.engine import Search

SLICE = 5_000_000  # nodes between two looks at `abandoned`
GROUP_BYTES = 8 << 20  # traces that are held before they are encoded
PART_ROWS = 2_500_000
PART_BYTES = 32 << 20
SET_UP_NODES = 20_000  # what it costs to start on a job

# The runs whose tasks in this process should give up, so that Ctrl-C need not wait for them.
abandoned: set[str] = set()


@dataclass(frozen=True)
class Piece:
    """Consecutive prefixes of one job."""

    problem: Problem
    prefixes: list[Prefix]
    limit: int | None = None  # stop before the trace after this many


@dataclass(frozen=True)
class Task:
    run: str
    pieces: list[Piece]
    keep_traces: bool
    nodes: int
    version: str  # of the driver


@dataclass
class Outcome:
    """What became of a piece: its first traces, up to what is unreached or to `cut`."""

    classes: int = 0
    labelled: int = 0
    cpu_seconds: float = 0.0
    part: bytes | None = None  # the traces as Parquet, if there are any to keep
    sha256: str | None = None
    started: int = 0  # prefixes of the piece that it began; the others are untouched
    unreached: tuple[Prefix, ...] = ()  # what is left of the last one begun
    bound: bytes | None = None  # where `unreached` ends, if there was too much to list
    cut: bytes | None = None  # the first trace past the limit


def run_task(task: Task) -> list[Outcome]:
    """The outcomes of the first pieces: at least one, and as many as the budget allows."""
    if task.version != __version__:
        raise ImportError(f"a worker has doubletrace {__version__}, the driver {task.version}")
    outcomes: list[Outcome] = []
    nodes, rows = task.nodes, PART_ROWS
    for piece in task.pieces:
        outcome, spent = _search(task, piece, nodes, rows)
        outcomes.append(outcome)
        nodes -= spent + SET_UP_NODES
        rows -= outcome.classes * task.keep_traces
        if nodes <= 0 or rows <= 0 or task.run in abandoned:
            break
    return outcomes


def _search(task: Task, piece: Piece, nodes: int, rows: int) -> tuple[Outcome, int]:
    began = time.thread_time()
    search = Search(piece.problem, task.keep_traces or piece.limit is not None)
    output = _Output(piece, task.keep_traces)
    outcome = output.outcome
    if piece.prefixes:
        outcome.started = 1
        search.start(piece.prefixes[0])
    while outcome.started:
        search.advance(min(nodes, search.nodes + SLICE), output.wanted())
        if search.untaken >= output.wanted():
            output.add(search.take())
        if outcome.cut:
            break
        if search.nodes >= nodes or output.is_full(rows) or task.run in abandoned:
            outcome.unreached = tuple(search.unreached(piece.problem.most_prefixes))
            outcome.bound = search.unreached(1)[0].walk if search.pending else None
            break
        if not search.pending:
            if outcome.started == len(piece.prefixes):
                break
            search.start(piece.prefixes[outcome.started])
            outcome.started += 1
    output.add(search.take())
    output.finish()
    outcome.cpu_seconds = time.thread_time() - began
    return outcome, search.nodes


class _Output:
    """Counts the traces of a piece, stops them at its limit, and encodes them."""

    def __init__(self, piece: Piece, keep_traces: bool) -> None:
        self.outcome = Outcome()
        self.problem, self.limit, self.keep_traces = piece.problem, piece.limit, keep_traces
        self.group_rows = GROUP_BYTES // piece.problem.length
        self.writer: PartWriter | None = None

    def wanted(self) -> int:
        """How many traces to gather before the next `add`."""
        if self.limit is None:
            return self.group_rows
        return min(self.group_rows, self.limit - self.outcome.classes + 1)

    def is_full(self, rows: int) -> bool:
        return self.writer is not None and (
            self.outcome.classes >= rows or self.writer.size >= PART_BYTES
        )

    def add(self, found: Harvest) -> None:
        if self.limit is not None and self.outcome.classes + found.classes > self.limit:
            found = self._cut(found, self.limit - self.outcome.classes)
        self.outcome.classes += found.classes
        self.outcome.labelled += found.labelled
        if self.keep_traces and found.classes:
            self.writer = self.writer or PartWriter()
            self.writer.write(found)

    def _cut(self, found: Harvest, rows: int) -> Harvest:
        length, gamma = self.problem.length, self.problem.gamma
        self.outcome.cut = bytes(found.traces[rows * length : (rows + 1) * length])
        stabilisers = found.stabiliser[:rows]
        return Harvest(
            rows,
            sum(gamma // order for order in stabilisers),
            found.traces[: rows * length],
            found.antiparallel_edges[:rows],
            stabilisers,
        )

    def finish(self) -> None:
        if self.writer:
            self.outcome.part = self.writer.finish()
            self.outcome.sha256 = hashlib.sha256(self.outcome.part).hexdigest()
