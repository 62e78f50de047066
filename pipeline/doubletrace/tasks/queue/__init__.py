"""Workers, and the driver itself, as jobs of a batch queue."""
