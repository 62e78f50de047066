cimport cython

from doubletrace_workers.search.memory cimport Block

@cython.final
cdef class Found:
    cdef size_t length
    cdef unsigned long long gamma        # |Γ|
    cdef bint keep                       # whether traces are kept, or only counted

    cdef size_t classes                  # since the last `take`
    cdef unsigned long long shortfall    # classes * |Γ| - labelled

    cdef size_t room                     # rows that the three columns can hold
    cdef Block traces
    cdef Block antiparallel_edges
    cdef Block stabilisers

    cdef bint add(self, const unsigned char* trace, int antiparallel, int stabiliser) noexcept nogil
    cdef bint make_room(self) noexcept nogil
