# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""The loops that ranking and export run over every stored trace."""

from collections.abc import Sequence

import cython
import numpy as np
from cython.cimports.libc.string import memcpy
from numpy.typing import NDArray

from doubletrace.errors import DoubletraceError

SHORT = cython.declare(cython.const[cython.int], 8)  # a word up to this long is copied in one move


def partners(traces: NDArray[np.uint8]) -> NDArray[np.intc]:
    """For each step of each double trace, the place of the other step along the same edge."""
    walks: cython.const[cython.uchar][:, ::1] = traces  # type: ignore[valid-type]
    result = np.empty(traces.shape, np.intc)
    partner: cython.int[:, ::1] = result
    # Of each pair of vertices: the step that has used it once, or -1. Each trace restores it.
    waiting: cython.int[:, ::1] = np.full((256, 256), -1, np.intc)
    length: cython.Py_ssize_t = walks.shape[1]
    unpaired: cython.Py_ssize_t = 0
    row: cython.Py_ssize_t
    i: cython.Py_ssize_t
    with cython.nogil:
        for row in range(walks.shape[0]):
            for i in range(length):
                u: cython.uchar = walks[row, i]
                v: cython.uchar = walks[row, i + 1 if i + 1 < length else 0]
                # Arithmetic in place of an `if` that the processor could not predict.
                earlier: cython.int = waiting[u, v]
                is_first: cython.int = earlier < 0
                other: cython.int = earlier + is_first * (i + 1)  # i itself until it is paired
                partner[row, i], partner[row, other] = other, i
                waiting[u, v] = waiting[v, u] = is_first * (i + 1) - 1
                unpaired += 2 * is_first - 1
            if unpaired:
                break
    if unpaired:
        raise DoubletraceError("A stored trace is not a double trace. Run 'doubletrace verify'.")
    return result


def segment_codes(traces: NDArray[np.uint8]) -> NDArray[np.intc]:
    """For each step: 2k on the k-th edge to be met, or 2k + 1 if it goes back along that edge."""
    walks: cython.const[cython.uchar][:, ::1] = traces  # type: ignore[valid-type]
    result = partners(traces)
    codes: cython.int[:, ::1] = result  # a step's code takes the place of its partner
    row: cython.Py_ssize_t
    i: cython.Py_ssize_t
    with cython.nogil:
        for row in range(walks.shape[0]):
            met: cython.int = 0
            for i in range(walks.shape[1]):
                other: cython.int = codes[row, i]
                if other > i:
                    codes[row, i] = 2 * met
                    met += 1
                else:
                    codes[row, i] = codes[row, other] + (walks[row, i] != walks[row, other])
    return result


def chains_below(
    traces: NDArray[np.uint8], antiparallel_edges: NDArray[np.integer], bound: cython.longlong
) -> NDArray[np.int64]:
    """(score, row, cut) of each chain whose score is below the bound, by row and then by cut.

    The score is (sum of the contacts) * 2m + (longest contact), so it sorts by one, then the other.
    """
    walks: cython.const[cython.uchar][:, ::1] = traces  # type: ignore[valid-type]
    partner: cython.int[:, ::1] = partners(traces)
    antiparallel: cython.longlong[::1] = antiparallel_edges.astype(np.int64)
    result = np.empty((traces.size, 3), np.int64)
    chains: cython.longlong[:, ::1] = result
    length: cython.int = walks.shape[1]
    found: cython.Py_ssize_t = 0
    row: cython.Py_ssize_t
    cut: cython.int
    i: cython.int
    with cython.nogil:
        for row in range(walks.shape[0]):
            walk: cython.p_const_uchar = cython.address(walks[row, 0])
            other: cython.p_int = cython.address(partner[row, 0])
            total: cython.longlong = -antiparallel[row]
            for i in range(length):
                total += max(other[i] - i, 0)
            for cut in range(length):
                if total * length < bound:
                    chains[found, 0] = total * length + _longest_contact(walk, other, length, cut)
                    chains[found, 1], chains[found, 2] = row, cut
                    found += chains[found, 0] < bound
                # The first step moves to the end: its distance d turns into 2m - d.
                total += length - 2 * _ahead(cut, other[cut], length)
    return result[:found]


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _ahead(start: cython.int, place: cython.int, length: cython.int) -> cython.int:
    """How many steps lead forwards from `start` to `place`, round the closed walk."""
    return place - start + length * (place < start)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _longest_contact(
    walk: cython.p_const_uchar, other: cython.p_int, length: cython.int, cut: cython.int
) -> cython.int:
    longest: cython.int = 0
    i: cython.int
    for i in range(length):
        distance: cython.int = _ahead(cut, other[i], length) - _ahead(cut, i, length)
        longest = max(longest, distance - (walk[i] != walk[other[i]]))
    return longest


@cython.final
@cython.cclass
class Vocabulary:
    """Numbered words, to be strung together by the million."""

    letters: cython.uchar[::1]  # all the words, then SHORT spare bytes
    starts: cython.Py_ssize_t[::1]  # word k is letters[starts[k] : starts[k + 1]]
    longest = cython.declare(cython.Py_ssize_t, visibility="readonly")  # in bytes

    def __init__(self, words: Sequence[str]) -> None:
        encoded = [word.encode() for word in words]
        self.letters = bytearray(b"".join(encoded) + bytes(SHORT))
        self.starts = np.cumsum([0, *map(len, encoded)], dtype=np.intp)
        self.longest = max(map(len, encoded))

    def text(self, codes: NDArray[np.intc]) -> memoryview:
        """The words with these numbers, row after row, in UTF-8."""
        if codes.size and not 0 <= codes.min() <= codes.max() < len(self.starts) - 1:
            raise DoubletraceError("A stored trace is damaged. Run 'doubletrace verify'.")
        numbers: cython.int[::1] = codes.ravel()
        result = np.empty(codes.size * self.longest + SHORT, np.uint8)
        room: cython.uchar[::1] = result
        text: cython.p_uchar = cython.address(room[0])
        letters: cython.p_uchar = cython.address(self.letters[0])
        starts: cython.p_Py_ssize_t = cython.address(self.starts[0])
        end: cython.Py_ssize_t = 0
        i: cython.Py_ssize_t
        with cython.nogil:
            for i in range(numbers.shape[0]):
                start: cython.Py_ssize_t = starts[numbers[i]]
                size: cython.Py_ssize_t = starts[numbers[i] + 1] - start
                if size <= SHORT:
                    memcpy(text + end, letters + start, SHORT)  # the next word covers the excess
                else:
                    memcpy(text + end, letters + start, size)
                end += size
        return result[:end].data
