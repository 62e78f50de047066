"""Dask loads this into each worker that comes from a batch queue."""

import os
from typing import Any


def dask_teardown(worker: Any) -> None:
    """Exit at once. A worker holds nothing worth saving, and Dask's own shutdown can hang."""
    os._exit(0)
