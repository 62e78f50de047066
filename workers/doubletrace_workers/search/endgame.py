# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, auto_pickle=False
"""Search a small subtree in one go. Nearly all of a long run is spent in a subclass of this.

An endgame recurses, and passes each forced stretch in one loop. The automaton of `Factors` stands
in for `Ties`. It reads the walk's *head* forwards, and backwards the *tail*: the end of the
trace, as far as look-ahead has fixed it.
"""

import cython
from cython.cimports.doubletrace_workers.search.factors import Factors
from cython.cimports.doubletrace_workers.search.found import Found
from cython.cimports.doubletrace_workers.search.memory import ints, zeros
from cython.cimports.doubletrace_workers.search.strands import Strands
from cython.cimports.doubletrace_workers.search.structs import (
    Bits,
    Draft,
    End,
    State,
    Tip,
    count_bits,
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
        self.draft: Draft
        self.draft.trace = cython.cast(cython.p_uchar, zeros(self.memory, 2 * length + 2, 1))
        self.draft.columns = cython.cast(cython.p_uint, ints(self.memory, 2 * length + 2))
        self.antiparallel, self.out_of_memory = 0, False

    def fits(self) -> cython.bint:
        """Whether this endgame can take over from the walk as it stands."""
        return False

    def search(self, letter: cython.p_uchar, state: State) -> None:
        """Take over the joins, and `keep` each trace. The head is at this letter and state."""

    def finish(self) -> cython.Py_ssize_t:
        """Find every canonical trace that extends the walk, whose head is at a choice.

        The automaton is built, and no forward tie is as long as its opening. Returns the nodes.
        """
        steps: cython.int = self.strands.steps
        size: cython.int = self.factors.size
        length: cython.int = self.strands.length
        trace: cython.p_uchar = self.draft.trace
        self.draft.table, self.draft.deeper_than = self.factors.table, self.factors.deeper_than
        self.tie = self.factors.deeper_than[size - 1]
        self.old_ties = self.ties.longest_backward() >= size
        self.nodes = 0
        memcpy(trace, self.strands.walk, steps + 1)
        memcpy(trace + length, trace, size)  # so that reading need not wrap
        j: cython.int
        for j in range(size - 1):
            self.draft.columns[length + j] = self.factors.column(trace[j], trace[j + 1])
        backwards: State = self.factors.read(size - 2, -1, size - 1)
        self.draft.tail = Tip(cython.NULL, trace + length, backwards, 0, 0)
        self.search(trace + steps, self.factors.read(steps - size + 2, 1, size - 1))
        if self.out_of_memory:
            with cython.gil:
                raise MemoryError
        return self.nodes

    def keep(self, deepest: State, parity: Bits) -> None:
        """The draft is whole and has no forbidden factor. These are of its head."""
        stabiliser: cython.int = 1
        new_ties: cython.bint = max(deepest, self.draft.tail.deepest) >= self.tie
        if new_ties or self.old_ties:
            stabiliser = self.ties.stabiliser(self.draft.trace)
            if stabiliser and new_ties:
                later: cython.int = self.later_ties()
                stabiliser = 0 if later < 0 else stabiliser + later
        if stabiliser:
            odd: cython.int = count_bits(parity ^ self.draft.tail.parity)
            self.out_of_memory |= not self.found.add(
                self.draft.trace, self.antiparallel + odd, stabiliser
            )

    def later_ties(self) -> cython.int:
        """How many images that begin after the walk equal the draft; -1 if one is smaller.

        Only those that match the whole opening can, and the automaton shows where they are.
        """
        steps: cython.int = self.strands.steps
        length: cython.int = self.strands.length
        reach: cython.int = self.factors.size - 1
        trace: cython.p_uchar = self.draft.trace
        state: State = self.factors.read(steps - reach + 1, 1, reach)
        equal: cython.int = 0
        place: cython.int
        for place in range(steps + 1, length + reach):
            state = self.draft.table[state + self.factors.column(trace[place - 1], trace[place])]
            if state >= self.tie:
                start: cython.int = place - reach
                forwards: cython.int = self.ties.fixing(trace, start, 1) if start >= steps else 0
                backwards: cython.int = self.ties.fixing(trace, place, -1) if place <= length else 0
                if forwards < 0 or backwards < 0:
                    return -1
                equal += forwards + backwards
        return equal
