# The small C types of the search.

cdef extern from *:
    const unsigned long long FIRST_COPIES "0x5555555555555555ULL"  # the even bits
    int lowest_bit "__builtin_ctzll" (unsigned long long) noexcept nogil

cdef enum:
    OPEN = -1                  # the partner of an end that is not joined yet
    DEAD = 0                   # the state of the automaton after a forbidden factor

cdef enum:
    ANY, PARALLEL, ANTIPARALLEL

ctypedef unsigned long long Bits
ctypedef unsigned int State

cdef inline int count_bits(Bits x) noexcept nogil:  # portable builds have no instruction for it
    x -= x >> 1 & 0x5555555555555555ULL
    x = (x & 0x3333333333333333ULL) + (x >> 2 & 0x3333333333333333ULL)
    return ((x + (x >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL >> 56

cdef struct Change:            # one entry of an undo trail
    int* place
    int before

cdef struct Tie:               # an element of Γ whose image of the walk equals it so far
    int automorphism           # its row in the group
    int start                  # the place in the walk where the image begins

cdef struct Factor:
    unsigned char* letters
    int length
    bint forbidden             # else it only ties with the opening

cdef struct Vertex             # the endgame's view of the graph

cdef struct End:
    End* onward                # arriving here, a forced join leads on to this end; or NULL
    End* across                # the other end of the same copy of the edge
    End* far                   # the other end of its strand, unless that strand is the walk
    Vertex* vertex
    Bits bit                   # this end among those of its vertex
    Bits parity                # its edge's bit, at one of the edge's two vertices only
    State column               # the automaton's column for the step that arrives here
    unsigned char letter       # the number of its vertex
    End* figure                # the dart's first end, which keeps the next two fields
    End* mate                  # as in Strands
    int span

cdef struct Vertex:
    End* ends
    Bits open                  # its ends that are not joined
    Bits exits                 # its ends by which the direction lets the walk leave
    int visits_left
    int unclosed               # as in Strands

# A place in the trace, reached from its start or from its finish.
cdef struct Tip:
    End* end                   # the open end by which it was reached
    unsigned char* letter      # its place in `trace`
    State state                # the automaton, having read up to here
    State deepest              # the deepest state on the way
    Bits parity                # edges passed an odd number of times in one chosen direction
