"""Graphs that have a name: solids, members of families, and ranges of members.

The numbering decides which traces are canonical, so nothing here may change it.
"""

import itertools
import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from doubletrace.errors import InputError, suggestion
from doubletrace.graph.model import MAX_VERTICES, Edge, Graph
from doubletrace.graph.solids import ARCHIMEDEAN_SOLIDS, PLATONIC_SOLIDS, skeleton

PLATONIC = tuple(PLATONIC_SOLIDS)
ARCHIMEDEAN = tuple(ARCHIMEDEAN_SOLIDS)
SINGLE = (*PLATONIC, *ARCHIMEDEAN, "petersen")
MAX_MEMBERS = 256  # of one range


@dataclass(frozen=True)
class Family:
    parameters: str
    least: int
    description: str
    vertices: Callable[..., int]
    edges: Callable[..., Iterable[Edge]]


def _ring(first: int, k: int, step: int = 1) -> list[Edge]:
    return [(first + i, first + (i + step) % k) for i in range(k)]


def _rungs(k: int) -> list[Edge]:
    return [(i, k + i) for i in range(k)]


def _join(these: Iterable[int], those: Iterable[int]) -> list[Edge]:
    return list(itertools.product(these, those))


FAMILIES = {
    "prism": Family(
        "k", 3, "two k-cycles joined by k rungs; also written Yk",
        lambda k: 2 * k, lambda k: _ring(0, k) + _ring(k, k) + _rungs(k),
    ),
    "antiprism": Family(
        "k", 3, "two k-cycles joined by 2k triangles",
        lambda k: 2 * k, lambda k: _ring(0, 2 * k) + _ring(0, 2 * k, step=2),
    ),
    "pyramid": Family(
        "k", 3, "a k-cycle and one apex",
        lambda k: k + 1, lambda k: _ring(1, k) + _join([0], range(1, k + 1)),
    ),
    "bipyramid": Family(
        "k", 3, "a k-cycle and two apexes",
        lambda k: k + 2, lambda k: _ring(0, k) + _join(range(k), [k, k + 1]),
    ),
    "moebius": Family(
        "n", 2, "the Moebius ladder with n rungs and 2n vertices",
        lambda n: 2 * n, lambda n: _ring(0, 2 * n) + _rungs(n),
    ),
    "complete": Family(
        "n", 2, "n vertices, every two joined",
        lambda n: n, lambda n: itertools.combinations(range(n), 2),
    ),
    "complete-bipartite": Family(
        "a,b", 1, "each of a vertices joined to each of b others",
        lambda a, b: a + b, lambda a, b: _join(range(a), range(a, a + b)),
    ),
    "cycle": Family("n", 3, "a cycle with n vertices", lambda n: n, lambda n: _ring(0, n)),
    "path": Family(
        "n", 2, "a path with n vertices", lambda n: n, lambda n: itertools.pairwise(range(n)),
    ),
    "star": Family(
        "n", 1, "a centre and n leaves", lambda n: n + 1, lambda n: _join([0], range(1, n + 1)),
    ),
}  # fmt: skip

# Words that people try, which are suggested rather than accepted.
OTHER_NAMES = {
    "hexahedron": "cube",
    "c60": "truncated-icosahedron",
    "buckyball": "truncated-icosahedron",
    "wheel": "pyramid",
    "great-rhombicuboctahedron": "truncated-cuboctahedron",
    "great-rhombicosidodecahedron": "truncated-icosidodecahedron",
}


def _plain(word: str) -> str:
    word = re.sub(r"[\s_]+", "-", re.sub(r"\s*([:,])\s*", r"\1", word.strip().lower()))
    word = re.sub(r"^m[oö]bius", "moebius", word)
    return re.sub(r"^y-?([0-9]+)(?:(\.\.)y?-?([0-9]+))?$", r"prism:\1\2\3", word)


def is_name(word: str) -> bool:
    """Whether `word` is written as a name, be its parameters right or wrong.

    >>> is_name("Cube"), is_name("prism:0"), is_name("cube.obj")
    (True, True, False)
    """
    family, colon, _ = _plain(word).partition(":")
    return family in (FAMILIES if colon else SINGLE)


def named_graphs(word: str) -> list[Graph]:
    """The graphs that a name, a family member or a range stands for.

    >>> [graph.name for graph in named_graphs("Y3..5")]
    ['prism:3', 'prism:4', 'prism:5']
    """
    name, colon, parameters = _plain(word).partition(":")
    if not colon:
        return [_graph(name, _single(name))]
    return [
        _graph(f"{name}:{','.join(map(str, values))}", FAMILIES[name].edges(*values))
        for values in itertools.product(*_ranges(word, name, parameters))
    ]


def near_miss(word: str) -> str:
    """A sentence to append to a message, with the name that `word` may have meant.

    >>> near_miss("prsim:7")
    " Did you mean 'prism:7'?"
    """
    plain = _plain(word)
    if short := re.fullmatch(r"k-?([0-9]+)(,[0-9]+)?", plain):
        plain = f"complete{'-bipartite' if short[2] else ''}:{short[1]}{short[2] or ''}"
    numbers = re.search(r"[0-9][0-9.,]*", plain)
    letters = re.sub(r"[0-9.,:()]", "", plain).strip("-")
    letters = OTHER_NAMES.get(plain) or OTHER_NAMES.get(letters, letters)
    hint = suggestion(letters, [*SINGLE, *FAMILIES])
    for name, family in FAMILIES.items():
        parameters = numbers[0].rstrip(".,") if numbers else family.parameters
        hint = hint.replace(f"'{name}'", f"'{name}:{parameters}'")
    return hint


def _single(name: str) -> list[Edge]:
    if name == "petersen":
        return _ring(0, 5) + _ring(5, 5, step=2) + _rungs(5)
    return skeleton((PLATONIC_SOLIDS | ARCHIMEDEAN_SOLIDS)[name]())


def _ranges(word: str, name: str, parameters: str) -> list[range]:
    family = FAMILIES[name]
    parts = [re.fullmatch(r"([0-9]{1,99})(?:\.\.([0-9]{1,99}))?", p) for p in parameters.split(",")]
    bounds = [(int(part[1]), int(part[2] or part[1])) for part in parts if part]
    wanted = len(family.parameters.split(","))
    if not len(parts) == len(bounds) == wanted:
        example = f"{name}:{'3,' * (wanted - 1)}"
        raise InputError(
            f"'{word}' is not of the form {name}:{family.parameters}. Write whole numbers, "
            f"as in {example}5, or a range, as in {example}3..5."
        )
    for first, last in bounds:
        if first > last:
            raise InputError(f"The range in '{word}' is empty. Write {last}..{first}.")
        if first < family.least:
            raise InputError(
                f"'{word}' is too small: {name}:{family.parameters} starts at {family.least}."
            )
    n = family.vertices(*(last for _, last in bounds))
    if n > MAX_VERTICES:
        raise InputError(
            f"'{word}' asks for {n:,} vertices. The limit is {MAX_VERTICES}; use a smaller graph."
        )
    if (members := math.prod(last - first + 1 for first, last in bounds)) > MAX_MEMBERS:
        raise InputError(
            f"'{word}' stands for {members:,} graphs. The limit is {MAX_MEMBERS}; "
            "use shorter ranges."
        )
    return [range(first, last + 1) for first, last in bounds]


def _graph(name: str, edges: Iterable[Edge]) -> Graph:
    ordered = tuple(sorted((u, v) if u < v else (v, u) for u, v in edges))
    n = 1 + max(v for _, v in ordered)
    return Graph(name, tuple(map(str, range(n))), ordered)
