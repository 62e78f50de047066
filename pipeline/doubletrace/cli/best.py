"""`doubletrace best`: the chains of one job with the lowest contact order."""

import argparse
import json
import logging
from pathlib import Path
from typing import TYPE_CHECKING, Any

from doubletrace.cli import options
from doubletrace.cli.draw import add_force
from doubletrace.cli.export import add_selection, chosen_job, explain_nothing
from doubletrace.errors import InputError

if TYPE_CHECKING:
    from doubletrace.graph.model import Graph

log = logging.getLogger(__name__)

MOST_DRAWN = 1000
PARTIAL = "PARTIAL: the job is not complete, so better chains may exist."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_selection(parser)
    parser.add_argument(
        "--top", metavar="N", type=options.at_least(1), default=10, help="how many (default 10)"
    )
    options.add_json(parser)
    parser.add_argument(
        "--draw",
        metavar="FILE",
        type=Path,
        help="draw each winner; chain.svg gives chain-1.svg, chain-2.svg and so on",
    )
    add_force(parser)


def execute(args: argparse.Namespace) -> int:
    from doubletrace.design.ranking import best

    job = chosen_job(args)
    graph = job.graph
    files = _picture_files(graph, args) if args.draw else []
    log.info(
        f"{job.name}: {graph.n} vertices, {graph.m} edges, {job.job.automorphisms:,} automorphisms"
    )
    rows = best(
        job,
        args.top,
        max_parallel=args.max_parallel,
        max_antiparallel=args.max_antiparallel,
        partial=args.partial,
    ).to_dict("records")
    if not rows:
        explain_nothing(job, args)
        return 0
    for line in map(json.dumps, rows) if args.json else _table(rows):
        print(line)
    if files:
        from doubletrace.design.picture_file import save_picture
        from doubletrace.design.reading import read_trace

        for row, file in zip(rows, files, strict=False):
            save_picture(graph, read_trace(graph, row["route"]), file, args.force)
    return 0


def _picture_files(graph: "Graph", args: argparse.Namespace) -> list[Path]:
    """Where the winners will go, checked before the ranking, which may take minutes."""
    from doubletrace.design.picture_file import check_size, check_target, picture_format

    if args.top > MOST_DRAWN:
        raise InputError(f"--draw makes at most {MOST_DRAWN:,} pictures. Lower --top.")
    check_size(graph)
    picture_format(args.draw)
    files = [args.draw.with_stem(f"{args.draw.stem}-{rank + 1}") for rank in range(args.top)]
    for file in files:
        check_target(file, args.force)
    return files


def _table(rows: list[dict[str, Any]]) -> list[str]:
    width = max(len("segments"), len(rows[0]["segments"]))
    header = f"rank      TCO  longest  parallel  antiparallel  {'segments':{width}}  route"
    return (
        ([] if rows[0]["complete"] else [PARTIAL])
        + [header]
        + [
            f"{row['rank']:4}  {row['tco']:7.3f}  {row['longest_contact']:7}  "
            f"{row['parallel_edges']:8}  {row['antiparallel_edges']:12}  "
            f"{row['segments']:{width}}  {row['route']}"
            for row in rows
        ]
    )
