"""GraphML, read with expat so that every fault has a line and nothing is passed over."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from doubletrace.errors import InputError
from doubletrace.graph.formats.document import (
    MAX_DEPTH,
    MAX_EDGES,
    TOO_MANY_EDGES,
    Document,
    quoted,
    too_many_vertices,
)
from doubletrace.graph.formats.simple import DIRECTED, Listed, declared_graph
from doubletrace.graph.model import MAX_VERTICES, Graph

MAX_TAGS = 200_000


@dataclass
class _Element:
    """One <graph>."""

    directed: bool
    line: int
    nodes: list[tuple[int, str]] = field(default_factory=list)
    edges: list[Listed] = field(default_factory=list)
    texts: dict[str, dict[str, str]] = field(default_factory=dict)  # by attribute, then by node


def read(document: Document) -> list[Graph]:
    elements = _Parser(document).parse()
    graphs = []
    for index, element in enumerate(elements):
        labels = {}
        # igraph and yEd make up the ids n0, n1, ..., and keep the user's names in an attribute.
        if all(re.fullmatch(r"n[0-9]+", node) for _, node in element.nodes):
            labels = element.texts.get("name") or element.texts.get("label") or {}
        nodes = [(line, node, labels.get(node, "")) for line, node in element.nodes]
        name = document.graph_name(index, len(elements))
        graphs.append(declared_graph(document, name, nodes, element.edges))
    return graphs


class _Parser:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.graphs: list[_Element] = []
        self.attribute_of_key: dict[str, str] = {}
        self.open: list[tuple[str, str]] = []  # each open tag, and the node attribute it holds
        self.tags = 0
        self.expat = expat.ParserCreate()
        self.expat.buffer_text = True
        self.expat.StartElementHandler = self._start
        self.expat.EndElementHandler = lambda tag: self.open.pop()
        self.expat.CharacterDataHandler = self._text
        self.expat.EntityDeclHandler = self._entity

    def parse(self) -> list[_Element]:
        text = self.document.text
        # XML allows nothing before its declaration, so blank lines move behind the first tag.
        body = text.lstrip()
        body = body.replace(">", ">" + text[: len(text) - len(body)], 1)
        try:
            self.expat.Parse(body, True)
        except expat.ExpatError as error:
            raise self.document.error(
                f"The XML is damaged or cut short: {expat.ErrorString(error.code)}. "
                "Save the file again.",
                error.lineno,
            ) from None
        return self.graphs

    def _error(self, cause: str) -> InputError:
        return self.document.error(cause, self.expat.CurrentLineNumber)

    def _entity(self, *declaration: object) -> None:
        raise self._error("XML entities are not read, as they can expand without end. Remove them.")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        parent = self.open[-1][0] if self.open else None
        holds = ""
        self.tags += 1
        if self.tags > MAX_TAGS:
            raise self._error(f"The XML has over {MAX_TAGS:,} elements, the limit. Split it.")
        if parent is None and tag != "graphml":
            raise self._error(f"This XML starts with {quoted(tag)}. Save the graph as GraphML.")
        if len(self.open) > MAX_DEPTH:
            raise self._error("The XML is nested too deeply to be GraphML. Save the file again.")
        if any(above == "data" for above, _ in self.open):
            holds = "label" if tag == "NodeLabel" else ""
            tag = "content"
        elif (parent, tag) == ("graphml", "key"):
            self.attribute_of_key[attributes.get("id", "")] = attributes.get("attr.name", "")
        elif (parent, tag) == ("graphml", "graph"):
            directed = attributes.get("edgedefault", "undirected").strip().lower() != "undirected"
            self.graphs.append(_Element(directed, self.expat.CurrentLineNumber))
        elif (parent, tag) == ("graph", "node"):
            self._node(attributes)
        elif (parent, tag) == ("graph", "edge"):
            self._edge(attributes)
        elif tag == "data":
            holds = self.attribute_of_key.get(attributes.get("key", ""), "")
        elif tag in ("graph", "node", "edge", "hyperedge", "locator") or (
            parent == "graph" and tag != "desc"
        ):
            raise self._error(
                f"A {quoted(tag)} inside a {quoted(parent or '')} is no part of a plain graph. "
                "Save only nodes and edges, with no groups or hyperedges."
            )
        self.open.append((tag, holds))

    def _required(self, attributes: dict[str, str], name: str) -> str:
        if value := " ".join(attributes.get(name, "").split()):
            return value
        raise self._error(f"The element has no {name}. Add it.")

    def _node(self, attributes: dict[str, str]) -> None:
        nodes = self.graphs[-1].nodes
        nodes.append((self.expat.CurrentLineNumber, self._required(attributes, "id")))
        if len(nodes) > MAX_VERTICES:
            raise self._error(too_many_vertices())

    def _edge(self, attributes: dict[str, str]) -> None:
        graph = self.graphs[-1]
        if "directed" not in attributes and graph.directed:
            raise self.document.error(DIRECTED, graph.line)
        if attributes.get("directed", "false").strip().lower() not in ("false", "0"):
            raise self._error(DIRECTED)
        u, v = self._required(attributes, "source"), self._required(attributes, "target")
        graph.edges.append((self.expat.CurrentLineNumber, u, v))
        if len(graph.edges) > MAX_EDGES:
            raise self._error(TOO_MANY_EDGES)

    def _text(self, text: str) -> None:
        attribute = self.open[-1][1]
        if attribute in ("name", "label") and len(self.open) > 3 and self.open[2][0] == "node":
            graph = self.graphs[-1]
            texts, node = graph.texts.setdefault(attribute, {}), graph.nodes[-1][1]
            texts[node] = texts.get(node, "") + text
