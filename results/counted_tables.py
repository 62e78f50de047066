"""Count prisms, antiprisms and solids, check the counts, and keep them in counted/.

Results that took long are kept in runs/counted-tables. Delete that folder to compute them afresh.
"""

import hashlib
import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from embeddings import labelled_estimate, one_face_embeddings

import doubletrace
from doubletrace.counting.budget import size_text
from doubletrace.counting.count import TooLarge
from doubletrace.errors import DoubletraceError
from doubletrace.graph.model import Graph
from doubletrace.graph.names import ARCHIMEDEAN, PLATONIC, named_graphs
from doubletrace.graph.symmetry import group_order
from doubletrace.results.layout import Cell, Table
from doubletrace_workers import __version__

HERE = Path(__file__).resolve().parent
SLOW = 2  # seconds; anything quicker is always computed again
MOST_ERRORS = 4  # standard errors between an estimate and its count

METHODS = """\
`method` is `both` where a listing of every class gave the same `classes` and `labelled` as the
count, and `counted` where nothing was listed. `make counted-tables` writes this page and
[counts.csv](counts.csv), which also has `labelled`.
"""
PRISMS = """\
# Prisms

Classes of strong traces. An even prism has no antiparallel strong trace, as its cycle rank is odd.
"""
ANTIPRISMS = """\
# Antiprisms

Classes of strong traces.
"""
SOLIDS = """\
# Platonic and Archimedean solids

Classes of strong traces. The solids of odd degree have no parallel trace.
"""
REFUSED = """
## Out of reach

The limit is {}. The memory needed is a [forecast](../../docs/counting.md#memory).
"""
DIVISION = """
## Burnside's sum

For direction `any`. The terms are computed one by one, and a count fails unless their sum is a
multiple of the number of automorphisms. `left over` is the remainder of the identity's term alone,
which the other terms have to make up.
"""
SAMPLING = """
## Monte Carlo check

`labelled` for direction `any`, estimated from how many of {:,} random embeddings have one face.
`off by` is the estimate less the count, in standard errors. This checks the identity's term only.
"""


class Scope(NamedTuple):
    prisms: str
    antiprisms: str
    solids: tuple[str, ...]
    memory: int
    most_listed: dict[str, int]  # classes, by direction: each takes a few minutes at most
    samples: int


PUBLISHED = Scope(
    "prism:3..100",
    "antiprism:3..20",
    PLATONIC + ARCHIMEDEAN,
    8 * 10**9,
    {"any": 250_000_000, "parallel": 100_000_000, "antiparallel": 3_000_000},
    4_000_000,
)


class Row(NamedTuple):
    graph: str
    n: int
    m: int
    automorphisms: int
    kind: str
    direction: str
    classes: int | None
    labelled: int | None
    method: str
    reason: str = ""


class Tables:
    def __init__(self, scope: Scope, cache: Path) -> None:
        self.scope, self.cache = scope, cache

    def files(self) -> dict[str, str]:
        """The text of each file. Raises DoubletraceError if any check fails."""
        scope = self.scope
        prisms = self._family(scope.prisms, "antiparallel")
        antiprisms = self._family(scope.antiprisms, "parallel")
        graphs = [named_graphs(name)[0] for name in scope.solids]
        strong = [self._row(graph, "any") for graph in graphs]
        parallel = [self._row(graph, "parallel") for graph in graphs if graph.degrees[0] % 2 == 0]
        solids = strong + parallel
        refused = [row for row in solids if row.classes is None]
        page = f"{SOLIDS}\n{METHODS}{_sections(solids)}"
        page += REFUSED.format(size_text(scope.memory))
        page += _markdown(refused, "graph", "direction", "reason")
        page += DIVISION + _division(strong)
        page += SAMPLING.format(scope.samples) + self._sampling(graphs, strong)
        return {
            "prisms.md": f"{PRISMS}\n{METHODS}{_sections(prisms)}",
            "antiprisms.md": f"{ANTIPRISMS}\n{METHODS}{_sections(antiprisms)}",
            "solids.md": page,
            "counts.csv": _table(prisms + antiprisms + solids, *Row._fields).text("csv"),
        }

    def _family(self, names: str, direction: str) -> list[Row]:
        return [self._row(graph, d) for d in ("any", direction) for graph in named_graphs(names)]

    def _row(self, graph: Graph, direction: str) -> Row:
        start = graph.name, graph.n, graph.m, group_order(graph), "strong", direction

        def count() -> list[int]:
            limit = self.scope.memory
            return list(doubletrace.count(graph.name, direction=direction, memory_limit=limit))

        def listing() -> list[int]:
            results = doubletrace.run(graph.name, direction=direction, traces=False)
            (row,) = results.counts.itertuples()
            if not row.complete:
                raise DoubletraceError(f"The listing of {graph.name} is not complete.")
            return [int(row.classes), int(row.labelled)]

        try:
            classes, labelled = self._kept(f"count {direction}", graph, count)
        except TooLarge as error:
            if error.machine_bound:  # that says nothing about the graph
                raise
            return Row(*start, None, None, "out of reach", error.reason)
        # A run takes a 0 from a theorem and lists nothing, so it would be no second method.
        if not 0 < classes <= self.scope.most_listed[direction]:
            return Row(*start, classes, labelled, "counted")
        listed = self._kept(f"list {direction}", graph, listing)
        if listed != [classes, labelled]:
            raise DoubletraceError(
                f"{graph.name}, {direction}: counted {[classes, labelled]} but listed {listed}."
            )
        return Row(*start, classes, labelled, "both")

    def _sampling(self, graphs: list[Graph], rows: list[Row]) -> str:
        lines = [self._sampled(graph, row) for graph, row in zip(graphs, rows, strict=True)]
        columns = ["graph", "one face", "estimate", "standard error", "count", "off by"]
        return "\n" + Table(columns, lines).text("markdown")

    def _sampled(self, graph: Graph, row: Row) -> list[Cell]:
        samples = self.scope.samples
        found = self._kept(f"sample {samples}", graph, lambda: one_face_embeddings(graph, samples))
        estimate, error = labelled_estimate(graph, found, samples)
        line: list[Cell] = [graph.name, found, f"{estimate:.4e}", f"{error / estimate:.2%}"]
        if row.labelled is None:
            return [*line, "", ""]
        off = (estimate - row.labelled) / error
        if abs(off) > MOST_ERRORS:
            raise DoubletraceError(f"{graph.name}: the estimate is {off:.1f} standard errors off.")
        return [*line, f"{row.labelled:.4e}", off]

    def _kept(self, task: str, graph: Graph, compute: Callable[[], Any]) -> Any:
        key = f"{__version__} {task} {graph.graph6}"
        path = self.cache / f"{hashlib.sha256(key.encode()).hexdigest()[:20]}.json"
        if path.exists():
            print(f"{graph.name}: {task}, from {path}", file=sys.stderr)
            return json.loads(path.read_text())["result"]
        began = time.monotonic()
        result = compute()
        if (seconds := time.monotonic() - began) > SLOW:
            print(f"{graph.name}: {task}, {seconds:.0f} s", file=sys.stderr)
            self.cache.mkdir(parents=True, exist_ok=True)
            draft = path.with_suffix(".tmp")
            draft.write_text(json.dumps({"graph": graph.name, "task": task, "result": result}))
            draft.replace(path)
        return result


def _table(rows: list[Row], *columns: str) -> Table:
    cells = [[getattr(row, column) for column in columns] for row in rows]
    return Table(list(columns), [["" if c is None else c for c in line] for line in cells])


def _markdown(rows: list[Row], *columns: str) -> str:
    return "\n" + _table(rows, *columns).text("markdown")


def _sections(rows: list[Row]) -> str:
    text = ""
    for direction in dict.fromkeys(row.direction for row in rows):
        text += "\n## Strong\n" if direction == "any" else f"\n## {direction.title()} strong\n"
        own = [row for row in rows if row.direction == direction]
        text += _markdown(own, "graph", "n", "m", "automorphisms", "method", "classes")
    return text


def _division(rows: list[Row]) -> str:
    lines: list[list[Cell]] = []
    for row in rows:
        if row.classes and row.labelled:
            first = row.labelled // (4 * row.m)
            others = row.classes * row.automorphisms - first
            lines.append([row.graph, row.automorphisms, first, first % row.automorphisms, others])
    columns = ["graph", "automorphisms", "identity", "left over", "other terms"]
    return "\n" + Table(columns, lines).text("markdown")


def regenerate(scope: Scope, cache: Path, target: Path) -> int:
    """Returns the exit code. Nothing in `target` changes unless every check passes."""
    try:
        files = Tables(scope, cache).files()
    except DoubletraceError as error:
        print(f"FAILED: {error}", file=sys.stderr)
        return 1
    target.mkdir(exist_ok=True)
    for name, text in files.items():
        (target / name).write_bytes(text.encode())
    print(f"Every check passed. The tables are in {target}.")
    return 0


if __name__ == "__main__":
    sys.exit(regenerate(PUBLISHED, HERE.parent / "runs" / "counted-tables", HERE / "counted"))
