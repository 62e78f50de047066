"""nauty's graph6 and sparse6, one graph a line, as formats.txt in nauty defines them."""

import re
from dataclasses import replace
from functools import cache

from doubletrace.errors import InputError
from doubletrace.graph.formats.document import Document, quoted, too_many_vertices
from doubletrace.graph.formats.simple import DIRECTED, loop, parallel
from doubletrace.graph.model import MAX_VERTICES, Edge, Graph

HEADER = re.compile(r">>(?:graph6|sparse6|digraph6)<<")
LINE = re.compile(r"[:;&]?[?-~]+")
# Comments, and what geng and plantri write to standard error. No graph starts like these.
REMARK = re.compile(r"#|>[A-Z] ")
LIKE_AN_EDGE = re.compile(r"[-–—→↔\s,0-9]|.;")
SIX_BITS = {63 + six: f"{six:06b}" for six in range(64)}


def read(document: Document) -> list[Graph]:
    lines = [(k, HEADER.sub("", line).strip()) for k, line in document.lines]
    lines = [(k, line) for k, line in lines if line and not REMARK.match(line)]
    graphs: list[Graph] = []
    for index, (number, line) in enumerate(lines):
        try:
            n, edges = _decode(line, graphs[-1] if graphs else None)
        except InputError as error:
            raise document.error(str(error), number) from None
        try:
            graphs.append(Graph(document.graph_name(index, len(lines)), _labels(n), tuple(edges)))
        except InputError as error:
            hint = " geng makes only connected graphs if given -c." if len(lines) > 1 else ""
            raise document.error(f"{error}{hint}", number) from None
    if lines and lines[-1][1][0] in ":;" and not document.text.endswith("\n"):
        note = "The sparse6 line has no line end. Check that it is not cut short."
        graphs[-1] = replace(graphs[-1], notes=(note,))
    return graphs


def resembles(lines: list[str]) -> bool:
    """Whether lines are meant as graph6 or sparse6, be they whole or damaged.

    >>> resembles(["C~", "C"]), resembles(["Edge", "0 1"]), resembles(["0,1"])
    (True, False, False)
    """
    lines = [line for line in lines if not REMARK.match(line)]
    graphs = sum(bool(LINE.fullmatch(line)) for line in lines)
    return 2 * graphs > len(lines) or not any(map(LIKE_AN_EDGE.search, lines))


@cache
def _labels(n: int) -> tuple[str, ...]:
    return tuple(map(str, range(n)))


@cache
def _pairs(n: int) -> list[Edge]:
    """The edge that each bit stands for. Graphs share these tuples, which saves memory."""
    return _pairs(n - 1) + [(u, n - 1) for u in range(n - 1)] if n else []


def _length(n: int) -> int:
    return (n * (n - 1) // 2 + 5) // 6


def _size(line: str) -> tuple[int, int]:
    """The number of vertices, and where the edges start."""
    skip, start = (2, 8) if line.startswith("~~") else (1, 4) if line.startswith("~") else (0, 1)
    return int("0" + line[skip:start].translate(SIX_BITS), 2), start


def _decode(line: str, previous: Graph | None) -> tuple[int, list[Edge]]:
    if line[0] == "&":
        raise InputError(f"This is digraph6. {DIRECTED}")
    if line[0] == ";" and previous and (line == ";" or LINE.fullmatch(line)):
        # Incremental sparse6 lists the edges that differ from the graph before.
        changes = _sparse_edges(previous.n, line[1:].translate(SIX_BITS))
        return previous.n, sorted(set(previous.edges).symmetric_difference(changes))
    if line[0] == ";" or not LINE.fullmatch(line):
        raise InputError(
            f"{quoted(line)} is not graph6 or sparse6. Give one graph a line and nothing else."
        )
    body = line.removeprefix(":")
    n, start = _size(body)
    if len(body) < start:
        raise InputError("The line is cut short in its number of vertices. Copy it again.")
    if n > MAX_VERTICES:
        raise InputError(too_many_vertices(n))
    bits = body[start:].translate(SIX_BITS)
    if line[0] == ":":
        return n, _sparse_edges(n, bits)
    if len(line) != start + _length(n):
        fault = "cut short" if len(line) < start + _length(n) else "too long"
        raise InputError(
            f"{quoted(line)} is {fault}: graph6 for {n} vertices has {start + _length(n)} "
            f"characters, not {len(line)}. Copy it again."
        )
    pairs = _pairs(n)
    if "1" in bits[len(pairs) :]:
        raise InputError(f"{quoted(line)} is damaged: graph6 ends in zero bits. Copy it again.")
    return n, sorted([pair for pair, bit in zip(pairs, bits, strict=False) if bit == "1"])


def _sparse_edges(n: int, bits: str) -> list[Edge]:
    width = 1 + max(n - 1, 0).bit_length()
    edges: set[Edge] = set()
    v = used = 0
    for start in range(0, len(bits) - width + 1, width):
        v += bits[start] == "1"
        u = int("0" + bits[start + 1 : start + width], 2)
        if v >= n or u >= n:
            break
        if u > v:
            v = u
            continue
        if u == v:
            raise InputError(loop(u))
        if (u, v) in edges:
            raise InputError(parallel(u, v))
        edges.add((u, v))
        used = start + width
    # sparse6 has no length, so its padding is the only sign of a cut: at most five bits, all
    # ones, but for a first zero where ones would read as a loop.
    padding = bits[used:]
    if len(padding) > 5 or "0" in padding[1:] or (padding[:1] == "0" and n not in (2, 4, 8, 16)):
        raise InputError("The sparse6 line is cut short or damaged. Copy it again.")
    return sorted(edges)
