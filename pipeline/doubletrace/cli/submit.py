"""doubletrace submit"""

import argparse
import logging
import shlex
from pathlib import Path

from doubletrace.cli import request
from doubletrace.errors import InputError

log = logging.getLogger(__name__)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    request.add_what(parser)
    request.add_how(parser)
    parser.add_argument("--cluster", metavar="FILE", required=True, help="a Slurm cluster file")
    parser.add_argument("--dry-run", action="store_true", help="print the job script, and stop")


def execute(args: argparse.Namespace) -> int:
    from doubletrace.launch import Options, forecast
    from doubletrace.results import files
    from doubletrace.results.store import open_store
    from doubletrace.tasks.backlog import open_jobs
    from doubletrace.tasks.queue.cluster_file import read_cluster
    from doubletrace.tasks.queue.jobs import Queued, require_queue
    from doubletrace.tasks.queue.scripts import CLUSTER, DRIVER_LOG, driver_script
    from doubletrace.tasks.queue.submission import refuse_a_second_driver, submit
    from doubletrace.tasks.workers import Local

    cluster = read_cluster(Path(args.cluster))
    if cluster.system != "slurm":
        raise InputError(
            f"submit works only with Slurm. For {cluster.system}, start 'doubletrace run "
            "--cluster' from a job of your own, or under nohup."
        )
    if not args.dry_run:
        require_queue(cluster)
    plan, out = request.read_request(args)
    workers = Queued(cluster) if cluster.jobs else Local(cluster.driver.cores)
    forecast(plan, out, Options(workers, args.depth, args.limit, args.force))

    # The job works from the plan and a copy of the cluster file: later edits cannot change it.
    folder = out.absolute() / CLUSTER
    words = ["resume", str(out.absolute()), "--force"]
    words += ["--cluster", str(folder / "cluster.toml")] if cluster.jobs else []
    cores = None if cluster.jobs else cluster.driver.cores
    for flag, value in {"--workers": cores, "--limit": args.limit, "--depth": args.depth}.items():
        words += [] if value is None else [flag, str(value)]
    script = driver_script(cluster, out.absolute(), words)
    if args.dry_run:
        print(script, end="")
        return 0

    with open_store(out, plan) as store:
        if not open_jobs(store.run, args.limit):
            log.info(f"Nothing to submit: {out} has all that was asked for.")
            return 0
        refuse_a_second_driver(out)
        folder.mkdir(exist_ok=True)
        files.replace(folder / "cluster.toml", cluster.path.read_bytes())
    job = submit(script, cluster, out)
    print(job)
    log.info(
        f"Submitted job {job}. You can log out. Its log is {folder / DRIVER_LOG}\n"
        f"Follow it with: {shlex.join(['doubletrace', 'status', str(out)])}"
    )
    return 0
