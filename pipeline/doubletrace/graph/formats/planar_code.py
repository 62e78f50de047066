"""plantri's planar_code: for each graph, n, then each vertex's neighbours and a zero.

Vertices count from 1. A graph that starts with a zero byte has two bytes a number.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import Literal

from doubletrace.errors import InputError
from doubletrace.graph.formats.document import MAX_LINES, Document, too_many_vertices
from doubletrace.graph.formats.simple import loop, parallel
from doubletrace.graph.model import MAX_VERTICES, Edge, Graph

HEADER = re.compile(rb">>planar_code(?: (le|be))?<<")


def fits(data: bytes) -> bool:
    """Whether data starts with the header or, as after `plantri -h`, with a whole graph."""
    if HEADER.match(data):
        return True
    numbers = _Numbers(data)
    try:
        n = numbers.take_size(None)
        return n <= MAX_VERTICES and len(_edges(numbers, n)) >= max(n - 1, 1)
    except InputError:
        return False


def read(document: Document) -> list[Graph]:
    found = list(_decoded(document))
    graphs = []
    for index, (n, edges) in enumerate(found):
        with document.at(f"graph {index + 1}"):
            graphs.append(Graph(document.graph_name(index, len(found)), _labels(n), edges))
    return graphs


@cache
def _labels(n: int) -> tuple[str, ...]:
    return tuple(map(str, range(1, n + 1)))


class _Numbers:
    """A place in the data, and how numbers are written there."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.place = 0
        self.width = 1
        self.order: Literal["little", "big"] = "big"

    def take(self) -> int:
        start, self.place = self.place, self.place + self.width
        if self.place > len(self.data):
            raise InputError("The planar_code is cut short. Copy it again.")
        return int.from_bytes(self.data[start : self.place], self.order)

    def take_size(self, marked: bytes | None) -> int:
        """The number of vertices, which also settles how this graph's numbers are written."""
        self.width = 1
        if n := self.take():
            return n
        self.width = 2
        # Programs differ on the order when the header names none, but only one gives a size
        # within the limit.
        size = int.from_bytes(self.data[self.place : self.place + 2], "little")
        little = marked == b"le" if marked else 2 <= size <= MAX_VERTICES
        self.order = "little" if little else "big"
        return self.take()


def _decoded(document: Document) -> Iterator[tuple[int, tuple[Edge, ...]]]:
    numbers = _Numbers(document.data)
    marked = None
    for count in range(1, MAX_LINES + 2):
        # Files joined with `cat` have headers between their graphs.
        while header := HEADER.match(document.data, numbers.place):
            numbers.place, marked = header.end(), header[1]
        if numbers.place == len(document.data):
            return
        with document.at(f"graph {count}"):
            n = numbers.take_size(marked)
            if n > MAX_VERTICES:
                raise InputError(too_many_vertices(n))
            edges = _edges(numbers, n)
        yield n, edges
    raise document.error(f"The file has over {MAX_LINES:,} graphs, the limit. Split it.")


def _edges(numbers: _Numbers, n: int) -> tuple[Edge, ...]:
    darts = set()
    for u in range(1, n + 1):
        while v := numbers.take():
            if v > n:
                raise InputError(
                    f"The planar_code is damaged: vertex {u} of {n} has the neighbour {v}. "
                    "Copy it again, as a binary file."
                )
            if u == v:
                raise InputError(loop(u))
            if (u, v) in darts:
                raise InputError(parallel(u, v))
            darts.add((u, v))
    for u, v in darts:
        if (v, u) not in darts:
            raise InputError(
                f"The planar_code is damaged: vertex {u} lists {v}, but {v} does not list {u}. "
                "Copy it again, as a binary file."
            )
    return tuple(sorted((u - 1, v - 1) for u, v in darts if u < v))
