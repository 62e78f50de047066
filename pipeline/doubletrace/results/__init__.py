"""Step 5: the run directory, and the ways to read and verify it."""
