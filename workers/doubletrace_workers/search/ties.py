# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, auto_pickle=False
"""The pruned automorphism set of a walk.

An element of Γ reads the walk from some start, forwards or backwards, through an automorphism.
Its image can be the smaller only if it begins with the first dart. Such an image *ties* until a
letter differs: a smaller letter shows that the walk is not canonical, a larger one prunes the
element. The ties of a whole trace are its stabiliser.
"""

import struct

import cython
from cython.cimports.doubletrace_workers.search.memory import Block, ints, zeros
from cython.cimports.doubletrace_workers.search.strands import Strands
from cython.cimports.doubletrace_workers.search.structs import Tie

PAIR = struct.Struct("<ii")


class Ties:
    def __init__(self, strands: Strands, group: bytes) -> None:
        self.memory: list = [group]
        self.strands, self.group, self.order = strands, group, len(group) // strands.n
        length: cython.int = strands.length
        rooting: list[list[int]] = [[] for _ in range(length)]
        for p in range(self.order):
            row = group[p * strands.n : (p + 1) * strands.n]
            u, v = row.index(0), row.index(strands.target[0])
            rooting[strands.dart_of[u * strands.n + v]].append(p)
        self.rooting = ints(self.memory, self.order)
        self.rooted = ints(self.memory, length + 1)
        for dart in range(length):
            self.rooted[dart + 1] = self.rooted[dart] + len(rooting[dart])
            for place, p in enumerate(rooting[dart], self.rooted[dart]):
                self.rooting[place] = p

        self.arena = Block()
        self.begin = ints(self.memory, length + 1)
        self.end = ints(self.memory, length + 1)
        # No dart is walked more than twice.
        self.backward = cython.cast(
            cython.pointer[Tie], zeros(self.memory, 2 * self.order, cython.sizeof(Tie))
        )
        self.backward_end = ints(self.memory, length + 1)
        self.prune(0)

    def permutation(self, automorphism: cython.int) -> cython.p_const_uchar:
        return self.group + automorphism * self.strands.n

    def prune(self, dart: cython.int) -> cython.int:
        """Follow the walk's latest step, along `dart`. False if an image is now smaller."""
        t: cython.int = self.strands.steps
        walk: cython.p_uchar = self.strands.walk
        room: cython.size_t = self.end[t - 1] * 2 - self.begin[t - 1] + self.order
        self.forward = cython.cast(
            cython.pointer[Tie], self.arena.reserve(room * cython.sizeof(Tie))
        )
        kept: cython.int = self.end[t - 1]
        i: cython.int
        j: cython.int
        tie: Tie
        difference: cython.int
        for i in range(self.begin[t - 1], self.end[t - 1]):
            tie = self.forward[i]
            difference = self.permutation(tie.automorphism)[walk[t]] - walk[t - tie.start]
            if difference < 0:
                return False
            self.forward[kept] = tie
            kept += difference == 0
        for i in range(self.rooted[dart], self.rooted[dart + 1]):
            self.forward[kept] = Tie(self.rooting[i], t - 1)
            kept += 1
        self.begin[t], self.end[t] = self.end[t - 1], kept

        kept = self.backward_end[t - 1]
        back: cython.int = self.strands.reverse[dart]
        for i in range(self.rooted[back], self.rooted[back + 1]):
            p: cython.p_const_uchar = self.permutation(self.rooting[i])
            j = 2
            while j <= t and p[walk[t - j]] == walk[j]:
                j += 1
            if j > t:
                self.backward[kept] = Tie(self.rooting[i], t)
                kept += 1
            elif p[walk[t - j]] < walk[j]:
                return False
        self.backward_end[t] = kept
        return True

    def count(self) -> cython.int:
        """The number of forward ties, which is what a step costs."""
        return self.end[self.strands.steps] - self.begin[self.strands.steps]

    def longest_forward(self) -> cython.int:
        """The letters that the oldest forward tie has matched, the identity apart."""
        t: cython.int = self.strands.steps
        return t + 1 - self.forward[self.begin[t] + 1].start if self.count() > 1 else 0

    def longest_backward(self) -> cython.int:
        count: cython.int = self.backward_end[self.strands.steps]
        return self.backward[count - 1].start + 1 if count else 0

    def stabiliser(self, trace: cython.p_const_uchar) -> cython.int:
        """How many of the ties fix a trace that extends the walk; 0 if an image is smaller."""
        t: cython.int = self.strands.steps
        order: cython.int = 1  # the identity, which is the first forward tie
        i: cython.int
        difference: cython.int
        for i in range(self.begin[t] + 1, self.end[t]):
            difference = self.compare(trace, self.forward[i], 1, t + 1 - self.forward[i].start)
            if difference < 0:
                return 0
            order += difference == 0
        for i in range(self.backward_end[t]):
            difference = self.compare(trace, self.backward[i], -1, self.backward[i].start + 1)
            if difference < 0:
                return 0
            order += difference == 0
        return order

    def fixing(self, trace: cython.p_const_uchar, start: cython.int, way: cython.int) -> cython.int:
        """How many images that begin at `start` equal the trace; -1 if one is smaller."""
        dart: cython.int = self.strands.dart_of[trace[start] * self.strands.n + trace[start + way]]
        equal: cython.int = 0
        i: cython.int
        for i in range(self.rooted[dart], self.rooted[dart + 1]):
            difference: cython.int = self.compare(trace, Tie(self.rooting[i], start), way, 2)
            if difference < 0:
                return -1
            equal += difference == 0
        return equal

    def compare(
        self, trace: cython.p_const_uchar, image: Tie, way: cython.int, j: cython.int
    ) -> cython.int:
        """The image less the trace, at their first difference from letter j on."""
        length: cython.int = self.strands.length
        p: cython.p_const_uchar = self.permutation(image.automorphism)
        while j < length:
            place: cython.int = image.start + way * j
            place += length if place < 0 else -length if place >= length else 0
            if p[trace[place]] != trace[j]:
                return p[trace[place]] - trace[j]
            j += 1
        return 0

    def dump(self) -> bytes:
        """The ties as pairs (automorphism, start), with a negative start for a backward one."""
        t: cython.int = self.strands.steps
        forward = [
            PAIR.pack(self.forward[i].automorphism, self.forward[i].start)
            for i in range(self.begin[t], self.end[t])
        ]
        backward = [
            PAIR.pack(self.backward[i].automorphism, -self.backward[i].start)
            for i in range(self.backward_end[t])
        ]
        return b"".join(forward + backward)

    def load(self, dumped: bytes) -> cython.int:
        """Take these as the ties of the walk. It cannot retreat from here."""
        t: cython.int = self.strands.steps
        self.forward = cython.cast(cython.pointer[Tie], self.arena.reserve(len(dumped)))
        self.begin[t] = self.end[t] = self.backward_end[t] = 0
        for automorphism, start in PAIR.iter_unpack(dumped):
            if start >= 0:
                self.forward[self.end[t]] = Tie(automorphism, start)
                self.end[t] += 1
            else:
                self.backward[self.backward_end[t]] = Tie(automorphism, -start)
                self.backward_end[t] += 1
        return 0
