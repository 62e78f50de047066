"""doubletrace run"""

import argparse
import logging
import shlex
from pathlib import Path
from typing import TYPE_CHECKING

from doubletrace.cli import request
from doubletrace.cli.options import at_least
from doubletrace.errors import Disputed, DoubletraceError, InputError
from doubletrace.tasks.signals import stopping

if TYPE_CHECKING:
    from doubletrace.results.plan import Plan
    from doubletrace.tasks.workers import Workers

log = logging.getLogger(__name__)

MOST_WORKERS = 4096


def add_arguments(parser: argparse.ArgumentParser) -> None:
    request.add_what(parser)
    request.add_how(parser)
    add_where(parser)


def add_where(parser: argparse.ArgumentParser) -> None:
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--workers", metavar="N", type=at_least(1), help="cores to use here (default: all)"
    )
    where.add_argument("--scheduler", metavar="ADDRESS", help="join a running Dask scheduler")
    where.add_argument("--cluster", metavar="FILE", help="get workers from a queue")


def execute(args: argparse.Namespace) -> int:
    with stopping():
        workers = choose_workers(args)
        return carry_out(*request.read_request(args), workers, args)


def choose_workers(args: argparse.Namespace) -> "Workers":
    from doubletrace.tasks.workers import Joined, Local

    if args.scheduler is not None:
        return Joined(args.scheduler)
    if args.cluster is not None:
        from doubletrace.tasks.queue.cluster_file import read_cluster
        from doubletrace.tasks.queue.jobs import Queued

        return Queued.checked(read_cluster(Path(args.cluster)))
    if args.workers and args.workers > MOST_WORKERS:
        raise InputError(f"--workers is at most {MOST_WORKERS:,}. Give the number of cores to use.")
    return Local(args.workers)


def carry_out(plan: "Plan", out: Path, workers: "Workers", args: argparse.Namespace) -> int:
    from doubletrace.launch import Options, launch
    from doubletrace.results.tables import counts_table

    try:
        run = launch(plan, out, Options(workers, args.depth, args.limit, args.force))
    except (KeyboardInterrupt, DoubletraceError) as stop:
        if not isinstance(stop, InputError | Disputed) and plan.is_in(out):
            command = shlex.join(["doubletrace", *args.words])
            stop.args = (
                f"{str(stop) or 'Stopped.'} The finished work is kept in {out}. "
                f"To continue, run the same command again: {command}",
            )
        raise
    print(counts_table(run).text("markdown"), end="")
    cut_short = sum(not ledger.complete for ledger in run.ledgers.values())
    if cut_short:
        jobs = "The job is" if len(plan.jobs) == 1 else f"{cut_short:,} of the jobs are"
        log.warning(f"{jobs} not complete: --limit asks for only the first {args.limit:,} traces.")
    log.info(f"The results are in {out}")
    return 0
