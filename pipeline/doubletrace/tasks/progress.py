"""Tell the user how far a run is: a bar on a terminal, lines in a log, and status.json."""

import logging
import sys
import time
from collections import deque
from contextlib import suppress
from typing import Any

from doubletrace.prefixes.estimate import Estimate
from doubletrace.results.directory import RunDirectory
from doubletrace.results.pulse import Pulse
from doubletrace.words import duration

log = logging.getLogger(__name__)

WINDOW = 300  # seconds over which the rate is taken


class Progress:
    def __init__(self, run: RunDirectory, expected: dict[str, Estimate]) -> None:
        self.run, self.expected = run, expected
        self.began = time.monotonic()
        self.history: deque[tuple[float, float, int]] = deque()  # time, share, traces
        self.next_line, self.next_pulse = self.began + 5, 0.0
        self.bar: Any = None

    def __enter__(self) -> "Progress":
        if sys.stderr.isatty() and log.isEnabledFor(logging.INFO):
            from rich import console, progress

            self.bar = progress.Progress(
                progress.BarColumn(bar_width=24),
                progress.TextColumn("{task.description}"),
                console=console.Console(stderr=True),
                transient=True,
                redirect_stdout=False,
                refresh_per_second=4,
            )
            self.bar.add_task("starting", total=1)
            self.bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self.bar:
            with suppress(OSError):  # the terminal may be gone
                self.bar.stop()
        self._pulse(0).write(self.run.path)

    def update(self, slots: int) -> None:
        now, pulse = time.monotonic(), self._pulse(slots)
        if now >= self.next_pulse:
            pulse.write(self.run.path)
            self.next_pulse = now + 1
        left = "unknown" if pulse.seconds_left is None else duration(pulse.seconds_left)
        text = f"{pulse.percent} done, {self.history[-1][2]:,} traces, time left {left}"
        if self.bar:
            self.bar.update(self.bar.task_ids[0], completed=pulse.share, description=text)
        elif now >= self.next_line:
            log.info(f"{time.strftime('%H:%M:%S')} {text}, {slots} workers")
            self.next_line = now + min(max(10, (now - self.began) / 4), 600)

    def _pulse(self, slots: int) -> Pulse:
        now, share = time.monotonic(), self._share()
        traces = sum(ledger.classes for ledger in self.run.ledgers.values())
        if not slots:
            self.history.clear()
        self.history.append((now, share, traces))
        while len(self.history) > 2 and self.history[1][0] < now - WINDOW:
            self.history.popleft()
        then, old_share, old_traces = self.history[0]
        if share <= old_share:
            return Pulse(share, slots)
        seconds_left = (1 - share) * (now - then) / (share - old_share)
        return Pulse(share, slots, (traces - old_traces) / (now - then), seconds_left)

    def _share(self) -> float:
        """Each job's traces over those expected, weighted by its expected time."""
        done = total = 0.0
        for name, ledger in self.run.ledgers.items():
            expected = self.expected.get(name)
            weight = 1e-3 + (expected.cpu_seconds if expected else ledger.cpu_seconds)
            total += weight
            if ledger.complete or not expected:
                done += weight
            elif expected.classes:
                done += weight * min(ledger.classes / expected.classes, 0.999)
        return done / total
