"""`doubletrace check`: whether a walk is a double trace, and what sort."""

import argparse
import json
import logging
from typing import TYPE_CHECKING, Any

from doubletrace.cli import graphs, options

if TYPE_CHECKING:
    from doubletrace.analysis.trace import Walk
    from doubletrace.graph.model import Graph

log = logging.getLogger(__name__)


def add_graph_and_trace(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("graph", metavar="GRAPH", help=graphs.GRAPH_HELP)
    parser.add_argument(
        "trace",
        metavar="TRACE",
        nargs="+",
        help="vertices separated by spaces ('0 1 2 0 1 2'), or segments (ABCABC)",
    )
    graphs.add_reading_options(parser)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_graph_and_trace(parser)
    options.add_json(parser)


def execute(args: argparse.Namespace) -> int:
    from doubletrace.analysis.trace import NotADoubleTrace
    from doubletrace.design.reading import read_trace
    from doubletrace.job.rules import Rules

    graph = graphs.read_one(args.graph, args)
    try:
        facts = _facts(graph, read_trace(graph, " ".join(args.trace)))
    except NotADoubleTrace as fault:
        facts = {"graph": graph.name, "double_trace": False, "reason": fault.reason}
        print(json.dumps(facts) if args.json else fault)
        return 1
    if note := Rules(facts["kind"]).convention_note(graph.name, min(graph.degrees)):
        log.warning(note)
    print(json.dumps(facts) if args.json else "\n".join(_lines(facts)))
    return 0


def _facts(graph: "Graph", walk: "Walk") -> dict[str, Any]:
    from doubletrace.analysis import trace
    from doubletrace.analysis.routes import route
    from doubletrace.design import chain
    from doubletrace.graph.symmetry import group_order

    automorphisms, stabiliser = group_order(graph), trace.stabiliser(walk)
    antiparallel, contacts = len(trace.antiparallel_edges(walk)), chain.contacts(walk)
    numbers = graph.mesh_numbers
    return {
        "graph": graph.name,
        "double_trace": True,
        "trace": route(graph, walk),
        "kind": trace.kind(walk),
        "repetitions": [
            {"vertex": graph.labels[v], "neighbours": [graph.labels[u] for u in neighbours]}
            for v, neighbours in trace.repetitions(walk)
        ],
        "direction": trace.direction(walk),
        "parallel_edges": graph.m - antiparallel,
        "antiparallel_edges": antiparallel,
        "canonical": route(graph, trace.canonical_form(graph, None, walk)),
        "stabiliser": stabiliser,
        "class_size": 4 * graph.m * automorphisms // stabiliser,
        "segments": chain.segments(walk),
        "tco": sum(contacts) / graph.m,
        "longest_contact": max(contacts),
        "dnaforge": " ".join(str(numbers[v]) for v in walk + walk[:1]) if numbers else None,
    }


def _lines(facts: dict[str, Any]) -> list[str]:
    from doubletrace.analysis.routes import quoted

    m = facts["parallel_edges"] + facts["antiparallel_edges"]
    edges = f"{facts['parallel_edges']} parallel, {facts['antiparallel_edges']} antiparallel"
    repetitions = [
        f"order {len(found['neighbours'])} at {quoted(found['vertex'])}: "
        + " ".join(map(quoted, found["neighbours"]))
        for found in facts["repetitions"]
    ] or ["none"]
    rows = [
        ("double trace", facts["trace"]),
        ("kind", facts["kind"]),
        *(("" if place else "repetitions", text) for place, text in enumerate(repetitions)),
        ("direction", "any (mixed)" if facts["direction"] == "any" else facts["direction"]),
        ("edges", edges),
        ("canonical form", facts["canonical"]),
        ("stabiliser", facts["stabiliser"]),
        ("class size", f"{facts['class_size']:,}"),
        ("segments", facts["segments"]),
        ("TCO", f"{facts['tco']:.3f} ({round(facts['tco'] * m)}/{m})"),
        ("longest contact", facts["longest_contact"]),
        ("DNAforge route", facts["dnaforge"]),
    ]
    return [f"{name:17}{value}" for name, value in rows if value is not None]
