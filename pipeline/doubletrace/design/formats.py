"""The formats of `export`. Each turns a batch into a matrix of word numbers, one row a line."""

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from doubletrace.analysis.routes import quoted
from doubletrace.design.cells import csv_text
from doubletrace.design.chain import segment_names
from doubletrace.design.loops import Vocabulary, segment_codes
from doubletrace.graph.model import Graph

if TYPE_CHECKING:
    from doubletrace.results.stored import Batch

BYTES_AT_ONCE = 2**24  # matters only when labels are very long


class Format(NamedTuple):
    words: list[str]
    codes: "Callable[[Batch], NDArray[np.intc]]"
    header: str = ""


def dnaforge_numbers(graph: Graph) -> list[str]:
    """Each vertex's place in its mesh file, from 1; without a mesh, its place in the graph."""
    return [str(number) for number in graph.mesh_numbers or range(1, graph.n + 1)]


def _one_word_a_step(
    inner: list[str], last: list[str], codes: "Callable[[Batch], NDArray[np.intc]]"
) -> Format:
    """A format in which a line's last step takes its word from a list of its own."""

    def with_line_ends(batch: "Batch") -> NDArray[np.intc]:
        matrix = codes(batch)
        matrix[:, -1] += len(inner)
        return matrix

    return Format(inner + last, with_line_ends)


def _vertices(labels: list[str], ending: str) -> Format:
    inner, last = [label + " " for label in labels], [label + ending for label in labels]
    return _one_word_a_step(inner, last, lambda batch: batch.traces.astype(np.intc))


def _text(graph: Graph) -> Format:
    return _vertices(list(map(quoted, graph.labels)), "\n")


def _dnaforge(graph: Graph) -> Format:
    numbers = dnaforge_numbers(graph)
    return _vertices(numbers, f" {numbers[0]}\n")  # a canonical trace starts at vertex 0


def _segments(graph: Graph) -> Format:
    names = segment_names(graph.m)
    last = [name + "\n" for name in names]
    return _one_word_a_step(names, last, lambda batch: segment_codes(batch.traces))


def _csv(graph: Graph) -> Format:
    labels = [quoted(label).replace('"', '""') for label in graph.labels]
    # Some spreadsheets split at semicolons, which would let a formula start inside a label.
    quote = '"' if set('",;') & set("".join(labels)) else ""
    trace = _vertices(labels, quote)
    opening = quote + csv_text(labels[0]) + " "  # a canonical trace starts at vertex 0
    numbers = [f",{number}" for number in range(4 * graph.m + 1)]  # no stabiliser is larger
    words = [*trace.words, opening, "\n", *numbers]
    at_opening, at_newline, at_zero = range(len(trace.words), len(trace.words) + 3)

    def codes(batch: "Batch") -> NDArray[np.intc]:
        columns = np.column_stack([batch.antiparallel_edges, batch.stabiliser]).astype(np.intc)
        newlines = np.full(len(columns), at_newline, np.intc)
        matrix = np.column_stack([trace.codes(batch), columns + at_zero, newlines])
        matrix[:, 0] = at_opening
        return matrix

    return Format(words, codes, "trace,antiparallel_edges,stabiliser\n")


FORMATS = {"text": _text, "csv": _csv, "segments": _segments, "dnaforge": _dnaforge}


def exported(graph: Graph, batches: "Iterable[Batch]", name: str) -> Iterator[memoryview]:
    """The canonical traces in the named format, as UTF-8, in pieces that are whole lines."""
    words, codes, header = FORMATS[name](graph)
    vocabulary = Vocabulary(words)
    rows = 1 + BYTES_AT_ONCE // (2 * graph.m * vocabulary.longest)
    yield memoryview(header.encode())
    for matrix in map(codes, batches):
        for start in range(0, len(matrix), rows):
            yield vocabulary.text(matrix[start : start + rows])
