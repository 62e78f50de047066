"""Step 3: cut a job's search into canonical prefixes, and estimate its size."""
