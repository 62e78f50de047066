"""What one count may spend, how far it has got, and the refusal when it needs more."""

import math
import time
from collections.abc import Callable

from doubletrace.counting.order import Cut
from doubletrace.errors import InputError

GB = 10**9
DEFAULT_MEMORY = 4 * GB
TRIAL_MEMORY = 4 * 10**6  # the forecast can be far too high, so any graph is tried this far
BYTES_PER_STATE = 16  # per forecast state; see docs/counting.md
WORK_PER_SECOND = 3e8  # more than any machine does, so that only hopeless counts end early
SHARE_OF_MACHINE = 0.8  # of the memory that is free


class TooLarge(InputError):
    """A count that needs more memory than it may have."""

    def __init__(self, name: str, reason: str = "", advice: str = "") -> None:
        super().__init__(f"{name} cannot be counted: {reason}. {advice}" if reason else name)
        self.reason = reason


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
        self.work, self.done = 1.0, 0.0
        self.on_trial = True

    def expect(self, cuts: list[Cut], other_work: float) -> None:
        """Take the forecast: the cuts for the identity, and the work of the other lifts."""
        self.cuts, self.work = cuts, sum(cut.work for cut in cuts) + other_work

    def tick(self) -> None:
        if time.monotonic() > self.deadline:
            raise OutOfTime

    def working(self, work: float) -> None:
        """Report this much work beyond what is finished."""
        self.tick()
        if self.progress:
            self.progress(min(1.0, (self.done + work) / self.work))

    def finished(self, work: float) -> None:
        self.done += work

    def room(self, source: int, target: int) -> int:
        """The bytes that the target table may take, given the bytes of both tables now."""
        if self.on_trial and source + target > TRIAL_MEMORY:
            self.on_trial = False
            if self.work / WORK_PER_SECOND > self.deadline - time.monotonic():
                raise OutOfTime
            if self._forecast() > self.asked:
                raise self._refusal(f"about {size_text(self._forecast())}")
            self.memory = min(self.asked, int(SHARE_OF_MACHINE * _free_memory()))
            if self._forecast() > self.memory:
                raise self._refusal(f"about {size_text(self._forecast())}")
        return max(0, min(self.memory, 1 << 62) - source)

    def exhausted(self) -> TooLarge:
        return self._refusal("more memory than it may have")

    def _forecast(self) -> float:
        return BYTES_PER_STATE * max(cut.states for cut in self.cuts)

    def _refusal(self, need: str) -> TooLarge:
        worst = max(self.cuts, key=lambda cut: cut.states)
        cause = "it is too wide"
        cut = f"the best vertex order found cuts {worst.edges} edges"
        if worst.crowd > 6:
            cause, cut = "a degree is too high", f"{cut}, {worst.crowd} of them at one vertex"
        advice = f"The limit is {size_text(self.asked)}; raise it with --memory (memory_limit)."
        if self.memory < self.asked:
            advice = f"The limit is {size_text(self.memory)}, all that this machine can spare."
        return TooLarge(self.name, f"{cause} ({cut}) and needs {need}", advice)


def size_text(size: float) -> str:
    """A number of bytes, for people.

    >>> size_text(4e9), size_text(1_234_567), size_text(3e20)
    ('4 GB', '1.23 MB', '10^20 bytes')
    """
    for power, unit in enumerate(["bytes", "kB", "MB", "GB", "TB", "PB"]):
        if size < 999.5 * 1000**power:
            return f"{size / 1000**power:.3g} {unit}"
    return f"10^{round(math.log10(size))} bytes"


def _free_memory() -> int:
    """The bytes that this process can still take, within the limit of its container or job."""
    import psutil
    from distributed.system import memory_limit

    own = psutil.Process().memory_info().rss
    return max(0, min(psutil.virtual_memory().available, memory_limit() - own))
