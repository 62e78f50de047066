# The small C types of the search.

cdef extern from *:
    const unsigned long long FIRST_COPIES "0x5555555555555555ULL"  # the even bits
    size_t lowest_bit "__builtin_ctzll" (unsigned long long) noexcept nogil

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

cdef struct Vertex

# An end of a piece of strand, in an endgame. Passing the piece to this end is one step.
cdef struct End:
    End* onward                # joined: the end at which the next piece comes out; open: NULL
    End* across                # the other end of the same piece
    End* far                   # open: the other end of its strand
    Bits parity                # the bit of the step's edge, for one of the edge's two directions
    Bits back_parity           # the same for the reverse step
    State column               # the automaton's column for the step
    State back_column
    unsigned char letter       # the vertex that the step reaches
    End* twin                  # the other end on the same dart

    # For Corners.
    End* facing                # of the two ends on the reverse dart, that with the smaller letter

    # For Visits.
    Vertex* vertex
    Bits bit                   # this end among those of its vertex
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

# The trace that an endgame is laying from both sides, with a gap between head and tail.
cdef struct Draft:
    unsigned char* trace
    State* columns             # place in the tail, or past it -> the column of the next step
    Tip tail
    State* table               # the automaton, as in Factors
    State* deeper_than
