"""GML: nested lists of keys and values, as in `graph [ node [ id 0 ] edge [ source 0 ... ] ]`."""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple

from doubletrace.graph.formats.document import MAX_DEPTH, Document, quoted, too_many_vertices
from doubletrace.graph.formats.simple import DIRECTED, declared_graph
from doubletrace.graph.model import MAX_VERTICES, Graph

MAX_TOKENS = 1_000_000
TOKEN = re.compile(r'"[^"]*"|#.*|[\[\]"]|[^\s\[\]"]+')
KEY = re.compile(r"[A-Za-z_]\w*")
ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#x[0-9a-fA-F]{1,6}|\w{1,10});")


class Entry(NamedTuple):
    line: int
    key: str
    text: str  # empty for a list
    entries: "list[Entry]"


def read(document: Document) -> list[Graph]:
    found = []
    for entry in _entries(document, _tokens(document), opened=[]):
        if entry.key in ("node", "edge"):
            raise document.error(f"This {entry.key} is outside the graph. Move it in.", entry.line)
        if entry.key == "graph":
            found.append(entry)
    return [
        _graph(document, document.graph_name(index, len(found)), graph)
        for index, graph in enumerate(found)
    ]


def _graph(document: Document, name: str, graph: Entry) -> Graph:
    nodes, edges = [], []
    for entry in graph.entries:
        if entry.key == "directed" and entry.text != "0":
            raise document.error(DIRECTED, entry.line)
        if entry.key == "node":
            texts = {inner.key: inner.text for inner in entry.entries}
            label = texts.get("label") or texts.get("name", "")
            nodes.append((entry.line, _only(document, entry, "id"), label))
        elif entry.key == "edge":
            u, v = _only(document, entry, "source"), _only(document, entry, "target")
            edges.append((entry.line, u, v))
        elif {"source", "target"} <= {inner.key for inner in entry.entries}:
            raise document.error(
                f"{quoted(entry.key)} has a source and a target. Write 'edge'.", entry.line
            )
    if len(nodes) > MAX_VERTICES:
        raise document.error(too_many_vertices(len(nodes)), graph.line)
    return declared_graph(document, name, nodes, edges)


def _only(document: Document, entry: Entry, key: str) -> str:
    values = [inner.text for inner in entry.entries if inner.key == key]
    if len(values) != 1 or not values[0]:
        raise document.error(f"The {entry.key} needs exactly one {key}. Correct it.", entry.line)
    return values[0]


def _tokens(document: Document) -> Iterator[tuple[int, str]]:
    line, place = 1, 0
    for count, token in enumerate(TOKEN.finditer(document.text)):
        line += document.text.count("\n", place, token.start())
        place = token.start()
        if count > MAX_TOKENS:
            raise document.error(f"The GML has over {MAX_TOKENS:,} words, the limit. Split it.")
        if token[0] == '"':
            raise document.error("The quotation mark is never closed. Close it.", line)
        if token[0][0] != "#":
            yield line, token[0]


def _entries(
    document: Document, tokens: Iterator[tuple[int, str]], opened: list[int]
) -> list[Entry]:
    """The entries up to the end of a list. `opened` has the lines of the lists still open."""
    if len(opened) > MAX_DEPTH:
        raise document.error("The lists are nested too deeply. Save the file again.", opened[-1])
    entries: list[Entry] = []
    for line, key in tokens:
        if key == "]" and opened:
            return entries
        if not KEY.fullmatch(key):
            raise document.error(f"GML needs a key here, not {quoted(key)}. Correct it.", line)
        _, value = next(tokens, (line, "]"))
        if value == "]":
            raise document.error(f"{quoted(key)} has no value. Is the file cut short?", line)
        if value == "[":
            entries.append(
                Entry(line, key.lower(), "", _entries(document, tokens, [*opened, line]))
            )
        else:
            text = ENTITY.sub(lambda entity: html.unescape(entity[0]), value.strip('"'))
            entries.append(Entry(line, key.lower(), text, []))
    if opened:
        raise document.error("This '[' is never closed. Is the file cut short?", opened[-1])
    return entries
