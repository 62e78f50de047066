# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, auto_pickle=False
"""The test for smaller images as an Aho-Corasick automaton, for all walks with one opening.

The *opening* is the first few letters of the walk. An image that first differs from the walk
within the opening, and is smaller, reads opening[:j] and then a smaller feasible neighbour. So
a canonical trace has no factor that an automorphism takes to such a word, forwards or backwards.
A factor that it takes to the whole opening is a tie, which the automaton reports but cannot decide.
"""

import cython
from cython.cimports.doubletrace_workers.search.memory import Block, ints, zeros
from cython.cimports.doubletrace_workers.search.strands import Strands
from cython.cimports.doubletrace_workers.search.structs import DEAD, Factor, State
from cython.cimports.doubletrace_workers.search.ties import Ties
from cython.cimports.libc.string import memcmp, memcpy, memset


class Factors:
    def __init__(self, strands: Strands, ties: Ties) -> None:
        self.memory: list = []
        self.strands, self.ties = strands, ties
        self.opening = cython.cast(cython.p_uchar, zeros(self.memory, strands.length + 1, 1))
        self.deeper_than = cython.cast(cython.p_uint, ints(self.memory, strands.length + 2))
        self.size = self.count = self.letters = 0
        self.width = strands.most_degree
        self.factor_block, self.letter_block = Block(), Block()
        self.table_block, self.cursors = Block(), Block()

    def has_opening(self, size: cython.int) -> cython.bint:
        return size == self.size and memcmp(self.opening, self.strands.walk, size) == 0

    def begin(self, size: cython.int) -> cython.int:
        """Start afresh, with the walk's first `size` letters as the opening."""
        memcpy(self.opening, self.strands.walk, size)
        self.size, self.count, self.letters, self.table = size, 0, 0, cython.NULL
        most: cython.size_t = 2 * size * self.width
        self.factors = cython.cast(
            cython.pointer[Factor], self.factor_block.reserve(most * cython.sizeof(Factor))
        )
        self.letter_block.reserve(most * size)
        self.add(size, self.opening[size - 1], False)
        return 0

    def forbid(self, step: cython.int, neighbour: cython.int) -> None:
        """After `step` steps the opening passed over this smaller neighbour."""
        self.add(step + 2, neighbour, True)

    def add(self, length: cython.int, last: cython.int, forbidden: cython.bint) -> None:
        """The word opening[:length - 1] + last, and its reverse."""
        word: cython.p_uchar = cython.cast(cython.p_uchar, self.letter_block.data) + self.letters
        j: cython.int
        memcpy(word, self.opening, length)
        word[length - 1] = last
        for j in range(length):
            word[2 * length - 1 - j] = word[j]
        self.factors[self.count] = Factor(word, length, forbidden)
        self.factors[self.count + 1] = Factor(word + length, length, forbidden)
        self.count += 2
        self.letters += 2 * length

    def build(self) -> cython.int:
        """Make the table, one depth at a time."""
        order: cython.int = self.ties.order
        rows: cython.size_t = 1 + self.strands.n + order * self.letters
        self.table = cython.cast(
            cython.p_uint, self.table_block.reserve(rows * self.width * cython.sizeof(State))
        )
        cursors: cython.p_uint = cython.cast(
            cython.p_uint, self.cursors.reserve(self.count * order * cython.sizeof(State))
        )
        i: cython.int
        p: cython.int
        self.deeper_than[0], self.deeper_than[1] = self.width, self.width * (1 + self.strands.n)
        memset(self.table, 0, self.deeper_than[1] * cython.sizeof(State))
        for i in range(self.strands.length):
            u: cython.int = self.strands.source[i]
            v: cython.int = self.strands.target[i]
            self.table[self.width * (1 + u) + self.column(u, v)] = self.width * (1 + v)
        for i in range(self.count):
            for p in range(order):
                u = self.ties.permutation(p)[self.factors[i].letters[0]]
                cursors[i * order + p] = self.width * (1 + u)

        depth: cython.int
        row: State
        for depth in range(1, self.size):
            self.deeper_than[depth + 1] = self.deeper_than[depth]
            # Forbidden factors go first, so that nothing grows through their last letter.
            self.grow(depth, True, cursors)
            self.grow(depth, False, cursors)
            row = self.deeper_than[depth]
            while row < self.deeper_than[depth + 1]:
                memcpy(
                    self.table + row,
                    self.table + self.table[row],
                    self.width * cython.sizeof(State),
                )
                row += self.width
        return 0

    def grow(self, depth: cython.int, ending: cython.bint, cursors: cython.p_uint) -> None:
        """Read letter `depth` of the forbidden factors that end there, or of all the others.

        A new state holds only its longest proper suffix, whose row `build` then copies.
        """
        order: cython.int = self.ties.order
        i: cython.int
        p: cython.int
        for i in range(self.count):
            factor: Factor = self.factors[i]
            if factor.length <= depth or ending != (
                factor.forbidden and factor.length == depth + 1
            ):
                continue
            for p in range(order):
                if cursors[i * order + p] == DEAD:
                    break  # it contains a shorter forbidden factor, and so do all its images
                image: cython.p_const_uchar = self.ties.permutation(p)
                cell: cython.p_uint = self.table + cursors[i * order + p]
                cell += self.column(image[factor.letters[depth - 1]], image[factor.letters[depth]])
                if ending:
                    cell[0] = DEAD
                elif DEAD < cell[0] < self.deeper_than[depth]:
                    self.table[self.deeper_than[depth + 1]] = cell[0]
                    cell[0] = self.deeper_than[depth + 1]
                    self.deeper_than[depth + 1] += self.width
                cursors[i * order + p] = cell[0]

    def column(self, u: cython.int, v: cython.int) -> State:
        return self.strands.dart_of[u * self.strands.n + v] - self.strands.first[u]

    def read(self, start: cython.int, way: cython.int, letters: cython.int) -> State:
        """The state after some letters of the walk, from `start` forwards (1) or backwards (-1)."""
        letter: cython.p_uchar = self.strands.walk + start
        state: State = self.width * (1 + letter[0])
        for _ in range(letters - 1):
            state = self.table[state + self.column(letter[0], letter[way])]
            letter += way
        return state
