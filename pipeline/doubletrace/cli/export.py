"""`doubletrace export`: print the stored traces of one job."""

import argparse
import logging
import sys
from typing import TYPE_CHECKING

from doubletrace.cli import options

if TYPE_CHECKING:
    from doubletrace.results.stored import StoredJob

log = logging.getLogger(__name__)


def add_selection(parser: argparse.ArgumentParser) -> None:
    """The arguments that choose a job and some of its traces."""
    options.add_directory(parser)
    parser.add_argument("--job", metavar="J", help="which job, if DIR holds several")
    for direction in ("parallel", "antiparallel"):
        parser.add_argument(
            f"--max-{direction}",
            metavar="N",
            type=options.at_least(0),
            help=f"only traces with at most N {direction} edges",
        )
    parser.add_argument(
        "--partial", action="store_true", help="use what an unfinished job has stored so far"
    )


def chosen_job(args: argparse.Namespace) -> "StoredJob":
    from doubletrace.results.stored import open_job

    return open_job(args.directory, args.job)


def explain_nothing(job: "StoredJob", args: argparse.Namespace) -> None:
    limited = (args.max_parallel, args.max_antiparallel) != (None, None)
    within = " within --max-parallel and --max-antiparallel" if limited else ""
    log.warning(f"{job.name} has no stored trace{within}.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_selection(parser)
    parser.add_argument(
        "--format",
        choices=["text", "csv", "segments", "dnaforge"],
        default="text",
        help="vertex labels (default), CSV with the per-trace columns, CoCoPOD segments, "
        "or DNAforge routes",
    )


def execute(args: argparse.Namespace) -> int:
    from doubletrace.design.formats import exported
    from doubletrace.design.selection import selected

    job = chosen_job(args)
    batches = selected(job, args.max_parallel, args.max_antiparallel, args.partial)
    if args.format == "dnaforge" and job.graph.mesh_numbers is None:
        log.warning(
            f"{job.graph.name} was not read from a mesh. The routes number its vertices from 1, "
            "in the order of the labels that 'doubletrace info --json' lists."
        )
    pieces = 0
    for text in exported(job.graph, batches, args.format):
        pieces += 1
        while text:  # an unbuffered standard output may take only a part
            text = text[sys.stdout.buffer.write(text) :]
    if pieces == 1:  # only the header
        explain_nothing(job, args)
    return 0
