# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# mypy: disable-error-code="attr-defined"
"""A state of the programme as a short key, the same for states that have the same future.

The two ends of an edge in the cut make a node, and strands link the nodes into cycles and paths.
What is still to come treats both copies of an edge alike, and all edges of one vertex alike. So
a node matters only by the vertex it waits for, which is its letter, and a state is a multiset
of words, each read from the place and in the direction that make it least.

From its highest bits down, a letter holds: the code of its kind, the voltage of the strand that
leaves it, `arrives` of the end that it leaves by, and whether it is the last of its word.
"""

from collections.abc import Mapping

import cython
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.libc.stdlib import calloc, free

if not cython.compiled:  # Cython takes these from state.pxd
    from cython.cimports.doubletrace.counting.state import (
        GONE,
        KINDS,
        MIRROR,
        PAIRED,
        SINGLE,
        START,
        TIP,
        End,
        Word,
    )

__all__ = ["GONE", "MIRROR", "PAIRED", "SINGLE", "START", "TIP", "Spelling"]


@cython.final
@cython.cclass
class Spelling:
    """How the states of one cut are written.

    `alphabet` maps each kind of end in the cut to the freedom that the stabiliser of its vertex
    gives: the step by which its voltage may change, and whether its direction may be reversed.
    Headers run from 0 to `most_header`, and voltages matter modulo `modulus`.
    """

    def __init__(
        self,
        alphabet: Mapping[int, tuple[int, bool]],
        most_nodes: int,
        most_header: int,
        modulus: int,
        direction: str,
    ) -> None:
        self.most_nodes, self.modulus = most_nodes, modulus
        self.directed, self.antiparallel = direction != "any", direction == "antiparallel"
        self.has_paths = min(alphabet, default=PAIRED) < PAIRED
        self.header_bits = (most_header + 1).bit_length()
        self.code_shift = 1 + self.directed + (modulus - 1).bit_length()
        self.letter_bits = self.code_shift + len(alphabet).bit_length()
        self.key_words = (self.header_bits + self.most_nodes * self.letter_bits + 63) // 64
        for code, kind in enumerate(sorted(alphabet), 1):  # code 0 ends the key
            self.code[kind], self.kind_of[code] = code << self.code_shift, kind
            self.step[kind], self.keeps_direction[kind] = alphabet[kind][0], not alphabet[kind][1]
        room: cython.int = 2 * most_nodes + 2
        self.letters = cython.cast("int*", calloc(4 * room, cython.sizeof(cython.int)))
        self.words = cython.cast("Word*", calloc(room, cython.sizeof(Word)))
        if not self.letters or not self.words:
            raise MemoryError
        self.trial = self.letters + room
        self.ranks = self.trial + room
        self.exits = self.ranks + room

    def __dealloc__(self) -> None:
        free(self.letters)
        free(self.words)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def write(
        self,
        ends: cython.pointer[End],
        count: cython.int,
        header: cython.int,
        key: cython.pointer[uint64_t],
    ) -> cython.void:
        """Write the key of the first `count` ends."""
        end: cython.int
        length: cython.int
        used: cython.int = 0
        words: cython.int = 0
        for end in range(count):
            ends[end].seen = ends[end].kind == GONE
        for end in range(count if self.has_paths else 0):
            if ends[end].kind < PAIRED and not ends[end].seen:
                length = self._path(ends, end, self.letters + used)
                self._file(words, used, length)
                used, words = used + length, words + 1
        for end in range(0, count, 2):
            if not ends[end].seen:
                length = self._cycle(ends, end, self.letters + used)
                self._file(words, used, length)
                used, words = used + length, words + 1

        bits: uint64_t = header + 1
        filled: cython.int = self.header_bits
        place: cython.int = 0
        w: cython.int
        i: cython.int
        for w in range(words):
            for i in range(self.words[w].length):
                letter: uint64_t = self.letters[self.words[w].first + i]
                bits |= letter << filled
                filled += self.letter_bits
                if filled >= 64:
                    key[place] = bits
                    place, filled = place + 1, filled - 64
                    bits = letter >> (self.letter_bits - filled)
        for i in range(place, self.key_words):
            key[i], bits = bits, 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def read(
        self, key: cython.pointer[uint64_t], ends: cython.pointer[End], header: cython.p_int
    ) -> cython.int:
        """Fill in the ends and the header of a state with this key; return the number of ends."""
        header[0] = _field(key, 0, self.header_bits) - 1
        first: cython.int = 0
        node: cython.int
        for node in range(self.most_nodes):
            letter: cython.int = _field(
                key, self.header_bits + node * self.letter_bits, self.letter_bits
            )
            if not letter:
                return 2 * node
            # A word leaves a node by its even end, and enters a paired node by its odd end.
            here: cython.int = 2 * node
            kind: cython.int = self.kind_of[letter >> self.code_shift]
            ends[here].kind, ends[here].arrives = kind, letter >> 1 & self.directed
            ends[here + 1].kind = kind if kind >= PAIRED else GONE
            ends[here + 1].arrives = ends[here].arrives ^ self.antiparallel
            ends[here].voltage = (letter & ((1 << self.code_shift) - 1)) >> (1 + self.directed)
            if here > first:
                _link(ends, here - 2, here + (kind >= PAIRED))
            if letter & 1:
                if kind >= PAIRED:
                    _link(ends, here, first + 1)
                first = here + 2
        return 2 * self.most_nodes

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _path(self, ends: cython.pointer[End], first: cython.int, out: cython.p_int) -> cython.int:
        """Spell the path that begins at `first` from its better end; return its length."""
        ends[first].seen = True
        last: cython.int = ends[first].mate
        while ends[last].kind >= PAIRED:
            ends[last].seen = ends[last ^ 1].seen = True
            last = ends[last ^ 1].mate
        ends[last].seen = True
        length: cython.int = self._spell(ends, first, out)
        self._spell(ends, last, self.trial)
        _keep_least(out, self.trial, length)
        return length

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _cycle(self, ends: cython.pointer[End], first: cython.int, out: cython.p_int) -> cython.int:
        """Spell the cycle through `first` from its best end; return its length.

        Ends are ranked by the first two kinds they would spell, which seldom leaves a tie.
        """
        count: cython.int = 0
        best: cython.int = KINDS * KINDS
        end: cython.int = first
        while True:
            mate: cython.int = ends[end].mate
            ends[end].seen = ends[mate].seen = True
            forwards: cython.int = ends[end].kind * KINDS + ends[mate].kind
            backwards: cython.int = ends[mate].kind * KINDS + ends[end].kind
            self.exits[count] = end if forwards <= backwards else mate
            self.ranks[count] = min(forwards, backwards)
            best = min(best, self.ranks[count])
            count += 1
            end = mate ^ 1
            if end == first:
                break
        ties: cython.int = 0
        i: cython.int
        for i in range(count):
            self.exits[ties] = self.exits[i]
            ties += self.ranks[i] == best
        self._spell(ends, self.exits[0], out)
        if count <= 2 and self.code_shift == 1:  # only kinds are spelt, so the ties are all alike
            return count
        for i in range(1, ties):
            self._spell(ends, self.exits[i], self.trial)
            _keep_least(out, self.trial, count)
        for i in range(ties if best // KINDS == best % KINDS else 0):
            self._spell(ends, ends[self.exits[i]].mate, self.trial)
            _keep_least(out, self.trial, count)
        return count

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _spell(self, ends: cython.pointer[End], first: cython.int, out: cython.p_int) -> cython.int:
        """Spell the word that leaves by the end `first`; return its length."""
        length: cython.int = 0
        turned: cython.int = 0  # how far the node being left was turned to simplify its voltage
        end: cython.int = first
        while True:
            mate: cython.int = ends[end].mate
            out[length] = self.code[ends[end].kind]
            if self.code_shift > 1:
                out[length] |= (ends[end].arrives & self.keeps_direction[ends[end].kind]) << 1
                turned = (turned + ends[end].voltage) % self.modulus
                turned += self.modulus if turned < 0 else 0
                voltage: cython.int = turned
                if mate != first ^ 1 or ends[mate].kind < PAIRED:
                    voltage %= self.step[ends[mate].kind]
                turned -= voltage
                out[length] |= voltage << (1 + self.directed)
            length += 1
            if ends[mate].kind < PAIRED:
                out[length] = self.code[ends[mate].kind] | 1
                out[length] |= (ends[mate].arrives & self.keeps_direction[ends[mate].kind]) << 1
                return length + 1
            end = mate ^ 1
            if end == first:
                out[length - 1] |= 1
                return length

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _file(self, words: cython.int, first: cython.int, length: cython.int) -> cython.void:
        """Insert a word among the `words` sorted ones. None is a proper prefix of another."""
        while words and _less(
            self.letters + first, self.letters + self.words[words - 1].first, length
        ):
            self.words[words] = self.words[words - 1]
            words -= 1
        self.words[words].first, self.words[words].length = first, length


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _less(word: cython.p_int, other: cython.p_int, length: cython.int) -> cython.bint:
    i: cython.int
    for i in range(length):
        if word[i] != other[i]:
            return word[i] < other[i]
    return False


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _keep_least(best: cython.p_int, trial: cython.p_int, length: cython.int) -> cython.void:
    i: cython.int
    for i in range(length if _less(trial, best, length) else 0):
        best[i] = trial[i]


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _link(ends: cython.pointer[End], end: cython.int, mate: cython.int) -> cython.void:
    ends[end].mate, ends[mate].mate = mate, end
    ends[mate].voltage = -ends[end].voltage


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _field(key: cython.pointer[uint64_t], place: cython.int, width: cython.int) -> cython.int:
    bits: uint64_t = key[place >> 6] >> (place & 63)
    if (place & 63) + width > 64:
        bits |= key[(place >> 6) + 1] << (64 - (place & 63))
    return bits & ((1 << width) - 1)
