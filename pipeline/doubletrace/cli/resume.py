"""doubletrace resume"""

import argparse
from pathlib import Path

from doubletrace.cli import request, run
from doubletrace.cli.options import add_directory
from doubletrace.tasks.signals import stopping


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_directory(parser)
    request.add_how(parser)
    run.add_where(parser)


def execute(args: argparse.Namespace) -> int:
    with stopping():
        from doubletrace.cli.graphs import announce_jobs
        from doubletrace.results.plan import Plan

        workers, out = run.choose_workers(args), Path(args.directory)
        plan = Plan.read(out)
        announce_jobs(plan.jobs)
        return run.carry_out(plan, out, workers, args)
