cimport cython

from doubletrace_workers.search.memory cimport Block
from doubletrace_workers.search.strands cimport Strands
from doubletrace_workers.search.structs cimport Factor, State
from doubletrace_workers.search.ties cimport Ties

@cython.final
cdef class Factors:
    cdef list memory
    cdef Strands strands
    cdef Ties ties

    cdef unsigned char* opening
    cdef int size                # letters in the opening

    # The factors, up to automorphisms.
    cdef Block factor_block
    cdef Block letter_block
    cdef Factor* factors
    cdef int count
    cdef size_t letters          # their total length

    # A state is the place of its row in the table, and table[state + column] is the next one.
    # Column i is the step to the i-th neighbour. Rows are in order of depth, and the dead row
    # comes first and leads nowhere else.
    cdef Block table_block
    cdef State* table
    cdef State width
    cdef State* deeper_than      # j -> the first state that has matched more than j letters
    cdef Block cursors           # while building: a state for each factor and automorphism

    cdef bint has_opening(self, int size) noexcept nogil
    cdef int begin(self, int size) except -1 nogil
    cdef void forbid(self, int step, int neighbour) noexcept nogil
    cdef void add(self, int length, int last, bint forbidden) noexcept nogil
    cdef int build(self) except -1 nogil
    cdef void grow(self, int depth, bint ending, State* cursors) noexcept nogil
    cdef inline State column(self, int u, int v) noexcept nogil
    cdef State read(self, int start, int way, int letters) noexcept nogil
