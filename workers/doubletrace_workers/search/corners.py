# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, auto_pickle=False
"""The endgame for strong traces of cubic graphs: choose once at each edge.

At a vertex of degree 3 a strong trace makes each of the three turns once. So a piece of strand
is a turn, a *corner*, and an edge has two corner ends on each side, which it joins straight or
crossed. That settles both uses of the edge at the first, sooner than `Visits` can.
"""

import cython
from cython.cimports.doubletrace_workers.search.draft import extend_tail, follow, join, meet
from cython.cimports.doubletrace_workers.search.endgame import Endgame
from cython.cimports.doubletrace_workers.search.factors import Factors
from cython.cimports.doubletrace_workers.search.found import Found
from cython.cimports.doubletrace_workers.search.strands import Strands
from cython.cimports.doubletrace_workers.search.structs import ANTIPARALLEL, Bits, End, State, Tip
from cython.cimports.doubletrace_workers.search.ties import Ties


class Corners(Endgame):
    def __init__(self, strands: Strands, ties: Ties, factors: Factors, found: Found) -> None:
        super().__init__(strands, ties, factors, found)
        bit: Bits = 1
        e: cython.int
        dart: cython.int
        for dart in range(strands.length):
            u: cython.int = strands.source[dart]
            v: cython.int = strands.target[dart]
            for e in range(2):
                end: cython.pointer[End] = self.ends + 2 * dart + e
                end.across = self.ends + 2 * (3 * u + (dart + 1 + e) % 3) + 1 - e
                end.twin, end.letter = end + 1 - 2 * e, v
                end.column, end.back_column = factors.column(u, v), factors.column(v, u)
                if u < v and strands.direction != ANTIPARALLEL:
                    end.parity = self.ends[2 * strands.reverse[dart] + e].back_parity = bit
            bit <<= u < v
        for e in range(2 * strands.length):
            end = self.ends + 2 * strands.reverse[e >> 1]
            self.ends[e].facing = end.twin if end.twin.across.letter < end.across.letter else end

    def fits(self) -> cython.bint:
        return True

    def search(self, letter: cython.p_uchar, state: State) -> None:
        head: Tip = Tip(cython.NULL, letter, state, 0, 0)
        if self.replay(cython.address(head)):
            self.branch(head.end, letter, state, 0, head.parity)

    def replay(self, head: cython.pointer[Tip]) -> cython.bint:
        """Make the walk's choices, and lay the tail. False if no trace follows."""
        t: cython.int
        for t in range(2 * self.strands.length):
            self.ends[t].onward, self.ends[t].far = cython.NULL, self.ends[t].across
        self.edges_left = self.strands.length // 2
        head.end, head.parity = self.ends, self.ends.parity  # on the first dart
        for t in range(1, self.strands.steps):
            entry: cython.pointer[End] = head.end.facing
            entry = entry if entry.across.letter == self.strands.walk[t + 1] else entry.twin
            if t == 1:
                self.draft.tail.end = entry  # the first edge is settled only at its second use
            elif head.end.onward == cython.NULL and self.settle(head.end, entry):
                return False
            head.end = entry.across
            head.parity ^= head.end.parity
        joined: cython.pointer[End] = self.draft.tail.end.onward
        return joined == cython.NULL or extend_tail(cython.address(self.draft), joined.across)

    def settle(self, a: cython.pointer[End], b: cython.pointer[End]) -> cython.bint:
        """Make an edge's two joins: `a` to `b`, and their twins. Whether a strand closes."""
        self.edges_left -= 1
        return join(a, b) or join(a.twin, b.twin)

    def branch(
        self,
        end: cython.pointer[End],
        letter: cython.p_uchar,
        state: State,
        deepest: State,
        parity: Bits,
    ) -> None:
        """Settle the head's edge both ways. The head's fields come apart to stay in registers."""
        head: Tip = Tip(end, letter, state, deepest, parity)
        tail: cython.pointer[End] = self.draft.tail.end
        other: cython.pointer[End] = end.twin
        first: cython.pointer[End] = end.facing
        second: cython.pointer[End] = first.twin
        # Read before any store: a load that follows a store to a computed place may have to wait.
        far_other: cython.pointer[End] = other.far
        far_first: cython.pointer[End] = first.far
        far_second: cython.pointer[End] = second.far
        self.nodes += 1
        self.edges_left -= 1
        if tail == other:
            self.pass_tail(head, first, second)
            self.pass_tail(head, second, first)
        elif (tail == first) | (tail == second):
            self.pass_tail(head, tail.twin, other)
        else:
            self.cross(head, first, other, far_other, second, far_second)
            self.cross(head, second, other, far_other, first, far_first)
        self.edges_left += 1

    def cross(
        self,
        head: Tip,
        entry: cython.pointer[End],
        a: cython.pointer[End],
        far_a: cython.pointer[End],
        b: cython.pointer[End],
        far_b: cython.pointer[End],
    ) -> None:
        """Join the head to `entry`, and the edge's other two ends to each other."""
        if far_a != b:
            a.onward, b.onward = b.across, a.across
            far_a.far, far_b.far = far_b, far_a
            self.go(head, entry)
            far_a.far, far_b.far = a, b
            a.onward = b.onward = cython.NULL

    def pass_tail(self, head: Tip, entry: cython.pointer[End], back: cython.pointer[End]) -> None:
        """Join the head to `entry`, and the tail to `back`."""
        if entry.far != back:
            before: Tip = self.draft.tail
            if extend_tail(cython.address(self.draft), back):
                self.go(head, entry)
            self.draft.tail = before
        elif self.edges_left == 0 and meet(
            cython.address(self.draft), cython.address(head), entry, 2
        ):
            self.keep(head.deepest, head.parity ^ back.parity)  # both have counted that step

    def go(self, head: Tip, entry: cython.pointer[End]) -> None:
        if follow(cython.address(self.draft), cython.address(head), entry):
            self.branch(head.end, head.letter, head.state, head.deepest, head.parity)
