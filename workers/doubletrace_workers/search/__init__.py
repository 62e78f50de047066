"""The compiled branch-and-bound. docs/search.md explains why each pruning rule is sound.

engine    walks the search tree in lexicographic order, and can stop anywhere
strands   which steps are feasible, with look-ahead
ties      the pruned automorphism set: which steps keep a prefix canonical
factors   the same test as an automaton, for the many walks that share one opening
endgame   finishes a small subtree fast, with that automaton; `draft` lays its letters
visits    the endgame for any graph
corners   the endgame for cubic graphs
rotations the endgame for antiparallel traces of cubic graphs
found     collects the traces
memory    owns the C arrays
"""
