from doubletrace.graph.formats import graph6
from doubletrace.graph.formats.document import Document
from doubletrace.graph.model import Graph


def read_document(document: Document, merge_coplanar: bool) -> list[Graph]:
    graphs = graph6.read(document)
    if not graphs:
        raise document.error("There is no graph in it.")
    return graphs
