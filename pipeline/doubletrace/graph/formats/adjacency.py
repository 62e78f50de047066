"""Adjacency lists: a vertex, a colon and its neighbours, as in `0: 1 2 3`."""

import re

from doubletrace.graph.formats.document import MAX_EDGES, TOO_MANY_EDGES, Document, Line, quoted
from doubletrace.graph.formats.rows import check_labels, content
from doubletrace.graph.formats.simple import listed_graph
from doubletrace.graph.model import Graph

HEAD = re.compile(r"\s*([^\s:,;{]+)\s*:")
WORD = re.compile(r"\([^()]*\)|[^\s,;]+")  # networkx writes a tuple with its commas


def fits(line: str) -> bool:
    """Whether a line is a vertex's list, and not an edge whose labels hold colons.

    >>> fits("0: 1 2"), fits("A:1 A:2")
    (True, False)
    """
    return bool(HEAD.match(line)) and line.count(":") == 1


def read(document: Document) -> list[Graph]:
    """Lists with colons, or with none, as networkx writes them."""
    lines = content(document)
    colons = any(fits(line) for _, line in lines)
    start = next(k for k, (_, line) in enumerate(lines) if fits(line)) if colons else 0
    line_of: dict[str, int] = {}
    edges = []
    for number, line in lines[start:]:
        if colons and not fits(line):
            raise document.error(
                f"{quoted(line)} is not a vertex, a colon and its neighbours. "
                "Write it as in '0: 1 2 3', or start it with # if it is a comment.",
                number,
            )
        vertex, *neighbours = _words(line) or [""]
        if vertex in line_of:
            raise document.error(
                f"Vertex {quoted(vertex)} already has a list, on line {line_of[vertex]}. "
                "Give one list a vertex, and one graph a file.",
                number,
            )
        line_of[vertex] = number
        edges += [(number, vertex, neighbour) for neighbour in neighbours]
        if len(edges) > 2 * MAX_EDGES:
            raise document.error(TOO_MANY_EDGES, number)
    check_labels(document, edges)
    named = {v for _, _, v in edges}
    _skip_title(document, lines[:start], named.union(line_of))
    if unlisted := named.difference(line_of):
        document.notes.append(
            f"Vertex {quoted(min(unlisted))} has no list of its own, so each edge was taken to be "
            "listed once. Check that the file is not cut short."
        )
    return [listed_graph(document, edges, line_of)]


def _words(line: str) -> list[str]:
    vertex, colon, rest = line.partition(":")
    if colon and (listed := re.fullmatch(r"[\[({](.*)[\])}],?", rest.strip())):
        rest = listed[1]
    return [word.strip('"') for word in WORD.findall(f"{vertex} {rest}") if word.strip('"')]


def _skip_title(document: Document, lines: list[Line], labels: set[str]) -> None:
    for number, line in lines:
        if labels.intersection(_words(line)[:1]):
            raise document.error(
                f"{quoted(line)} starts with a vertex but has no colon. "
                "Add one, or start the line with # if it is a title.",
                number,
            )
        document.notes.append(f"Took line {number}, {quoted(line)}, as a title.")
