"""doubletrace table"""

import argparse
import logging
from pathlib import Path

from doubletrace.cli.options import add_directory

log = logging.getLogger(__name__)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_directory(parser)
    parser.add_argument("--format", choices=["markdown", "latex", "csv"], default="markdown")
    parser.add_argument("--job", metavar="J", help="only this job")
    parser.add_argument(
        "--by",
        type=lambda word: word.replace("_", "-"),
        choices=["antiparallel-edges", "stabiliser"],
        help="break the classes down by number of antiparallel edges, or by stabiliser order",
    )


def execute(args: argparse.Namespace) -> int:
    from doubletrace.results.directory import RunDirectory
    from doubletrace.results.tables import COLUMNS, breakdown, counts_table

    run = RunDirectory(Path(args.directory))
    jobs = run.plan.jobs if args.job is None else [run.plan.find(args.job)]
    if args.by:
        table = breakdown(run, jobs, args.by.replace("-", "_"))
    else:
        columns = ["job", *COLUMNS, "wall_seconds"] if args.format == "csv" else COLUMNS
        table = counts_table(run, jobs, columns)
        if short := sum(not run.ledgers[job.name].complete for job in jobs):
            log.warning(f"Not complete: {short:,} of {len(jobs):,} jobs. They show counts so far.")
    print(table.text(args.format), end="")
    return 0
