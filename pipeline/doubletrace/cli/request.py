"""The arguments that say what to run and where, shared by run, resume and submit."""

import argparse
import hashlib
from pathlib import Path
from typing import TYPE_CHECKING

from doubletrace.cli import graphs
from doubletrace.cli.options import add_rules, at_least, read_rules
from doubletrace.errors import InputError

if TYPE_CHECKING:
    from doubletrace.results.plan import Plan


def add_what(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "sources", metavar="GRAPH", nargs="+", help=f"{graphs.GRAPH_HELP}; or one CONFIG.toml"
    )
    add_rules(parser)
    graphs.add_reading_options(parser)
    parser.add_argument("--out", metavar="DIR", help="the run directory (default: under runs/)")
    parser.add_argument("--no-traces", action="store_true", help="store only the counts")


def add_how(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--limit", metavar="N", type=at_least(1), help="stop each job after its first N traces"
    )
    parser.add_argument(
        "--depth", metavar="P", type=at_least(0), help="steps in a prefix (default: chosen for you)"
    )
    parser.add_argument("--force", action="store_true", help="run even if it looks hopeless")


def read_request(args: argparse.Namespace) -> "tuple[Plan, Path]":
    """The plan and its directory. A config fills in the --limit and --depth that were not given."""
    from doubletrace.job.config import Config, is_config, read_config
    from doubletrace.job.model import jobs_for
    from doubletrace.results.plan import Plan

    if args.out is not None and not args.out.strip():
        raise InputError("--out is empty. Give the name of a folder.")
    if any(map(is_config, args.sources)):
        if len(args.sources) > 1:
            raise InputError("A config must be the only GRAPH argument. Add the others to it.")
        if args.kind is not None or args.direction is not None:
            raise InputError("--kind and --direction do not go with a config. Set them in it.")
        config = read_config(Path(args.sources[0]), args.merge_coplanar)
        graphs.announce(list(dict.fromkeys(graph for graph, _ in config.wanted)))
    else:
        rules = read_rules(args)
        config = Config([(graph, rules) for graph in graphs.read(args.sources, args)])
    args.limit = args.limit or config.limit
    args.depth = config.depth if args.depth is None else args.depth
    plan = Plan(tuple(jobs_for(config.wanted)), config.traces and not args.no_traces)
    return plan, Path(args.out or config.out or _default_out(plan, args.sources))


def _default_out(plan: "Plan", sources: list[str]) -> Path:
    """The same command must find the same folder, and a different one another."""
    from doubletrace.graph.names import is_name
    from doubletrace.job.config import is_config

    name = plan.jobs[0].name
    if is_config(sources[0]):
        name = Path(sources[0]).stem
    elif len(plan.jobs) > 1 or not is_name(sources[0]):
        what = [(j.name, j.graph.graph6, j.graph.labels) for j in plan.jobs]
        name += "_" + hashlib.sha256(ascii(what).encode()).hexdigest()[:8]
    return Path("runs", name + "_counts" * (not plan.traces))
