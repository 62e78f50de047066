from libc.stdint cimport uint64_t

cdef extern from *:
    void prefetch "__builtin_prefetch"(const void* address) noexcept nogil

cdef struct Shard:
    uint64_t* slots
    size_t capacity
    size_t size

cdef class Table:
    cdef readonly int key_words, limbs
    cdef readonly size_t size, taken, bytes
    cdef readonly bint full, overflowed
    cdef readonly uint64_t low_bits
    cdef public size_t allowance
    cdef int stride, shard_count, reading, waiting
    cdef size_t place
    cdef Shard* shards
    cdef uint64_t* queue
    cdef uint64_t* hashes
    cdef uint64_t* sum

    cdef void add(self, uint64_t* key, uint64_t* weight, int doublings) noexcept nogil
    cdef void flush(self) noexcept nogil
    cdef uint64_t* take(self) noexcept nogil
    cdef uint64_t* _slot(self, Shard* shard, uint64_t* key, uint64_t hashed) noexcept nogil
    cdef bint _grow(self, Shard* shard) noexcept nogil
    cdef void _release(self, Shard* shard) noexcept nogil
