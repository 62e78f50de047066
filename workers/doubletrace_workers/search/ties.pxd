cimport cython

from doubletrace_workers.search.memory cimport Block
from doubletrace_workers.search.strands cimport Strands
from doubletrace_workers.search.structs cimport Tie

@cython.final
cdef class Ties:
    cdef list memory
    cdef Strands strands
    cdef int order                 # |Aut(G)|
    cdef const unsigned char* group

    # The automorphisms that take dart d to the first dart: rooting[rooted[d]:rooted[d + 1]].
    cdef int* rooting
    cdef int* rooted

    # After t steps the forward ties are forward[begin[t]:end[t]], by increasing start.
    cdef Block arena
    cdef Tie* forward
    cdef int* begin
    cdef int* end

    # A backward tie has read all the way to walk[0], so nothing but the tail can break it.
    cdef Tie* backward             # after t steps: backward[:backward_end[t]], by increasing start
    cdef int* backward_end

    cdef inline const unsigned char* permutation(self, int automorphism) noexcept nogil
    cdef int prune(self, int dart) except -1 nogil
    cdef int count(self) noexcept nogil
    cdef int longest_forward(self) noexcept nogil
    cdef int longest_backward(self) noexcept nogil
    cdef int stabiliser(self, const unsigned char* trace) noexcept nogil
    cdef int fixing(self, const unsigned char* trace, int start, int way) noexcept nogil
    cdef int compare(self, const unsigned char* trace, Tie image, int way, int j) noexcept nogil
    cdef bytes dump(self)
    cdef int load(self, bytes dumped) except -1
