cimport cython

from doubletrace_workers.search.structs cimport Change

@cython.final
cdef class Strands:
    cdef list memory

    # The graph. Darts are numbered in lexicographic order of (source, target).
    cdef int n
    cdef int length            # 2m: the number of darts, and of steps in a trace
    cdef int most_degree
    cdef int* first            # vertex -> its first dart; first[n] is length
    cdef int* source           # dart -> vertex
    cdef int* target           # dart -> vertex
    cdef int* reverse          # dart -> dart
    cdef int* dart_of          # u * n + v -> dart

    # The rules.
    cdef int forbidden_order
    cdef int direction
    cdef bint strong           # the kind allows no repetition at any degree in this graph
    cdef int* visit_freedom    # dart first[v] + i -> 256 log2(choices) with i + 1 visits left

    # The walk so far.
    cdef int steps             # walk[0..steps] is laid
    cdef unsigned char* walk
    cdef int head              # the end by which the walk came into walk[steps]
    cdef int* walked           # dart -> how often
    cdef int unfinished        # edges not yet walked twice
    cdef int freedom           # the sum of visit_freedom over the visits left

    # The joins, walked or forced.
    cdef int* partner          # end -> the end joined to it, or OPEN
    cdef int* far              # open end -> the other end of its strand
    cdef int* visits_left      # vertex -> joins still to make there
    cdef int joins_left

    # The vertex figures, as paths of darts out of the vertex.
    cdef int* mate             # dart at the end of a path -> the dart at its other end
    cdef int* span             # dart at the end of a path -> the darts on that path
    cdef int* unclosed         # vertex -> its darts that are in no cycle yet

    cdef Change* trail         # every change above, oldest first, for `retreat`
    cdef int changes
    cdef int* changes_before   # step -> the length of the trail before it
    cdef int* queue            # scratch for `connected`
    cdef unsigned char* seen

    cdef int across(self, int end) noexcept nogil
    cdef void put(self, int* place, int value) noexcept nogil
    cdef int feasible_neighbours(self, int* exits) noexcept nogil
    cdef bint keeps_direction(self, int dart) noexcept nogil
    cdef bint advance(self, int end) noexcept nogil
    cdef void retreat(self) noexcept nogil
    cdef bint join(self, int a, int b) noexcept nogil
    cdef bint join_last_visit(self, int v) noexcept nogil
    cdef int antiparallel_edges(self) noexcept nogil
    cdef bint connected(self) noexcept nogil
