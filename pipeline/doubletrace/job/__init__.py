"""Step 2: a graph with a kind and a direction, and what is known before any search."""
