"""A whole run: look at the directory, estimate, get workers, drive them, and store."""

import errno
import logging
import shutil
from dataclasses import dataclass
from pathlib import Path

from doubletrace.errors import Disputed, DoubletraceError, InputError
from doubletrace.job.existence import exists
from doubletrace.job.model import Job
from doubletrace.prefixes.estimate import BEYOND_MEASURING, Estimate, estimates
from doubletrace.results import lock
from doubletrace.results.directory import RunDirectory
from doubletrace.results.ledger import Ledger, Record
from doubletrace.results.plan import Plan
from doubletrace.results.store import Store, check_target, open_store
from doubletrace.tasks.backlog import open_jobs
from doubletrace.tasks.progress import Progress
from doubletrace.tasks.workers import Workers
from doubletrace.words import amount, duration, space
from doubletrace_workers.problem import FIRST, LAST

log = logging.getLogger(__name__)

HOPELESS_SECONDS = 30 * 86_400  # on the clock
UNKNOWN_SLOTS = 1000  # a scheduler of the user's gets the benefit of the doubt
MOST_NOTES = 10


@dataclass(frozen=True)
class Options:
    """What may differ between two drivers of one run."""

    workers: Workers
    depth: int | None = None
    limit: int | None = None
    force: bool = False


@dataclass(frozen=True)
class Forecast:
    empty: dict[str, str]  # the jobs that have no trace by a theorem, and why
    expected: dict[str, Estimate]  # the other open jobs


def launch(plan: Plan, out: Path, options: Options) -> RunDirectory:
    """Create or continue the run in `out`, until each job is complete or at the limit."""
    ahead = forecast(plan, out, options)
    try:
        with open_store(out, plan) as store:
            _record_empty_jobs(store, ahead.empty)
            if left := open_jobs(store.run, options.limit):
                repaired = [job for job in left if job.name not in ahead.expected]
                expected = ahead.expected | estimates(repaired, plan.traces, options.limit)
                _drive(store, expected, options)
    except OSError as error:
        fix = "Free some space." if error.errno in (errno.ENOSPC, errno.EDQUOT) else "Mend that."
        raise DoubletraceError(
            f"Cannot write {error.filename or f'to {out}'}: {error.strerror or error}. {fix}"
        ) from None
    for name, ledger in store.run.ledgers.items():
        if ledger.dispute:
            raise Disputed(f"{name}: {ledger.dispute}")
    return store.run


def forecast(plan: Plan, out: Path, options: Options) -> Forecast:
    """Say what the run will take, and refuse it if it cannot be done. Writes nothing."""
    earlier = check_target(out, plan)
    if earlier and (driver := lock.holder(out)):
        raise lock.in_use(out, driver)
    jobs = open_jobs(earlier, options.limit) if earlier else list(plan.jobs)
    ledgers = earlier.ledgers if earlier else {job.name: Ledger() for job in jobs}
    notes = [job.rules.convention_note(job.graph.name, min(job.graph.degrees)) for job in jobs]
    _say([note for note in dict.fromkeys(notes) if note], logging.WARNING)
    verdicts = {job.name: exists(job.graph, job.rules) for job in jobs}
    empty = {name: why for name, (verdict, why) in verdicts.items() if verdict is False}
    _say([f"{name} has no trace: {why}." for name, why in empty.items()], logging.INFO)
    jobs = [job for job in jobs if job.name not in empty]
    if earlier and (jobs or empty):
        stored = sum(ledger.classes for ledger in ledgers.values())
        log.info(f"Continuing {out}, which has {stored:,} traces so far.")
    expected = estimates(jobs, plan.traces, options.limit)
    if any(estimate.measured for estimate in expected.values()):
        log.info(f"Estimate: {_summary(list(expected.values()), plan.traces)}.")
    # A job that is under way with no limit was accepted before, and an estimate must not strand it.
    new = [job for job in jobs if all(r.under_limit for r in ledgers[job.name].records)]
    if new and not options.force:
        _refuse_if_hopeless(new, expected, plan.traces, out, options.workers)
    return Forecast(empty, expected)


def _say(notes: list[str], level: int) -> None:
    for note in notes[:MOST_NOTES]:
        log.log(level, note)
    if len(notes) > MOST_NOTES:
        log.log(level, f"... and {len(notes) - MOST_NOTES:,} more like that")


def _summary(parts: list[Estimate], traces: bool) -> str:
    classes, seconds, size = map(sum, zip(*(part[:3] for part in parts), strict=True))
    if all(part.exact is not None for part in parts):
        number = f"{sum(part.exact or 0 for part in parts):,}"
    else:
        number = ("over " if classes >= 2**BEYOND_MEASURING else "about ") + amount(classes)
    disk = f", {space(size)} of disk" if traces else ""
    return f"{number} traces, {duration(seconds)} of CPU time{disk}"


def _refuse_if_hopeless(
    jobs: list[Job], expected: dict[str, Estimate], traces: bool, out: Path, workers: Workers
) -> None:
    slots = workers.slots or UNKNOWN_SLOTS
    seconds = sum(expected[job.name].cpu_seconds for job in jobs) / slots
    size = sum(expected[job.name].bytes for job in jobs)
    free = shutil.disk_usage(next(p for p in (out, *out.absolute().parents) if p.exists())).free
    if seconds > HOPELESS_SECONDS:
        trouble, more = f"would take {duration(seconds)} on {slots:,} workers", "more workers"
    elif size > max(free, 1e8):
        trouble, more = f"needs {space(size)} of disk, and {space(free)} is free", "--no-traces"
    else:
        return
    worst = max(jobs, key=lambda job: expected[job.name].cpu_seconds)
    raise InputError(
        f"This run {trouble}: {worst.name} has {_summary([expected[worst.name]], traces)}. "
        "Try 'doubletrace count' for the exact number without listing, --limit N for the first "
        f"N traces, {more}, or --force to run it anyway."
    )


def _record_empty_jobs(store: Store, empty: dict[str, str]) -> None:
    names = [name for name in empty if not store.run.ledgers[name].complete]
    if names:
        store.commit([(Record(name, FIRST, LAST), None) for name in names])


def _drive(store: Store, expected: dict[str, Estimate], options: Options) -> None:
    from doubletrace.tasks.driver import Driver  # Dask is slow to import, and not always needed

    out = store.run.path
    try:
        with options.workers.connect(out) as client, Progress(store.run, expected) as progress:
            driver = Driver(client, store, progress, options.workers.hint(out))
            driver.run(options.depth, options.limit)
    finally:
        for name, estimate in expected.items():
            ledger = store.run.ledgers[name]
            if ledger.complete and estimate.exact is not None and estimate.exact != ledger.classes:
                store.dispute(name, estimate.exact)
