"""File formats: one module each. `detect` picks the one that fits the content."""
