from doubletrace_workers.search.endgame cimport Endgame
from doubletrace_workers.search.structs cimport Bits, End, State, Tip, Vertex

cdef class Visits(Endgame):
    # Ends are numbered as in Strands. The two tips of the walk do not keep `far`.
    cdef Vertex* vertices
    cdef int vertices_left     # those with a choice still to make
    cdef int forbidden_order
    cdef bint strong
    cdef Bits when_parallel    # all ones in that direction, else 0
    cdef Bits when_antiparallel

    cdef bint fits(self) noexcept nogil
    cdef void search(self, unsigned char* letter, State state) noexcept nogil
    cdef inline void load_vertices(self) noexcept nogil
    cdef inline Bits load_parity(self) noexcept nogil
    cdef inline void branch(self, End* end, unsigned char* letter, State state, State deepest, Bits parity) noexcept nogil
    cdef inline Bits feasible_neighbours(self, End* head) noexcept nogil
    cdef inline void go(self, Tip head, End* out) noexcept nogil
    cdef inline void visit(self, Tip head, End* out) noexcept nogil
    cdef inline void last_visits(self, Tip head, End* out, End* a, End* b) noexcept nogil
    cdef inline void close(self, Tip head, End* out) noexcept nogil
