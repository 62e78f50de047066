"""List, count and rank the non-equivalent double traces of a graph.

Only the names in `__all__` are public. Data goes one way through the subpackages:
graph, job, prefixes, tasks, results.
"""

import importlib
from typing import TYPE_CHECKING, Any

from doubletrace.errors import DoubletraceError, InputError
from doubletrace_workers import __version__

__all__ = [
    "DoubletraceError",
    "InputError",
    "Results",
    "__version__",
    "canonical",
    "count",
    "load",
    "read",
    "run",
    "traces",
]

if TYPE_CHECKING:
    from doubletrace.api import canonical, count, load, read, run, traces
    from doubletrace.results.loaded import Results
else:
    # Loaded on first use, so that the command starts quickly.
    def __getattr__(name: str) -> Any:
        if name in __all__:
            return getattr(importlib.import_module("doubletrace.api"), name)
        raise AttributeError(f"module 'doubletrace' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return __all__
