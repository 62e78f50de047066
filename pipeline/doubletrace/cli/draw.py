"""`doubletrace draw`: a picture of one trace."""

import argparse
from pathlib import Path

from doubletrace.cli import graphs
from doubletrace.cli.check import add_graph_and_trace


def add_force(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--force", action="store_true", help="replace a picture that exists")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_graph_and_trace(parser)
    parser.add_argument(
        "--out", metavar="FILE", type=Path, required=True, help="ends in .svg, .png or .pdf"
    )
    add_force(parser)


def execute(args: argparse.Namespace) -> int:
    from doubletrace.design.picture_file import check_target, save_picture
    from doubletrace.design.reading import read_trace

    check_target(args.out, args.force)
    graph = graphs.read_one(args.graph, args)
    save_picture(graph, read_trace(graph, " ".join(args.trace)), args.out, args.force)
    return 0
