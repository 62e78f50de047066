"""doubletrace verify"""

import argparse
from pathlib import Path

from doubletrace.cli.options import add_directory
from doubletrace.errors import DoubletraceError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_directory(parser)
    parser.add_argument("--all", action="store_true", help="check every trace, not a sample")


def execute(args: argparse.Namespace) -> int:
    from doubletrace.results import lock
    from doubletrace.results.directory import RunDirectory
    from doubletrace.results.stored import StoredJob
    from doubletrace.results.verification import directory_faults, verify_job

    run = RunDirectory(Path(args.directory))
    if driver := lock.holder(run.path):
        raise DoubletraceError(
            f"Not verified: {run.path} is still running ({driver}). Wait for it."
        )
    faults = 0
    for job in run.plan.jobs:
        report = verify_job(StoredJob(run, job), args.all)
        faults += len(report.faults)
        print(f"{job.name}: {'FAILED' if report.faults else 'ok'}")
        print("".join(f"  {line}\n" for line in report.faults + report.passed), end="", flush=True)
    for fault in directory_faults(run):
        faults += 1
        print(f"FAILED: {fault}")
    if faults:
        raise DoubletraceError(
            f"{run.path} is not verified. Running it again computes only what is missing or "
            "damaged, and rewrites the counts."
        )
    print(f"{run.path} is verified.")
    return 0
