"""A route: a walk written on one line in the user's labels."""

import json
import re
from collections.abc import Iterable

from doubletrace.errors import InputError
from doubletrace.graph.model import Graph

WORD = re.compile(r'"(?:[^"\\]|\\.)*"(?!\S)|\S+')


def quoted(label: str) -> str:
    """A label as one word: a JSON string if it has a space, a `"` or an invisible character.

    >>> print(quoted("<b>"), quoted("a b"), quoted('6"'))
    <b> "a b" "6\\""
    """
    if label and label.isprintable() and " " not in label and '"' not in label:
        return label
    escaped = json.dumps(label, ensure_ascii=False)
    return "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in escaped)


def route(graph: Graph, walk: Iterable[int]) -> str:
    """The walk's labels, separated by spaces."""
    return " ".join(quoted(graph.labels[v]) for v in walk)


def labels_in(line: str) -> list[str]:
    """The labels that a route is made of.

    >>> labels_in('<b> "a b"  č')
    ['<b>', 'a b', 'č']
    """
    return [_unquoted(word) for word in WORD.findall(line)]


def _unquoted(word: str) -> str:
    if not word.startswith('"'):
        return word
    try:
        return json.loads(word, strict=False)
    except ValueError:
        raise InputError(
            f"Cannot read the label {word}. Put a label that has spaces between double quotes, "
            'and write \\" for a quote and \\\\ for a backslash inside them.'
        ) from None
