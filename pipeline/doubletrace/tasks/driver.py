"""Keep the workers busy, and commit what they return."""

import logging
import time
import uuid

from distributed import Client

from doubletrace.errors import DoubletraceError
from doubletrace.prefixes.stretches import Stretch
from doubletrace.results.ledger import Record
from doubletrace.results.store import Store
from doubletrace.tasks.backlog import Backlog, Bundle, open_jobs
from doubletrace.tasks.channel import Channel
from doubletrace.tasks.progress import Progress
from doubletrace.tasks.signals import heed_stop, uninterrupted
from doubletrace_workers import __version__
from doubletrace_workers.task import Outcome, Piece, Task, abandoned

log = logging.getLogger(__name__)

LEAST_NODES = 3_000_000  # about 0.1 s, so that Dask is a small part of a task
MOST_NODES = 400_000_000  # the most that a crash loses for each worker: 10 to 40 s
NODES_A_SECOND = 30_000_000
DRIVER_SECONDS = 0.015  # what a task costs the driver and the scheduler
PATIENCE = 5  # seconds with no worker before the user hears of it
MOST_FAILURES = 50  # in a row


class Driver:
    def __init__(self, client: Client, store: Store, progress: Progress, waiting_hint: str) -> None:
        self.channel, self.store, self.progress = Channel(client), store, progress
        self.waiting_hint = waiting_hint  # where to look when no workers come
        self.id = uuid.uuid4().hex
        self.slots = self.failures = 0
        self.began = self.idle_since = time.monotonic()
        self.next_look = self.next_counts = 0.0
        self.patience = PATIENCE
        self.clocks: dict[str, float] = {}  # job -> when its unrecorded wall time began

    def run(self, depth: int | None, limit: int | None) -> None:
        try:
            while open_jobs(self.store.run, limit):
                self._work_off(Backlog(self.store.run, depth, limit))
        finally:
            abandoned.add(self.id)
            self.channel.close()

    def _work_off(self, backlog: Backlog) -> None:
        finished: list[tuple[Record, bytes | None]] = []
        while True:
            heed_stop()
            self._look_around()
            # Send before committing, so that no worker waits for the disk.
            self._fill(backlog)
            if finished:
                with uninterrupted():
                    self.store.commit(finished)
            if not self.channel:
                return
            # All that has come back shares one commit, and so one wait for the journal.
            back = self.channel.receive(0.25)
            finished = [done for pair in back for done in self._settle(backlog, *pair)]

    def _fill(self, backlog: Backlog) -> None:
        backlog.slots = slots = max(1, self.slots)
        spare = max(1, slots // 4)
        bundles = backlog.deal(max(0, slots + spare - len(self.channel)))
        nodes = self._budget(starving=len(self.channel) + len(bundles) < slots)
        for bundle in bundles:
            pieces = [Piece(s.problem, s.prefixes, s.limit) for s in bundle]
            task = Task(self.id, pieces, self.store.run.plan.traces, nodes, __version__)
            self.channel.send(task, bundle)
            for stretch in bundle:
                self.clocks.setdefault(stretch.job.name, time.monotonic())

    def _budget(self, starving: bool) -> int:
        """Long tasks spare the driver, and short ones come back soon to be split.

        A twentieth of the time so far bounds what the last task can add to the run.
        """
        seconds = self.slots * DRIVER_SECONDS
        if starving or self.failures:
            seconds = len(self.channel) * DRIVER_SECONDS / 2
        elif self.slots:
            seconds = max(seconds, (time.monotonic() - self.began) / 20)
        return min(max(round(seconds * NODES_A_SECOND), LEAST_NODES), MOST_NODES)

    def _settle(
        self, backlog: Backlog, bundle: Bundle, outcomes: list[Outcome]
    ) -> list[tuple[Record, bytes | None]]:
        self.failures = 0 if outcomes else self.failures + 1
        if self.failures > MOST_FAILURES + self.slots:
            raise DoubletraceError(
                "Workers keep dying before they finish any task. Their logs say why; the usual "
                "causes are too little memory and too short a wall time."
            )
        finished, rest = [], []
        for stretch, outcome in zip(bundle, outcomes, strict=False):
            left = stretch.after(outcome)
            high = left.low if left else outcome.cut or stretch.high
            if stretch.low < high:
                finished.append((self._record(stretch, high, outcome), outcome.part))
            rest += [left] if left else []
        backlog.settle(bundle, rest + bundle[len(outcomes) :])
        return finished

    def _record(self, stretch: Stretch, high: bytes, outcome: Outcome) -> Record:
        name, now = stretch.job.name, time.monotonic()
        wall_seconds, self.clocks[name] = now - self.clocks[name], now
        return Record(
            name,
            stretch.low,
            high,
            outcome.classes,
            outcome.labelled,
            round(outcome.cpu_seconds, 6),
            round(wall_seconds, 6),
            sha256=outcome.sha256,
            under_limit=stretch.limit is not None,
            limited=outcome.classes == stretch.limit,
        )

    def _look_around(self) -> None:
        """The chores that are due about once a second."""
        now = time.monotonic()
        if now < self.next_look:
            return
        had, self.slots = self.slots, self.channel.slots()
        if self.slots:
            if not had and self.patience > PATIENCE:
                log.info("Workers have arrived.")
            self.began = self.began if had else now
            self.idle_since, self.patience = now, PATIENCE
        elif now - self.idle_since > self.patience:
            seconds = round(now - self.idle_since)
            log.warning(f"No workers for {seconds} s; still waiting. {self.waiting_hint}")
            self.patience += min(5 * self.patience, 900)
        self.progress.update(self.slots)
        if now > self.next_counts:
            self.store.write_counts()
            self.next_counts = now + max(10, 50 * (time.monotonic() - now))
        self.next_look = now + max(0.5, 20 * (time.monotonic() - now))
