"""A chain is a double trace cut open before its first step. These are CoCoPOD's terms for it."""

from string import ascii_uppercase

import numpy as np

from doubletrace.analysis.trace import Walk
from doubletrace.design.loops import partners, segment_codes


def segment_names(m: int) -> list[str]:
    """The name of each segment code of a graph with m edges: A, a, B, b ... Z, z, A1, a1 ...

    >>> segment_names(28)[50:]
    ['Z', 'z', 'A1', 'a1', 'B1', 'b1']
    """
    capitals = [f"{ascii_uppercase[k % 26]}{k // 26 or ''}" for k in range(m)]
    return [name for capital in capitals for name in (capital, capital.lower())]


def segments(walk: Walk) -> str:
    """One name a step: the capital of its edge, in lower case if it goes back along that edge.

    >>> segments((0, 1, 2, 0, 1, 3, 2, 1, 3, 0, 2, 3))
    'ABCADEbDFceF'
    """
    names = segment_names(len(walk) // 2)
    return "".join(names[code] for code in segment_codes(np.array([walk], np.uint8))[0])


def contacts(walk: Walk) -> list[int]:
    """For each edge, the distance between its two steps, less one if they are antiparallel.

    Their mean is the chain's TCO, its topological contact order.

    >>> contacts((0, 1, 2, 0, 1, 3, 2, 1, 3, 0, 2, 3))
    [3, 4, 6, 3, 4, 3]
    """
    others = partners(np.array([walk], np.uint8))[0].tolist()
    return [j - i - (walk[i] != walk[j]) for i, j in enumerate(others) if i < j]
