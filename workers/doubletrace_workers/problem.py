"""The plain data that describes a search and a place in it."""

from typing import NamedTuple

# Every trace starts at vertex 0, so the interval [FIRST, LAST) of byte strings holds them all.
FIRST = b"\x00"
LAST = b"\x01"


class Problem(NamedTuple):
    neighbours: tuple[tuple[int, ...], ...]  # of each vertex, in increasing order
    forbidden_order: int  # no repetition of this order or less
    direction: str  # "any", "parallel" or "antiparallel"
    group: bytes  # every automorphism, n bytes each, the identity first

    @property
    def length(self) -> int:
        """The number of vertices in a trace: 2m."""
        return sum(map(len, self.neighbours))

    @property
    def most_prefixes(self) -> int:
        """How many to hold at once, so that any depth and any graph run in flat memory."""
        return min(20_000, (4 << 20) // self.length)

    @property
    def gamma(self) -> int:
        """The order of Γ: 4m times the number of automorphisms."""
        return 2 * self.length * (len(self.group) // len(self.neighbours))


class Prefix(NamedTuple):
    """The start of a walk that no symmetry has yet shown to be non-canonical."""

    walk: bytes
    ties: bytes  # its pruned automorphism set, as `Ties.dump` writes it
    freedom: float  # about log2 of the number of ways to go on, symmetry and dead ends ignored


class Harvest(NamedTuple):
    """Canonical traces in lexicographic order. The columns are empty if traces are not kept."""

    classes: int
    labelled: int
    traces: memoryview  # 2m bytes each
    antiparallel_edges: memoryview
    stabiliser: memoryview
