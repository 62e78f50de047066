"""The only writer of a run directory.

A commit has three steps: the part goes to staging/, its record goes to the journal, and then
the part moves to traces/. The journal line is the commit. Whatever step a crash interrupts,
`Store.repair` makes the files agree with the journal again.
"""

import errno
import hashlib
import logging
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from doubletrace.errors import InputError
from doubletrace.results import counts, files, journal, lock
from doubletrace.results.directory import SET_ASIDE, STAGING, TRACES, RunDirectory
from doubletrace.results.ledger import Ledger, Record
from doubletrace.results.plan import PLAN, Plan
from doubletrace_workers.parquet import PartWriter
from doubletrace_workers.problem import FIRST, LAST

log = logging.getLogger(__name__)


def check_target(path: Path, plan: Plan) -> RunDirectory | None:
    """The run that is there already, if any. Refuses a folder that holds anything else."""
    if os.path.lexists(path) and not path.is_dir():
        raise InputError(f"{path} is not a folder. Choose another --out.")
    names = set(os.listdir(path)) if path.is_dir() else set()
    if names <= {lock.LOCK, files.draft_of(path / PLAN).name}:
        return None
    if not Plan.is_in(path):
        raise InputError(f"{path} holds other files, and is left as it is. Choose another --out.")
    run = RunDirectory(path)
    if difference := run.plan.difference(plan):
        raise InputError(
            f"{path} holds {difference}. Choose another --out, or continue that run with "
            "'doubletrace resume'."
        )
    return run


@contextmanager
def open_store(path: Path, plan: Plan) -> Iterator["Store"]:
    """Create or continue a run directory that has passed `check_target`."""
    try:
        path.mkdir(parents=True, exist_ok=True)
    except (PermissionError, NotADirectoryError, FileExistsError) as error:
        raise InputError(f"Cannot create {path}: {error.strerror}. Choose another --out.") from None
    with lock.hold(path):
        # Look again: another driver may have come and gone before the lock was ours.
        if not (run := check_target(path, plan)):
            plan.write(path)
        store = Store(run or RunDirectory(path))
        try:
            store.repair()
            yield store
        except BaseException:
            with suppress(OSError):
                counts.write(RunDirectory(path))  # from the disk: memory may be in mid-commit
            raise
        store.write_counts()


class Store:
    def __init__(self, run: RunDirectory) -> None:
        self.run = run

    def commit(self, finished: list[tuple[Record, bytes | None]]) -> None:
        """Store finished intervals, each with its part if it has one."""
        run = self.run
        records = []
        closing = self._closing_empty_jobs([record for record, _ in finished])
        for record, part in finished:
            if record in closing:
                # Readers of traces/<job> need one file to learn the columns from.
                part = PartWriter().finish()
                record = replace(record, sha256=hashlib.sha256(part).hexdigest())
            if part:
                record = replace(record, size=len(part))
                files.write_durably(run.staged_path(record), part)
            records.append(record)
        journal.append(run.path, [("done", record) for record in records])
        for record in records:
            for placed in run.ledgers[record.job].add(record):
                if placed.sha256:
                    _move(run.staged_path(placed), run.part_path(placed))

    def _closing_empty_jobs(self, records: list[Record]) -> set[Record]:
        """Those of the records that will complete a job with no part at all."""
        trial: dict[str, Ledger] = {}
        closing = set()
        for record in records if self.run.plan.traces else ():
            ledger = self.run.ledgers[record.job]
            if ledger.classes == 0:
                if record.job not in trial:
                    trial[record.job] = ledger.copy()
                ledger = trial[record.job]
                ledger.add(record)
                if ledger.complete and not any(each.sha256 for each in ledger.records):
                    closing.add(record)
        return closing

    def write_counts(self) -> None:
        if not counts.is_current(self.run):
            counts.write(self.run)

    def repair(self) -> None:
        """Put misplaced parts back, delete uncommitted ones, and drop the records of lost ones."""
        run = self.run
        journal.trim(run.path)
        parts = {run.part_path(r): r for job in run.ledgers for r in run.parts(job)}
        if sum(record.size for record in parts.values()) > 5e9:
            log.info(f"Checking the {len(parts):,} stored parts.")
        damaged = {path: why for path, record in parts.items() if (why := run.damage(record))}
        found = [*run.path.glob(f"{STAGING}/*.part")]
        for job in run.ledgers:
            found += (run.path / TRACES / job).glob(f"part-{'[0-9]' * 15}.parquet")
        if not counts.is_current(run) or damaged:
            (run.path / counts.COUNTS).unlink(missing_ok=True)  # works even on a full disk

        homes: dict[str | None, list[Path]] = {}
        for path in damaged:
            homes.setdefault(parts[path].sha256, []).append(path)
        unvouched = []
        for stray in set(found) - set(parts):
            if places := homes.get(files.sha256(stray)):
                del damaged[places[-1]]
                _move(stray, places.pop())
            elif stray.parent.name == STAGING:
                stray.unlink()  # a commit that a crash cut short
            else:
                unvouched.append(stray)
        self._set_aside(unvouched)

        for path, why in damaged.items():
            log.warning(f"{why} Its traces will be computed again.")
            record = parts[path]
            path.unlink(missing_ok=True)
            journal.append(run.path, [("drop", record)])
            run.ledgers[record.job].drop(record.low, record.high)
        if run.plan.traces:
            (run.path / STAGING).mkdir(exist_ok=True)
        self.write_counts()

    def _set_aside(self, strays: list[Path]) -> None:
        """No crash leaves such parts. Keep them: the user may have a better copy of the journal."""
        if strays:
            folder = self.run.path / SET_ASIDE / f"{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}"
            for stray in strays:
                _move(stray, folder / stray.parent.name / stray.name)
            log.warning(
                f"{self.run.path / journal.JOURNAL} is damaged: it lacks {len(strays):,} of the "
                f"parts. They are now in {folder}, and their traces will be computed again."
            )

    def dispute(self, job: str, counted: int) -> None:
        """Mark a job, for good, as not matching the independent count."""
        journal.append(self.run.path, [("dispute", Record(job, FIRST, LAST, counted))])
        self.run.ledgers[job].disputed_by = counted


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        os.replace(source, target)
    except OSError as error:
        if error.errno != errno.EXDEV:  # traces/ may be a link to a larger disk
            raise
        files.replace(target, source.read_bytes())
        source.unlink()
