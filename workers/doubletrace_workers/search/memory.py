# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, auto_pickle=False
"""C arrays that are freed with the object that owns them."""

import cython
from cython.cimports.cpython.buffer import PyBUF_READ
from cython.cimports.cpython.memoryview import PyMemoryView_FromMemory
from cython.cimports.libc.stdlib import free, realloc
from cython.cimports.libc.string import memset


class Block:
    """Memory that can grow."""

    def __init__(self) -> None:
        self.data = cython.NULL
        self.size = 0

    def __dealloc__(self) -> None:
        free(self.data)

    def grow(self, size: cython.size_t) -> cython.bint:
        """Hold at least `size` bytes, contents kept; `data` may move. False if out of memory."""
        if size >= self.size:
            size = max(size + 64, 2 * self.size)
            grown: cython.p_void = realloc(self.data, size)
            if grown == cython.NULL:
                return False
            self.data, self.size = grown, size
        return True

    def reserve(self, size: cython.size_t) -> cython.p_void:
        if not self.grow(size):
            with cython.gil:
                raise MemoryError
        return self.data

    def view(self, size: int) -> memoryview:
        """The first bytes, not copied. The view must not outlive the next `reserve`."""
        return PyMemoryView_FromMemory(
            cython.cast(cython.p_char, self.reserve(size)), size, PyBUF_READ
        )


def zeros(owner: list, count: cython.size_t, each: cython.size_t) -> cython.p_void:
    """A zeroed array that lives as long as the list `owner`."""
    block: Block = Block()
    owner.append(block)
    return memset(block.reserve(count * each), 0, count * each)


def ints(owner: list, count: cython.size_t) -> cython.p_int:
    return cython.cast(cython.p_int, zeros(owner, count, cython.sizeof(cython.int)))
