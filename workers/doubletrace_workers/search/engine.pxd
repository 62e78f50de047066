cimport cython

from doubletrace_workers.search.endgame cimport Endgame
from doubletrace_workers.search.factors cimport Factors
from doubletrace_workers.search.found cimport Found
from doubletrace_workers.search.strands cimport Strands
from doubletrace_workers.search.ties cimport Ties

@cython.final
cdef class Search:
    cdef list memory
    cdef Strands strands
    cdef Ties ties
    cdef Factors factors
    cdef Endgame endgame
    cdef Found found
    cdef bytes root_ties

    # The way down to the current node, by number of steps.
    cdef int* exits            # the feasible neighbours, most_degree places a step
    cdef int* choices          # how many they are
    cdef int* tried            # how many have been taken
    cdef int* freedom          # the strands' freedom there

    cdef int base              # the steps of the prefix whose subtree is being searched
    cdef readonly bint pending # the current node is still to be searched; else all is done
    cdef readonly long long nodes

    cdef int endgame_freedom   # from Tuning; freedom in units of the strands
    cdef double opening_ways
    cdef double table_cost

    cdef int expand(self) noexcept nogil
    cdef int next_node(self) except -1 nogil
    cdef int skip(self) except -1 nogil
    cdef int descend(self, int end) except -1 nogil
    cdef int search_node(self) except -1 nogil
    cdef int close_trace(self) except -1 nogil
    cdef int ready_for_endgame(self) except -1 nogil
    cdef int opening_size(self) noexcept nogil
    cdef int open_with(self, int size) except -1 nogil
    cdef bytes walk(self)
    cdef object prefix(self)
