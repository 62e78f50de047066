# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, auto_pickle=False
"""Search a small subtree in one go. Nearly all of a long run is spent here.

It makes the same joins as `Strands`, but with bit masks and recursion, and passes each forced
stretch in one loop. The automaton of `Factors` stands in for `Ties`. It reads the walk's *head*
forwards, and backwards the *tail*: the end of the trace, as far as look-ahead has fixed it.
"""

import cython
from cython.cimports.doubletrace_workers.search.factors import Factors
from cython.cimports.doubletrace_workers.search.found import Found
from cython.cimports.doubletrace_workers.search.memory import ints, zeros
from cython.cimports.doubletrace_workers.search.strands import Strands
from cython.cimports.doubletrace_workers.search.structs import (
    ANTIPARALLEL,
    DEAD,
    FIRST_COPIES,
    OPEN,
    PARALLEL,
    Bits,
    End,
    State,
    Tip,
    Vertex,
    count_bits,
    lowest_bit,
)
from cython.cimports.doubletrace_workers.search.ties import Ties
from cython.cimports.libc.string import memcpy


class Endgame:
    def __init__(self, strands: Strands, ties: Ties, factors: Factors, found: Found) -> None:
        self.memory: list = []
        self.strands, self.ties, self.factors, self.found = strands, ties, factors, found
        length: cython.int = strands.length
        self.ends = cython.cast(
            cython.pointer[End], zeros(self.memory, 2 * length, cython.sizeof(End))
        )
        self.vertices = cython.cast(
            cython.pointer[Vertex], zeros(self.memory, strands.n, cython.sizeof(Vertex))
        )
        self.trace = cython.cast(cython.p_uchar, zeros(self.memory, length + 1, 1))
        self.columns = cython.cast(cython.p_uint, ints(self.memory, 2 * length + 1))
        self.forbidden_order, self.strong = strands.forbidden_order, strands.strong
        self.when_parallel = -cython.cast(Bits, strands.direction == PARALLEL)
        self.when_antiparallel = -cython.cast(Bits, strands.direction == ANTIPARALLEL)
        self.out_of_memory = False
        e: cython.int
        for e in range(2 * length):
            u: cython.int = strands.source[e >> 1]
            v: cython.int = strands.target[e >> 1]
            end: cython.pointer[End] = self.ends + e
            end.across, end.figure = self.ends + strands.across(e), self.ends + (e & ~1)
            end.vertex, end.letter, end.column = self.vertices + u, u, factors.column(v, u)
            end.vertex.ends = self.ends + 2 * strands.first[u]
            end.bit = cython.cast(Bits, 1) << ((end - end.vertex.ends) & 63)

    def fits(self) -> cython.bint:
        """Whether the masks can hold a vertex's ends, and the edges that are still to walk."""
        return self.strands.most_degree <= 32 and self.strands.unfinished <= 64

    def finish(self) -> cython.Py_ssize_t:
        """Find every canonical trace that extends the walk, whose head is at a choice.

        The automaton is built, and no forward tie is as long as its opening. Returns the nodes.
        """
        steps: cython.int = self.strands.steps
        size: cython.int = self.factors.size
        length: cython.int = self.strands.length
        self.table, self.deeper_than = self.factors.table, self.factors.deeper_than
        self.tie = self.deeper_than[size - 1]
        self.old_ties = self.ties.longest_backward() >= size
        self.nodes = 0
        self.load_vertices()
        parity: Bits = self.load_parity()
        memcpy(self.trace, self.strands.walk, steps + 1)
        j: cython.int
        for j in range(size - 1):
            self.columns[length + j] = self.factors.column(self.trace[j], self.trace[j + 1])
        self.tail = Tip(
            self.ends, self.trace + length, self.factors.read(size - 2, -1, size - 1), 0, 0
        )
        if self.ends.onward == cython.NULL or self.extend_tail(self.ends.onward.across):
            state: State = self.factors.read(steps - size + 2, 1, size - 1)
            self.branch(self.ends + self.strands.head, self.trace + steps, state, 0, parity)
        if self.out_of_memory:
            with cython.gil:
                raise MemoryError
        return self.nodes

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
            self.vertices_left -= 1
            while choices:
                self.visit_and_look_ahead(head, vertex.ends + lowest_bit(choices))
                choices &= choices - 1
            self.vertices_left += 1

    def feasible_neighbours(self, head: cython.pointer[End]) -> Bits:
        vertex: cython.pointer[Vertex] = head.vertex
        choices: Bits = vertex.open & ~head.bit
        choices &= ~(self.tail.end.bit & -cython.cast(Bits, self.tail.end.vertex == vertex))
        choices &= ~((choices & FIRST_COPIES) << 1)  # one of two free copies will do
        choices &= vertex.exits & ~(self.when_parallel & 3 * head.figure.bit)
        span: cython.int = head.figure.span
        if self.strong or min(span, vertex.unclosed - span) <= self.forbidden_order:
            choices &= ~(3 * head.figure.mate.bit)
        return choices

    def follow(self, head: cython.pointer[Tip], out: cython.pointer[End]) -> cython.bint:
        """Move the head along the strand that leaves by `out`. False at a forbidden factor."""
        end: cython.pointer[End] = out.across
        while True:
            head.state = self.table[head.state + end.column]
            head.deepest = max(head.deepest, head.state)
            head.parity ^= end.parity
            head.letter += 1
            head.letter[0] = end.letter
            if end.onward == cython.NULL:
                head.end = end
                return head.state != DEAD
            end = end.onward

    def extend_tail(self, out: cython.pointer[End]) -> cython.bint:
        """The same for the tail, which moves against the direction of the trace."""
        tail: Tip = self.tail
        end: cython.pointer[End] = out.across
        while end != cython.NULL:
            tail.state = self.table[tail.state + end.column]
            tail.deepest = max(tail.deepest, tail.state)
            tail.parity ^= end.across.parity
            tail.letter -= 1
            tail.letter[0] = end.letter
            self.columns[tail.letter - self.trace] = end.across.column
            tail.end, end = end, end.onward
        self.tail = tail
        return tail.state != DEAD

    def go(self, head: Tip, out: cython.pointer[End]) -> None:
        if self.follow(cython.address(head), out):
            self.branch(head.end, head.letter, head.state, head.deepest, head.parity)

    def visit(self, head: Tip, out: cython.pointer[End]) -> None:
        """Join the head to `out` at a vertex that has a later choice too."""
        came: cython.pointer[End] = head.end
        if not self.follow(cython.address(head), out):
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

    def visit_and_look_ahead(self, head: Tip, out: cython.pointer[End]) -> None:
        """Join the head to `out`, and then the vertex's last two ends to each other."""
        vertex: cython.pointer[Vertex] = out.vertex
        rest: Bits = vertex.open ^ head.end.bit ^ out.bit
        a: cython.pointer[End] = vertex.ends + lowest_bit(rest)
        b: cython.pointer[End] = vertex.ends + lowest_bit(rest & (rest - 1))
        if self.tail.end.vertex == vertex:
            a = b if a == self.tail.end else a
            if a != out.far:
                before: Tip = self.tail
                if self.extend_tail(a):
                    self.go(head, out)
                self.tail = before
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
        """Lay the last strand, check the factors that span head and tail, and keep the trace."""
        self.follow(cython.address(head), out)
        columns: cython.p_uint = self.columns + (head.letter - self.trace)
        j: cython.int = 0
        # A state that has matched nothing before the tail can find only what the tail has found.
        while head.state >= self.deeper_than[j + 1]:
            head.state = self.table[head.state + columns[j]]
            head.deepest = max(head.deepest, head.state)
            j += 1
        if head.state == DEAD:
            return
        stabiliser: cython.int = 1
        new_ties: cython.bint = max(head.deepest, self.tail.deepest) >= self.tie
        if new_ties or self.old_ties:
            stabiliser = self.ties.stabiliser(self.trace, new_ties)
        if stabiliser:
            odd: cython.int = count_bits(head.parity ^ self.tail.parity)
            self.out_of_memory |= not self.found.add(
                self.trace, self.antiparallel + odd, stabiliser
            )
