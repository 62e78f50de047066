# Join strands, and lay their letters as the automaton reads them. Inline, for every endgame.

from doubletrace_workers.search.structs cimport DEAD, Draft, End, State, Tip

cdef inline bint join(End* a, End* b) noexcept nogil:
    """Whether it closes a strand. The two ends keep their `far`, for `unjoin`."""
    cdef End* far_a = a.far
    cdef End* far_b = b.far
    a.onward, b.onward = b.across, a.across
    far_a.far, far_b.far = far_b, far_a
    return far_a == b

cdef inline void unjoin(End* a, End* b) noexcept nogil:
    a.far.far, b.far.far = a, b
    a.onward = b.onward = NULL

cdef inline bint follow(Draft* draft, Tip* head, End* out) noexcept nogil:
    """Move the head along the strand that leaves by `out`. False at a forbidden factor."""
    cdef State* table = draft.table
    cdef End* end = out.across
    while True:
        head.state = table[head.state + end.column]
        head.deepest = max(head.deepest, head.state)
        head.parity ^= end.parity
        head.letter += 1
        head.letter[0] = end.letter
        if end.onward == NULL:
            head.end = end
            return head.state != DEAD
        end = end.onward

cdef inline bint extend_tail(Draft* draft, End* out) noexcept nogil:
    """The same for the tail, which moves against the direction of the trace."""
    cdef State* table = draft.table
    cdef Tip tail = draft.tail
    cdef State* column = draft.columns + (tail.letter - draft.trace)
    cdef End* end = out.across
    while end != NULL:
        tail.state = table[tail.state + end.column]
        tail.deepest = max(tail.deepest, tail.state)
        tail.parity ^= end.back_parity
        tail.letter -= 1
        tail.letter[0] = end.letter
        column -= 1
        column[0] = end.back_column
        tail.end, end = end, end.onward
    draft.tail = tail
    return tail.state != DEAD

cdef inline bint meet(Draft* draft, Tip* head, End* out, int shared) noexcept nogil:
    """Lay the last strand, which ends in `shared` letters of the tail, and read across the seam."""
    follow(draft, head, out)
    cdef State* column = draft.columns + (head.letter - draft.trace)
    cdef State* deeper = draft.deeper_than + shared
    # A state that has matched nothing before the tail can find only what the tail has found.
    while head.state >= deeper[0]:
        head.state = draft.table[head.state + column[0]]
        head.deepest = max(head.deepest, head.state)
        column += 1
        deeper += 1
    return head.state != DEAD
