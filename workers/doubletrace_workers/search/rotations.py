# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, auto_pickle=False
"""The endgame for antiparallel strong traces of cubic graphs: choose once at each vertex.

The corners of a vertex then all run the same way round it. Choosing that *rotation* settles
every edge to a neighbour that has one already.
"""

import cython
from cython.cimports.doubletrace_workers.search.corners import Corners
from cython.cimports.doubletrace_workers.search.draft import extend_tail, follow, join, meet, unjoin
from cython.cimports.doubletrace_workers.search.factors import Factors
from cython.cimports.doubletrace_workers.search.found import Found
from cython.cimports.doubletrace_workers.search.memory import ints
from cython.cimports.doubletrace_workers.search.strands import Strands
from cython.cimports.doubletrace_workers.search.structs import OPEN, End, State, Tip
from cython.cimports.doubletrace_workers.search.ties import Ties


class Rotations(Corners):
    def __init__(self, strands: Strands, ties: Ties, factors: Factors, found: Found) -> None:
        super().__init__(strands, ties, factors, found)
        self.antiparallel = strands.length // 2
        self.rotation = ints(self.memory, strands.n)

    def search(self, letter: cython.p_uchar, state: State) -> None:
        walk: cython.p_uchar = self.strands.walk
        v: cython.int
        for v in range(self.strands.n):
            self.rotation[v] = OPEN
        entry: cython.pointer[End] = self.ends.facing
        self.rotation[walk[1]] = ((entry - self.ends) & 1) ^ (entry.across.letter != walk[2])
        head: Tip = Tip(cython.NULL, letter, state, 0, 0)
        if self.replay(cython.address(head)):
            self.turn_both_ways(head.end, letter, state, 0)

    def settle(self, a: cython.pointer[End], b: cython.pointer[End]) -> cython.bint:
        return self.rotate(a, b) > 0

    def turn_both_ways(
        self, end: cython.pointer[End], letter: cython.p_uchar, state: State, deepest: State
    ) -> None:
        head: Tip = Tip(end, letter, state, deepest, 0)
        entry: cython.pointer[End] = end.facing
        self.nodes += 3  # what it costs, in nodes of the other endgames
        for _ in range(2):
            closed: cython.int = self.rotate(end, entry)
            if closed == 0:
                self.go_on(head, entry)
            elif closed == 1 and self.edges_left == 0:
                self.close(head, entry)
            self.unrotate(end, entry)
            entry = entry.twin

    def go_on(self, head: Tip, entry: cython.pointer[End]) -> None:
        before: Tip = self.draft.tail
        joined: cython.pointer[End] = before.end.onward
        if follow(cython.address(self.draft), cython.address(head), entry) and (
            joined == cython.NULL or extend_tail(cython.address(self.draft), joined.across)
        ):
            self.turn_both_ways(head.end, head.letter, head.state, head.deepest)
        self.draft.tail = before

    def close(self, head: Tip, entry: cython.pointer[End]) -> None:
        self.draft.tail.end.onward.across.onward = cython.NULL  # so the head stops at the tail
        if meet(cython.address(self.draft), cython.address(head), entry, 2):
            self.keep(head.deepest, 0)

    def rotate(self, came: cython.pointer[End], entry: cython.pointer[End]) -> cython.int:
        """Give a vertex the rotation that lets the walk in at `entry`. Counts closed strands."""
        closed: cython.int = 0
        out: cython.pointer[End] = entry.twin
        self.rotation[came.letter] = (entry - self.ends) & 1
        for _ in range(3):
            if self.rotation[out.letter] != OPEN:
                entry = self.entry_facing(out)
                closed += join(out, entry)
                closed += join(out.twin, entry.twin)
                self.edges_left -= 1
            out = out.twin.across
        return closed

    def unrotate(self, came: cython.pointer[End], entry: cython.pointer[End]) -> None:
        out: cython.pointer[End] = entry.twin
        self.rotation[came.letter] = OPEN
        for _ in range(3):
            out = out.across.twin
            if self.rotation[out.letter] != OPEN:
                entry = self.entry_facing(out)
                unjoin(out.twin, entry.twin)
                unjoin(out, entry)
                self.edges_left += 1

    def entry_facing(self, out: cython.pointer[End]) -> cython.pointer[End]:
        return min(out.facing, out.facing.twin) + self.rotation[out.letter]
