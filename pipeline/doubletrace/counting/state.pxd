from libc.stdint cimport uint64_t

# What an end is. The kinds below PAIRED stand alone.
cpdef enum:
    GONE = 0  # already joined to another end
    TIP = 1  # the growing end of an unfinished cycle of the vertex figure
    START = 2  # the other end of that cycle
    MIRROR = 3  # where a reflection turns the circuit back on itself
    SINGLE = 4  # SINGLE + v: at vertex v, of an edge whose two copies the symmetry exchanges
    PAIRED = 260  # PAIRED + v: at vertex v, with the edge's other copy at `end ^ 1`
    KINDS = 516

cdef struct End:
    int kind
    int mate  # the other end of its strand
    int voltage  # the strand leads to this power of the symmetry applied to `mate`
    int arrives  # whether the circuit comes to the vertex by this end; 0 if any direction will do
    int seen  # scratch for Spelling.write

# The unfinished cycle of a vertex figure.
# `length` is the number of edges so far, counting a paired node twice. It stops growing once
# it is too long to be forbidden, so that more states merge.
cdef struct Figure:
    int tip
    int start
    int length

cdef struct Word:
    int first
    int length

cdef class Spelling:
    cdef readonly int key_words, most_nodes, modulus
    cdef int header_bits, letter_bits, code_shift, antiparallel
    cdef bint directed, has_paths
    cdef int[KINDS] code, kind_of, step, keeps_direction
    cdef int* letters
    cdef int* trial
    cdef int* ranks
    cdef int* exits
    cdef Word* words

    cdef void write(self, End* ends, int count, int header, uint64_t* key) noexcept nogil
    cdef int read(self, uint64_t* key, End* ends, int* header) noexcept nogil
    cdef int _path(self, End* ends, int first, int* out) noexcept nogil
    cdef int _cycle(self, End* ends, int first, int* out) noexcept nogil
    cdef int _spell(self, End* ends, int first, int* out) noexcept nogil
    cdef void _file(self, int words, int first, int length) noexcept nogil
