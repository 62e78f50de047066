cimport cython

from doubletrace_workers.search.factors cimport Factors
from doubletrace_workers.search.found cimport Found
from doubletrace_workers.search.strands cimport Strands
from doubletrace_workers.search.structs cimport Bits, End, State, Tip, Vertex
from doubletrace_workers.search.ties cimport Ties

@cython.final
cdef class Endgame:
    cdef list memory
    cdef Strands strands
    cdef Ties ties
    cdef Factors factors
    cdef Found found

    cdef End* ends
    cdef Vertex* vertices
    cdef int vertices_left     # those with a choice still to make
    cdef Tip tail
    cdef unsigned char* trace  # laid from both sides, with a gap between head and tail
    cdef State* columns        # place in the tail, or past it -> the column of the next step

    cdef State* table          # copies of what the inner loops read
    cdef State* deeper_than
    cdef State tie             # states from this one on have matched the whole opening
    cdef int forbidden_order
    cdef bint strong
    cdef Bits when_parallel    # all ones in that direction, else 0
    cdef Bits when_antiparallel

    cdef bint old_ties         # the prefix has ties too long for the automaton
    cdef int antiparallel      # such edges among those that the prefix has finished
    cdef unsigned long long nodes
    cdef bint out_of_memory

    cdef bint fits(self) noexcept nogil
    cdef Py_ssize_t finish(self) except -1 nogil
    cdef void load_vertices(self) noexcept nogil
    cdef Bits load_parity(self) noexcept nogil
    cdef void branch(self, End* end, unsigned char* letter, State state, State deepest, Bits parity) noexcept nogil
    cdef Bits feasible_neighbours(self, End* head) noexcept nogil
    cdef bint follow(self, Tip* head, End* out) noexcept nogil
    cdef bint extend_tail(self, End* out) noexcept nogil
    cdef void go(self, Tip head, End* out) noexcept nogil
    cdef void visit(self, Tip head, End* out) noexcept nogil
    cdef void visit_and_look_ahead(self, Tip head, End* out) noexcept nogil
    cdef void close(self, Tip head, End* out) noexcept nogil
