"""doubletrace status"""

import argparse
import json
import logging
from pathlib import Path
from typing import Any

from doubletrace.cli.options import add_directory, add_json
from doubletrace.words import amount, duration

log = logging.getLogger(__name__)

MOST_LISTED = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_directory(parser)
    add_json(parser)


def execute(args: argparse.Namespace) -> int:
    from doubletrace.results import lock
    from doubletrace.results.directory import RunDirectory
    from doubletrace.results.plan import Plan
    from doubletrace.results.pulse import Pulse

    path = Path(args.directory)
    # The lock first: once it is free, the journal has the driver's last word.
    driver = lock.holder(path) if Plan.is_in(path) else None
    run = RunDirectory(path)
    if not driver:
        harmed = (run.damage(part, quick=True) for job in run.ledgers for part in run.parts(job))
        if damage := next(filter(None, harmed), None):
            log.warning(f"{damage} 'doubletrace resume' will compute it again.")
    for name, ledger in run.ledgers.items():
        if ledger.dispute:
            log.warning(f"{name}: {ledger.dispute}")
    pulse = Pulse.read(run.path) or Pulse()
    pulse = pulse if driver else Pulse(pulse.share)
    short = {name: ledger for name, ledger in run.ledgers.items() if not ledger.complete}
    limited = bool(short) and all(ledger.limited for ledger in short.values())
    share = None if limited and not driver else min(pulse.share, 0.999) if short else 1.0
    facts: dict[str, Any] = {
        "complete": not short,
        "driver_alive": driver is not None,
        "jobs": len(run.ledgers),
        "jobs_complete": len(run.ledgers) - len(short),
        "share": share,
        "classes": sum(ledger.classes for ledger in run.ledgers.values()),
        "traces_a_second": pulse.traces_a_second,
        "seconds_left": pulse.seconds_left,
        "workers": pulse.workers,
    }
    if args.json:
        print(json.dumps(facts))
        return 0

    state = "running" if driver else "stopped at its limit" if limited else "stopped, unfinished"
    lines = {
        "state": state if short else "complete",
        "driver": f"alive ({driver}), {pulse.workers} workers" if driver else "not running",
        "jobs": f"{facts['jobs_complete']:,} of {facts['jobs']:,} complete",
        "done": "unknown" if share is None else Pulse(share).percent,
        "traces": f"{facts['classes']:,}" + " so far" * bool(short),
    }
    if driver:
        rate, left = pulse.traces_a_second, pulse.seconds_left
        lines["rate"] = "unknown" if rate is None else f"{amount(rate)} traces a second"
        lines["time left"] = "unknown" if left is None else duration(left)
    if short:
        lines["open"] = ", ".join(list(short)[:MOST_LISTED]) + ", ..." * (len(short) > MOST_LISTED)
    if short and not driver:
        again = "raise or drop --limit" if limited else "run the same command again"
        lines["next"] = f"{again}, or 'doubletrace resume' this directory"
    for key, value in lines.items():
        print(f"{key + ':':11}{value}")
    return 0
