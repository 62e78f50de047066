"""Step 1: read a graph, number its vertices and find its symmetry."""
