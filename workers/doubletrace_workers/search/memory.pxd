cimport cython

@cython.final
cdef class Block:
    cdef void* data
    cdef size_t size

    cdef bint grow(self, size_t size) noexcept nogil
    cdef void* reserve(self, size_t size) except NULL nogil

cdef void* zeros(list owner, size_t count, size_t each) except NULL
cdef int* ints(list owner, size_t count) except NULL
