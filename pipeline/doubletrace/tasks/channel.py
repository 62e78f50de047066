"""Send tasks through a Dask client, and receive their outcomes in any order."""

import asyncio
import concurrent.futures
import queue
import time
from collections import deque
from contextlib import suppress
from typing import Any

from distributed import Client, Future, KilledWorker

from doubletrace.errors import DoubletraceError
from doubletrace.tasks.backlog import Bundle
from doubletrace_workers.task import Outcome, Task, run_task

MOST_FETCHED = 16  # results on their way to the driver; the others wait on their workers
LOST = "The connection to the Dask scheduler was lost, or it cancelled the run's tasks."


class Channel:
    def __init__(self, client: Client) -> None:
        self._client = client
        self._sent: dict[Any, tuple[Future, Bundle]] = {}
        self._done: deque[Any] = deque()
        self._fetching: dict[Any, concurrent.futures.Future[list[Outcome]]] = {}
        self._events: queue.SimpleQueue[Any] = queue.SimpleQueue()  # a key: done, then fetched

    def __len__(self) -> int:
        return len(self._sent)

    def slots(self) -> int:
        """How many tasks the workers can run at once."""
        try:
            return sum(self._client.nthreads().values())
        except Exception:  # Dask reports a lost scheduler in many ways
            raise DoubletraceError(LOST) from None

    def send(self, task: Task, bundle: Bundle) -> None:
        try:
            future = self._client.submit(run_task, task, pure=False)
        except Exception:
            if self._client.status == "running":
                raise
            raise DoubletraceError(LOST) from None
        self._sent[future.key] = future, bundle
        future.add_done_callback(lambda done: self._events.put(done.key))

    def receive(self, seconds: float) -> list[tuple[Bundle, list[Outcome]]]:
        """The bundles that are back, after at most this wait for the first.

        A bundle has no outcomes if workers kept dying under it.
        """
        deadline = time.monotonic() + seconds
        back: list[tuple[Bundle, list[Outcome]]] = []
        while len(back) < MOST_FETCHED:
            while self._done and len(self._fetching) < MOST_FETCHED:
                self._fetch(self._done.popleft())
            try:
                key = self._events.get(timeout=0 if back else max(0, deadline - time.monotonic()))
            except queue.Empty:
                break
            if key in self._fetching:
                future, bundle = self._sent.pop(key)
                future.release()
                back.append((bundle, _outcomes(self._fetching.pop(key))))
            else:
                self._done.append(key)
        return back

    def _fetch(self, key: Any) -> None:
        # On Dask's own loop: if the result dies with its worker, the driver must not wait for it.
        async def gather(future: Future) -> list[Outcome]:
            return await self._client.gather(future, asynchronous=True)

        if self._client.status != "running":
            raise DoubletraceError(LOST)
        loop = self._client.loop.asyncio_loop  # type: ignore[union-attr]
        self._fetching[key] = asyncio.run_coroutine_threadsafe(gather(self._sent[key][0]), loop)
        self._fetching[key].add_done_callback(lambda _: self._events.put(key))

    def close(self) -> None:
        """Withdraw what is still out."""
        for fetching in self._fetching.values():
            fetching.cancel()
        for future, _ in self._sent.values():
            with suppress(Exception):
                future.release()


def _outcomes(fetched: concurrent.futures.Future[list[Outcome]]) -> list[Outcome]:
    try:
        return fetched.result()
    except KilledWorker:
        return []
    except (concurrent.futures.CancelledError, asyncio.CancelledError, OSError):
        raise DoubletraceError(LOST) from None
    except MemoryError:
        raise DoubletraceError("A worker ran out of memory. Give the workers more.") from None
    except Exception as error:
        cause = str(error.__cause__ or error).strip().splitlines()[-1:]
        raise DoubletraceError(
            f"A task failed ({type(error).__name__}: {''.join(cause)}). Check that the scheduler "
            "and every worker have the same version of doubletrace as this command."
        ) from None
