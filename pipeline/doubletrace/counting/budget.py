"""What one count may spend, how far it has got, and the refusal when it needs more."""

import math
import time
from collections.abc import Callable

from doubletrace.counting.order import Cut, forecast_bytes
from doubletrace.errors import InputError

GB = 10**9
DEFAULT_MEMORY = 4 * GB
TRIAL_MEMORY = 4 * 10**6  # the forecast can be far too high, so any graph is tried this far
TRIAL_SECONDS = 2  # or for this much processor time
FORECAST_ERROR = 10  # a raised limit is tried unless the machine is this many times too small
WORK_PER_SECOND = 5e7  # more than any machine does, so that only hopeless counts end early
RESERVE = 0.2  # of the memory that was free at the start: left for other programs
HIGH_DEGREE = 8  # from here on, a refusal names the degree


class TooLarge(InputError):
    """A count that needs more memory than it may have."""

    reason = ""  # the message without the graph's name and the advice
    machine_bound = False  # whether the machine set the limit, so that raising it is of no use


class OutOfTime(Exception):
    """A count that will not end by its deadline."""


class Budget:
    def __init__(
        self,
        name: str,
        memory: int,
        seconds: float = math.inf,
        progress: Callable[[float], None] | None = None,
    ) -> None:
        self.name, self.progress = name, progress
        self.asked = self.memory = memory
        self.deadline = time.monotonic() + seconds
        self.cuts: list[Cut] = []
        self.done, self.share_per_work = 0.0, 0.0
        self.reserve: int | None = None  # None until the trial is over
        self.trial_ends, self.next_look = math.inf, 0.0

    def expect(self, cuts: list[Cut]) -> None:
        """Take the cuts for the identity as the forecast for the whole count."""
        self.cuts, self.trial_ends = cuts, time.thread_time() + TRIAL_SECONDS

    def begin(self, cuts: list[Cut], share: float) -> None:
        """Start on a lift that makes up this share of the count."""
        self.share_per_work = share / sum(cut.work for cut in cuts)

    def tick(self) -> None:
        if time.monotonic() > self.deadline:
            raise OutOfTime

    def working(self, work: float) -> None:
        """Report this much work beyond what is finished."""
        self.tick()
        self.report(self.done + work * self.share_per_work)

    def finished(self, work: float) -> None:
        self.done += work * self.share_per_work

    def report(self, share: float) -> None:
        if self.progress:
            self.progress(min(1.0, share))

    def room(self, source: int, target: int) -> int:
        """The bytes that the target table may take, given the bytes of both tables now."""
        held = source + target
        if self.reserve is None and (held > TRIAL_MEMORY or time.thread_time() > self.trial_ends):
            self.reserve = self._end_trial()
        if self.reserve is not None and time.monotonic() > self.next_look:
            # Look again and again, as other programs may be growing too.
            self.memory = min(self.asked, max(0, held + free_memory() - self.reserve))
            self.next_look = time.monotonic() + 0.5
        return max(0, self.memory - source)

    def exhausted(self) -> TooLarge:
        return self._refusal("more memory than it may have")

    def _end_trial(self) -> int:
        """Give up if the forecast is too high. Return the bytes to leave free."""
        if sum(cut.work for cut in self.cuts) / WORK_PER_SECOND > self.deadline - time.monotonic():
            raise OutOfTime
        forecast = forecast_bytes(self.cuts)
        if forecast <= self.asked:
            free = free_memory()
            self.memory = min(self.asked, int((1 - RESERVE) * free))
            if forecast <= FORECAST_ERROR * self.memory:
                return int(RESERVE * free)
        if forecast >= 10**15:
            raise self._refusal("more memory than any machine has")
        raise self._refusal(f"about {size_text(float(f'{forecast:.2g}'))}")

    def _refusal(self, need: str) -> TooLarge:
        degree = max(cut.degree for cut in self.cuts)
        edges = max(cut.edges for cut in self.cuts)
        cause = f"a degree of {degree} is too high" if degree >= HIGH_DEGREE else "it is too wide"
        reason = f"{cause}: the best vertex order found cuts {edges} edges, and it needs {need}"
        advice = f"{size_text(self.asked)}; raise it with --memory (in Python, memory_limit)"
        if self.memory < self.asked:
            advice = f"{size_text(self.memory)}, all that this machine can spare"
        error = TooLarge(f"{self.name} cannot be counted, as {reason}. The limit is {advice}.")
        error.reason, error.machine_bound = reason, self.memory < self.asked
        return error


def size_text(size: float) -> str:
    """A number of bytes, for people.

    >>> size_text(4e9), size_text(1_234_567), size_text(3e18)
    ('4 GB', '1.23 MB', '3,000 PB')
    """
    for power, unit in enumerate(["bytes", "kB", "MB", "GB", "TB"]):
        if size < 999.5 * 1000**power:
            return f"{size / 1000**power:.3g} {unit}"
    return f"{size / 10**15:,.0f} PB"


def free_memory() -> int:
    """The bytes that this process can still take, within the limit of its container or job."""
    import psutil
    from distributed.system import memory_limit

    own = psutil.Process().memory_info().rss
    return max(0, min(psutil.virtual_memory().available, memory_limit() - own))
