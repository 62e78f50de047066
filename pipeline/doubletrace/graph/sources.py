"""Turn a GRAPH argument into graphs: a name, a range, a file, or standard input."""

import os
import sys
from dataclasses import replace
from pathlib import Path

from doubletrace.errors import InputError
from doubletrace.graph.formats.detect import read_document
from doubletrace.graph.formats.document import Document, load
from doubletrace.graph.model import Graph
from doubletrace.graph.names import is_name, named_graphs, near_miss


def read_graphs(source: str, merge_coplanar: bool = False, base: Path | None = None) -> list[Graph]:
    """The graphs that `source` stands for: at least one. Relative paths start at `base`.

    A name means the same in every folder, so it wins over a file; `./cube` is the file.

    >>> [(graph.name, graph.n, graph.m) for graph in read_graphs("Y7")]
    [('prism:7', 14, 21)]
    """
    if source == "-":
        return read_document(_standard_input(), merge_coplanar)
    if not source.strip() or "\0" in source:
        raise InputError(f"{source!r} is no graph. Give a name such as cube, a file, or -.")
    path = (base or Path()) / os.path.expanduser(source)
    if not is_name(source):
        return read_document(_file(source, path), merge_coplanar)
    graphs = named_graphs(source)
    if os.path.isfile(path):
        note = f"Took '{source}' as a name. For the file of that name, write ./{source}"
        graphs[0] = replace(graphs[0], notes=(note,))
    return graphs


def _standard_input() -> Document:
    if sys.stdin is None or sys.stdin.isatty():
        raise InputError("'-' reads standard input, but nothing is piped in. Pipe in a graph.")
    return load(sys.stdin.buffer, "stdin", "stdin")


def _file(source: str, path: Path) -> Document:
    try:
        with open(path, "rb") as stream:
            return load(stream, str(path), path.name)
    except FileNotFoundError:
        if path.suffix[1:2].isalpha() or os.sep in source:
            raise InputError(f"There is no file {path}. Check the path.") from None
        raise InputError(
            f"'{source}' is neither a known graph nor a file.{near_miss(source)} "
            "'doubletrace names' lists the names."
        ) from None
    except IsADirectoryError:
        raise InputError(f"{path} is a folder. Give a graph file or a name.") from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
