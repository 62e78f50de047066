"""Make a queue's Dask worker exit at once. It holds nothing worth saving, and Dask's own shutdown
can hang when a signal and the loss of the scheduler coincide.
"""

import os
import signal
from typing import Any


def dask_setup(worker: Any) -> None:
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


def dask_teardown(worker: Any) -> None:
    os._exit(0)
