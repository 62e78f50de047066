# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, auto_pickle=False
"""The canonical traces that a search has found and not yet handed over."""

import cython
from cython.cimports.doubletrace_workers.search.memory import Block
from cython.cimports.libc.string import memcpy

from doubletrace_workers.problem import Harvest


class Found:
    def __init__(self, length: int, gamma: int, keep: bool) -> None:
        self.length, self.gamma, self.keep = length, gamma, keep
        self.classes = self.shortfall = self.room = 0
        self.traces, self.antiparallel_edges, self.stabilisers = Block(), Block(), Block()

    def add(
        self, trace: cython.p_const_uchar, antiparallel: cython.int, stabiliser: cython.int
    ) -> cython.bint:
        """False if out of memory."""
        if self.keep:
            row: cython.size_t = self.classes
            if row == self.room and not self.make_room():
                return False
            place: cython.p_char = cython.cast(cython.p_char, self.traces.data) + row * self.length
            memcpy(place, trace, self.length)
            cython.cast(cython.p_int, self.antiparallel_edges.data)[row] = antiparallel
            cython.cast(cython.p_int, self.stabilisers.data)[row] = stabiliser
        self.classes += 1
        if stabiliser > 1:
            self.shortfall += self.gamma - self.gamma // stabiliser
        return True

    def make_room(self) -> cython.bint:
        room: cython.size_t = 2 * self.room + 64
        if (
            self.traces.grow(room * self.length)
            and self.antiparallel_edges.grow(room * cython.sizeof(cython.int))
            and self.stabilisers.grow(room * cython.sizeof(cython.int))
        ):
            self.room = room
        return self.room == room

    def take(self) -> Harvest:
        """Hand over what was found. The columns are views, good until the search goes on."""
        rows: int = self.classes if self.keep else 0
        classes: int = self.classes  # the product may not fit a C integer
        harvest = Harvest(
            self.classes,
            classes * self.gamma - self.shortfall,
            self.traces.view(rows * self.length),
            self.antiparallel_edges.view(4 * rows).cast("i"),
            self.stabilisers.view(4 * rows).cast("i"),
        )
        self.classes = self.shortfall = 0
        return harvest
