"""The TRACE argument: a route in the user's labels, a DNAforge route, or a segments string."""

import logging
import re

from doubletrace.analysis.routes import labels_in, quoted
from doubletrace.analysis.trace import Walk, double_trace
from doubletrace.design.cells import csv_text
from doubletrace.design.formats import dnaforge_numbers
from doubletrace.design.spelling import is_segments, walk_spelling
from doubletrace.errors import InputError
from doubletrace.graph.model import Graph

log = logging.getLogger(__name__)

NUMBER_LIST = r"\s*[\[(]?\s*[0-9]+(\s*,\s*[0-9]+)+\s*[\])]?\s*"  # as Python or Sage prints one


def read_trace(graph: Graph, text: str) -> Walk:
    """The double trace that the text stands for.

    Raises NotADoubleTrace if the text can be read but is not one, InputError if it cannot be read.
    """
    words = labels_in(text)
    vertex = {label: v for v, label in enumerate(graph.labels)}
    if not vertex.keys() >= set(words) and re.fullmatch(NUMBER_LIST, text):
        words = re.findall("[0-9]+", text)
    if not words:
        raise InputError("TRACE is empty. Give vertices separated by spaces, or segments.")
    if len(words) == 1 and words[0] not in vertex and is_segments(words[0]):
        return walk_spelling(graph, words[0])
    if words[0] not in vertex and words[0] == csv_text(words[0][1:]):
        words[0] = words[0][1:]  # the apostrophe that guards a cell of exported CSV

    # A double trace has every vertex, so the set of words tells the two numberings apart.
    numbered = {number: v for v, number in enumerate(dnaforge_numbers(graph))}
    if set(words) == numbered.keys() != vertex.keys() and words[0] == words[-1]:
        log.warning("TRACE is read as a DNAforge route, which numbers the vertices from 1.")
        vertex = numbered
    for word in words:
        if word not in vertex:
            shown = [quoted(label) for label in graph.labels]
            known = shown if graph.n <= 12 else [*shown[:10], "...", shown[-1]]
            raise InputError(
                f"{graph.name} has no vertex {quoted(word)}. Its vertices are {' '.join(known)}. "
                "Give TRACE as vertices separated by spaces, or segments as one word."
            )
    return double_trace(graph, [vertex[word] for word in words])
