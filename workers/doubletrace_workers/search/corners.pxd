from doubletrace_workers.search.endgame cimport Endgame
from doubletrace_workers.search.structs cimport Bits, End, State, Tip

cdef class Corners(Endgame):
    # End 2d starts the corner from dart d to the next dart round the vertex; 2d + 1, to the last.
    # While branching, the two tips of the walk do not keep `far`.
    cdef int edges_left        # not yet settled

    cdef bint fits(self) noexcept nogil
    cdef void search(self, unsigned char* letter, State state) noexcept nogil
    cdef bint replay(self, Tip* head) noexcept nogil
    cdef bint settle(self, End* a, End* b) noexcept nogil
    cdef inline void branch(self, End* end, unsigned char* letter, State state, State deepest, Bits parity) noexcept nogil
    cdef inline void cross(self, Tip head, End* entry, End* a, End* far_a, End* b, End* far_b) noexcept nogil
    cdef inline void pass_tail(self, Tip head, End* entry, End* back) noexcept nogil
    cdef inline void go(self, Tip head, End* entry) noexcept nogil
