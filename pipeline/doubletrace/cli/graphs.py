"""The GRAPH argument: its options, reading it, and saying what was read."""

import argparse
import logging
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from doubletrace.errors import InputError

if TYPE_CHECKING:
    from doubletrace.graph.model import Graph
    from doubletrace.job.model import Job

log = logging.getLogger(__name__)

GRAPH_HELP = "a name (cube), a family member (prism:7, Y7), a range (prism:3..10), a file, or -"
MOST_ANNOUNCED = 20


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--merge-coplanar", action="store_true", help="in a mesh, join faces that lie in one plane"
    )


def read(sources: list[str], args: argparse.Namespace) -> "list[Graph]":
    """The graphs that the GRAPH arguments name, announced on standard error."""
    from doubletrace.graph.sources import read_graphs

    graphs = [g for s in sources for g in read_graphs(s, merge_coplanar=args.merge_coplanar)]
    announce(graphs)
    return graphs


def read_one(source: str, args: argparse.Namespace) -> "Graph":
    graphs = read([source], args)
    if len(graphs) != 1:
        raise InputError(f"{source} holds {len(graphs)} graphs. Give exactly one.")
    return graphs[0]


def announce(graphs: "list[Graph]") -> None:
    from doubletrace.graph.symmetry import group_order

    _announce(graphs, group_order)


def announce_jobs(jobs: "Iterable[Job]") -> None:
    """The same from a plan, without nauty."""
    orders = {job.graph: job.automorphisms for job in jobs}
    _announce(list(orders), orders.__getitem__)


def _announce(graphs: "list[Graph]", group_order: "Callable[[Graph], int]") -> None:
    for place, graph in enumerate(graphs):
        if place < MOST_ANNOUNCED:
            order, edges = group_order(graph), f"{graph.m} edge" + "s" * (graph.m > 1)
            log.info(f"{graph.name}: {graph.n} vertices, {edges}, {order:,} automorphisms")
        for note in graph.notes:
            log.warning(f"{graph.name}: {note}")
    if len(graphs) > MOST_ANNOUNCED:
        log.info(f"... and {len(graphs) - MOST_ANNOUNCED:,} more graphs")
