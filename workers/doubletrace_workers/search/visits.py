# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, auto_pickle=False
"""The endgame for any graph: choose at each visit to a vertex.

It makes the same joins as `Strands`, with bit masks. A piece of strand is a copy of an edge.
"""

import cython
from cython.cimports.doubletrace_workers.search.draft import extend_tail, follow, meet
from cython.cimports.doubletrace_workers.search.endgame import Endgame
from cython.cimports.doubletrace_workers.search.factors import Factors
from cython.cimports.doubletrace_workers.search.found import Found
from cython.cimports.doubletrace_workers.search.memory import zeros
from cython.cimports.doubletrace_workers.search.strands import Strands
from cython.cimports.doubletrace_workers.search.structs import (
    ANTIPARALLEL,
    FIRST_COPIES,
    OPEN,
    PARALLEL,
    Bits,
    End,
    State,
    Tip,
    Vertex,
    lowest_bit,
)
from cython.cimports.doubletrace_workers.search.ties import Ties


class Visits(Endgame):
    def __init__(self, strands: Strands, ties: Ties, factors: Factors, found: Found) -> None:
        super().__init__(strands, ties, factors, found)
        self.vertices = cython.cast(
            cython.pointer[Vertex], zeros(self.memory, strands.n, cython.sizeof(Vertex))
        )
        self.forbidden_order, self.strong = strands.forbidden_order, strands.strong
        self.when_parallel = -cython.cast(Bits, strands.direction == PARALLEL)
        self.when_antiparallel = -cython.cast(Bits, strands.direction == ANTIPARALLEL)
        e: cython.int
        for e in range(2 * strands.length):
            u: cython.int = strands.source[e >> 1]
            v: cython.int = strands.target[e >> 1]
            end: cython.pointer[End] = self.ends + e
            end.across, end.figure = self.ends + strands.across(e), self.ends + (e & ~1)
            end.vertex, end.letter = self.vertices + u, u
            end.column, end.back_column = factors.column(v, u), factors.column(u, v)
            end.vertex.ends = self.ends + 2 * strands.first[u]
            end.bit = cython.cast(Bits, 1) << ((end - end.vertex.ends) & 63)

    def fits(self) -> cython.bint:
        """Whether the masks can hold a vertex's ends, and the edges that are still to walk."""
        return self.strands.most_degree <= 32 and self.strands.unfinished <= 64

    def search(self, letter: cython.p_uchar, state: State) -> None:
        self.load_vertices()
        parity: Bits = self.load_parity()
        self.draft.tail.end = self.ends
        joined: cython.pointer[End] = self.ends.onward
        if joined == cython.NULL or extend_tail(cython.address(self.draft), joined.across):
            self.branch(self.ends + self.strands.head, letter, state, 0, parity)

    def load_vertices(self) -> None:
        v: cython.int
        e: cython.int
        self.vertices_left = 0
        for v in range(self.strands.n):
            vertex: cython.pointer[Vertex] = self.vertices + v
            vertex.open = vertex.exits = 0
            vertex.visits_left = self.strands.visits_left[v]
            vertex.unclosed = self.strands.unclosed[v]
            self.vertices_left += vertex.visits_left > 0
            for e in range(2 * self.strands.first[v], 2 * self.strands.first[v + 1]):
                end: cython.pointer[End] = self.ends + e
                if self.strands.partner[e] != OPEN:
                    end.onward = self.ends[self.strands.partner[e]].across
                    continue
                end.onward, end.far = cython.NULL, self.ends + self.strands.far[e]
                end.figure.mate = self.ends + 2 * self.strands.mate[e >> 1]
                end.figure.span = self.strands.span[e >> 1]
                vertex.open |= end.bit
                vertex.exits |= end.bit if self.strands.keeps_direction(e >> 1) else 0

    def load_parity(self) -> Bits:
        """Give each unfinished edge a bit. It ends up odd if the edge is antiparallel."""
        bit: Bits = 1
        parity: Bits = 0
        dart: cython.int
        self.antiparallel = 0
        for dart in range(self.strands.length):
            back: cython.int = self.strands.reverse[dart]
            if dart > back:
                continue
            if self.strands.walked[dart] + self.strands.walked[back] == 2:
                self.antiparallel += self.strands.walked[dart] == 1
            else:
                self.ends[2 * back].parity = self.ends[2 * back + 1].parity = bit
                self.ends[2 * dart].back_parity = self.ends[2 * dart + 1].back_parity = bit
                parity |= bit if self.strands.walked[dart] else 0
                bit <<= 1
        return parity

    def branch(
        self,
        end: cython.pointer[End],
        letter: cython.p_uchar,
        state: State,
        deepest: State,
        parity: Bits,
    ) -> None:
        """Try each feasible neighbour of the head, whose fields come apart to stay in registers."""
        head: Tip = Tip(end, letter, state, deepest, parity)
        vertex: cython.pointer[Vertex] = end.vertex
        choices: Bits = self.feasible_neighbours(end)
        self.nodes += 1
        if vertex.visits_left > 2:
            while choices:
                self.visit(head, vertex.ends + lowest_bit(choices))
                choices &= choices - 1
        else:
            ends: cython.pointer[End] = vertex.ends
            others: Bits = vertex.open ^ end.bit
            self.vertices_left -= 1
            while choices:
                rest: Bits = others ^ (choices & -choices)
                out: cython.pointer[End] = ends + lowest_bit(choices)
                self.last_visits(
                    head, out, ends + lowest_bit(rest), ends + lowest_bit(rest & (rest - 1))
                )
                choices &= choices - 1
            self.vertices_left += 1

    def feasible_neighbours(self, head: cython.pointer[End]) -> Bits:
        vertex: cython.pointer[Vertex] = head.vertex
        choices: Bits = vertex.open & ~head.bit
        choices &= ~(
            self.draft.tail.end.bit & -cython.cast(Bits, self.draft.tail.end.vertex == vertex)
        )
        choices &= ~((choices & FIRST_COPIES) << 1)  # one of two free copies will do
        choices &= vertex.exits & ~(self.when_parallel & 3 * head.figure.bit)
        span: cython.int = head.figure.span
        if self.strong or min(span, vertex.unclosed - span) <= self.forbidden_order:
            choices &= ~(3 * head.figure.mate.bit)
        return choices

    def go(self, head: Tip, out: cython.pointer[End]) -> None:
        if follow(cython.address(self.draft), cython.address(head), out):
            self.branch(head.end, head.letter, head.state, head.deepest, head.parity)

    def visit(self, head: Tip, out: cython.pointer[End]) -> None:
        """Join the head to `out` at a vertex that has a later choice too."""
        came: cython.pointer[End] = head.end
        if not follow(cython.address(self.draft), cython.address(head), out):
            return
        vertex: cython.pointer[Vertex] = came.vertex
        before: Vertex = vertex[0]
        vertex.open ^= came.bit | out.bit
        vertex.exits &= ~(
            3 * (self.when_parallel & came.figure.bit | self.when_antiparallel & out.figure.bit)
        )
        vertex.visits_left -= 1
        came, out = came.figure, out.figure
        a: cython.pointer[End] = came.mate
        b: cython.pointer[End] = out.mate
        span_a: cython.int = came.span
        span_b: cython.int = out.span
        vertex.unclosed -= span_a if a == out else 0
        a.mate, b.mate = b, a
        a.span = b.span = span_a + span_b
        self.branch(head.end, head.letter, head.state, head.deepest, head.parity)
        a.mate, b.mate = came, out
        a.span, b.span = span_a, span_b
        vertex[0] = before

    def last_visits(
        self, head: Tip, out: cython.pointer[End], a: cython.pointer[End], b: cython.pointer[End]
    ) -> None:
        """Join the head to `out`, and the vertex's last two ends to each other."""
        tail: cython.pointer[End] = self.draft.tail.end
        if (a == tail) | (b == tail):
            a = b if a == tail else a
            if a != out.far:
                before: Tip = self.draft.tail
                if extend_tail(cython.address(self.draft), a):
                    self.go(head, out)
                self.draft.tail = before
            elif self.vertices_left == 0:
                self.close(head, out)
        elif a.far != b:
            far_a: cython.pointer[End] = a.far
            far_b: cython.pointer[End] = b.far
            a.onward, b.onward = b.across, a.across
            far_a.far, far_b.far = far_b, far_a
            self.go(head, out)
            far_a.far, far_b.far = a, b
            a.onward = b.onward = cython.NULL

    def close(self, head: Tip, out: cython.pointer[End]) -> None:
        if meet(cython.address(self.draft), cython.address(head), out, 1):
            self.keep(head.deepest, head.parity)
