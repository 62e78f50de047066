"""What a Dask worker runs: the compiled search and the task function. Not a public interface."""

__version__ = "1.0.0"
__all__: list[str] = []
