"""Where the tasks run: on this machine's cores, or under a scheduler that is already there."""

import logging
import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from doubletrace.errors import DoubletraceError, InputError
from doubletrace.tasks.signals import closing_calmly, uninterrupted

if TYPE_CHECKING:
    from distributed import Client

# Dask's own chores that a search has no use for, and that cost the driver time.
QUIET_DASK = {
    "distributed.worker.profile.enabled": False,
    "distributed.scheduler.active-memory-manager.start": False,
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    "distributed.admin.large-graph-warning-threshold": "1 GB",
}


@contextmanager
def quiet_dask() -> Iterator[None]:
    """Dask reports every lost connection at length. What matters to the run, the driver says."""
    import dask
    import distributed  # noqa: F401  (importing it sets the levels of its loggers)

    names = ("distributed", "distributed.client", "tornado.application", "asyncio")
    levels = {logger: logger.level for logger in map(logging.getLogger, names)}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        with dask.config.set(QUIET_DASK):
            yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)


class Workers(Protocol):
    @property
    def slots(self) -> int | None:
        """How many there will be, if that is known beforehand."""

    def hint(self, directory: Path) -> str:
        """What to do when none arrive."""

    def connect(self, directory: Path) -> "AbstractContextManager[Client]": ...


@dataclass(frozen=True)
class Local:
    """Threads of this process. The search runs without the GIL, and a kill leaves no orphans."""

    threads: int | None = None

    @property
    def slots(self) -> int:
        from dask.system import CPU_COUNT  # it heeds the CPU affinity and cgroup quota

        return self.threads or CPU_COUNT

    def hint(self, directory: Path) -> str:
        return "Stop this run and start it again."

    @contextmanager
    def connect(self, directory: Path) -> "Iterator[Client]":
        from distributed import Client, Scheduler, SpecCluster, Worker
        from distributed.comm.inproc import global_manager

        # In-process channels need no port that others on the machine could send tasks to.
        # They are named after an IP address, which Dask would look for on the network.
        global_manager._ip = global_manager._ip or "127.0.0.1"
        private = {"protocol": "inproc://", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
        worker = private | {"nthreads": self.slots, "memory_limit": 0}
        with quiet_dask(), closing_calmly() as stack:
            with uninterrupted():
                cluster = SpecCluster(
                    scheduler={"cls": Scheduler, "options": private},
                    workers={0: {"cls": Worker, "options": worker}},
                )
                client = Client(stack.enter_context(cluster), set_as_default=False)
                stack.callback(client.close)
            yield client


@dataclass(frozen=True)
class Joined:
    """The workers of a scheduler that the user started."""

    address: str
    slots = None

    def __post_init__(self) -> None:
        form = r"(?:[a-z]+://)?(?:\[[0-9a-fA-F:]+\]|[\w.-]+):([0-9]{1,5})/?"
        if not (match := re.fullmatch(form, self.address)) or not 0 < int(match[1]) < 65536:
            raise InputError(
                f"'{self.address}' is not the address of a scheduler. Give it as "
                "'dask scheduler' prints it, such as tcp://127.0.0.1:8786."
            )

    def hint(self, directory: Path) -> str:
        return f"Start some with 'dask worker {self.address}'."

    @contextmanager
    def connect(self, directory: Path) -> "Iterator[Client]":
        from distributed import Client

        with quiet_dask():
            try:
                client = Client(self.address.rstrip("/"), timeout=10, set_as_default=False)
            except (OSError, ValueError, TypeError) as error:
                raise DoubletraceError(
                    f"Cannot reach a Dask scheduler at {self.address} ({error}). "
                    "Check the address, and that the scheduler is running."
                ) from None
            try:
                yield client
            finally:
                with uninterrupted(), suppress(Exception):  # the scheduler may be gone
                    client.close(timeout=3)


@dataclass(frozen=True)
class Borrowed:
    """The workers of a client that the caller keeps."""

    client: "Client"
    slots = None

    def hint(self, directory: Path) -> str:
        return "Scale the client's cluster up."

    @contextmanager
    def connect(self, directory: Path) -> "Iterator[Client]":
        yield self.client
