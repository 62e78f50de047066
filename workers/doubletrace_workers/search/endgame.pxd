from doubletrace_workers.search.factors cimport Factors
from doubletrace_workers.search.found cimport Found
from doubletrace_workers.search.strands cimport Strands
from doubletrace_workers.search.structs cimport Bits, Draft, End, State
from doubletrace_workers.search.ties cimport Ties

cdef class Endgame:
    cdef list memory
    cdef Strands strands
    cdef Ties ties
    cdef Factors factors
    cdef Found found

    cdef End* ends             # two for each dart
    cdef Draft draft
    cdef State tie             # states from this one on have matched the whole opening
    cdef bint old_ties         # the prefix has ties too long for the automaton
    cdef int antiparallel      # such edges among those that have no parity bit
    cdef unsigned long long nodes
    cdef bint out_of_memory

    cdef bint fits(self) noexcept nogil
    cdef void search(self, unsigned char* letter, State state) noexcept nogil
    cdef Py_ssize_t finish(self) except -1 nogil
    cdef void keep(self, State deepest, Bits parity) noexcept nogil
    cdef int later_ties(self) noexcept nogil
