from doubletrace_workers.search.corners cimport Corners
from doubletrace_workers.search.structs cimport End, State, Tip

cdef class Rotations(Corners):
    cdef int* rotation         # vertex -> 0 or 1 as its even or odd ends let the walk in, or OPEN

    cdef void search(self, unsigned char* letter, State state) noexcept nogil
    cdef bint settle(self, End* a, End* b) noexcept nogil
    cdef inline void turn_both_ways(self, End* end, unsigned char* letter, State state, State deepest) noexcept nogil
    cdef inline void go_on(self, Tip head, End* entry) noexcept nogil
    cdef inline void close(self, Tip head, End* entry) noexcept nogil
    cdef inline int rotate(self, End* came, End* entry) noexcept nogil
    cdef inline void unrotate(self, End* came, End* entry) noexcept nogil
    cdef inline End* entry_facing(self, End* out) noexcept nogil
