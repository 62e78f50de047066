"""A connected simple graph whose vertices are numbered once and for all."""

from dataclasses import dataclass, field
from functools import cached_property

from doubletrace.errors import InputError

MAX_VERTICES = 256  # a stored trace has one byte a vertex

Edge = tuple[int, int]


@dataclass(frozen=True)
class Graph:
    """Vertices are 0..n-1. The numbering decides which trace of a class is canonical."""

    name: str
    labels: tuple[str, ...]  # the user's name for each vertex, all different
    edges: tuple[Edge, ...]  # (u, v) with u < v, sorted, no repeats
    mesh_numbers: tuple[int, ...] | None = None  # each vertex's place in its mesh file, from 1
    notes: tuple[str, ...] = field(default=(), compare=False)  # what the reader had to decide

    def __post_init__(self) -> None:
        if not self.edges:
            raise InputError(f"{self.name} has no edges. A double trace needs at least one.")
        if self.n > MAX_VERTICES:
            raise InputError(
                f"{self.name} has {self.n:,} vertices. The limit is {MAX_VERTICES}; "
                "use a smaller graph."
            )
        reached, queue = {0}, [0]
        for v in queue:
            queue.extend(u for u in self.neighbours[v] if u not in reached)
            reached.update(self.neighbours[v])
        if len(reached) < self.n:
            apart = min(set(range(self.n)) - reached)
            raise InputError(
                f"{self.name} is not connected: no path joins vertices {self.labels[0]} and "
                f"{self.labels[apart]}, so no walk covers it. Give one component at a time."
            )

    @property
    def n(self) -> int:
        return len(self.labels)

    @property
    def m(self) -> int:
        return len(self.edges)

    @cached_property
    def neighbours(self) -> tuple[tuple[int, ...], ...]:
        """The neighbours of each vertex, in increasing order."""
        lists: list[list[int]] = [[] for _ in self.labels]
        for u, v in self.edges:
            lists[u].append(v)
            lists[v].append(u)
        return tuple(tuple(sorted(around)) for around in lists)

    @cached_property
    def degrees(self) -> tuple[int, ...]:
        return tuple(map(len, self.neighbours))

    @cached_property
    def graph6(self) -> str:
        """The graph in nauty's graph6 format, in this numbering."""
        n = self.n
        size = [n] if n < 63 else [63, n >> 12, n >> 6 & 63, n & 63]
        bits = [0] * ((n * (n - 1) // 2 + 5) // 6)
        for u, v in self.edges:
            place = v * (v - 1) // 2 + u
            bits[place // 6] |= 32 >> place % 6
        return "".join(chr(63 + six) for six in size + bits)
