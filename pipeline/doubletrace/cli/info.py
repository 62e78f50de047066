"""`doubletrace info`: the size and symmetry of a graph, and which kinds of trace it has."""

import argparse
import json
import logging
from collections import Counter
from typing import TYPE_CHECKING, Any

from doubletrace.cli import graphs, options
from doubletrace.errors import InputError
from doubletrace.job.rules import DIRECTIONS, Rules

if TYPE_CHECKING:
    from doubletrace.analysis.orbits import Orbits
    from doubletrace.graph.model import Graph

log = logging.getLogger(__name__)

KINDS = ("double", "1-stable", "2-stable", "strong")
ANSWERS = {True: "yes", False: "no", None: "unknown"}
SLICE, MOST_SLICES = 2**18, 2**9  # search nodes: --orbits gives up after some seconds


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("graphs", metavar="GRAPH", nargs="+", help=graphs.GRAPH_HELP)
    parser.add_argument(
        "--orbits",
        action="store_true",
        help="for a small graph: the orbits of the labelled traces of --kind and --direction",
    )
    options.add_rules(parser)
    options.add_json(parser)
    graphs.add_reading_options(parser)


def execute(args: argparse.Namespace) -> int:
    if not args.orbits and (args.kind, args.direction) != (None, None):
        raise InputError("--kind and --direction choose the traces for --orbits. Add --orbits.")
    rules = Rules.parse(args.kind or "strong", args.direction or "any")
    for place, graph in enumerate(graphs.read(args.graphs, args)):
        facts, reasons = _facts(graph)
        if args.orbits:
            facts |= _orbits(graph, rules)
        if place and not args.json:
            print()
        print(json.dumps(facts) if args.json else "\n".join(_lines(facts, reasons)))
    return 0


def _facts(graph: "Graph") -> tuple[dict[str, Any], list[str]]:
    """The JSON object, and the reasons for its answers."""
    from doubletrace.graph.symmetry import group_order
    from doubletrace.job.existence import exists

    found = {(k, d): exists(graph, Rules(k, d)) for d in DIRECTIONS for k in KINDS}
    reasons = [f"{d}: {found['strong', d][1]}" for d in DIRECTIONS]
    reasons[-1] = f"strong and {reasons[-1]}"
    if any(answer is None for answer, _ in found.values()):
        reasons.append("unknown: no theorem here decides it, but 'doubletrace count' can")
    notes = [Rules(kind).convention_note(graph.name, min(graph.degrees)) for kind in KINDS]
    facts = {
        "graph": graph.name,
        "graph6": graph.graph6,
        "labels": graph.labels,
        "n": graph.n,
        "m": graph.m,
        "degrees": graph.degrees,
        "automorphisms": group_order(graph),
        "exists": {k: {d: found[k, d][0] for d in DIRECTIONS} for k in KINDS},
    }
    return facts, reasons + [note for note in notes if note][:1]


def _tally(graph: "Graph", rules: Rules) -> "Orbits":
    import numpy as np

    from doubletrace.analysis.orbits import Orbits
    from doubletrace.job.existence import exists
    from doubletrace.job.model import Job
    from doubletrace_workers.search.engine import Search

    job = Job.of(graph, rules)
    orbits = Orbits(2 * graph.m, job.automorphisms)
    if exists(graph, rules)[0] is False:
        return orbits
    search = Search(job.problem())
    for slices in range(1, MOST_SLICES + 1):
        search.advance(slices * SLICE, SLICE)
        found = search.take()
        walks = np.frombuffer(found.traces, np.uint8).reshape(-1, 2 * graph.m)
        symmetric = walks[np.asarray(found.stabiliser) > 1].tolist()
        orbits.add_asymmetric(found.classes - len(symmetric))
        for walk in symmetric:
            orbits.add(tuple(walk))
        if not search.pending:
            return orbits
    raise InputError(
        f"{graph.name} is too large for --orbits, which lists every class. "
        "'doubletrace count' gives the numbers of classes and labelled traces."
    )


def _orbits(graph: "Graph", rules: Rules) -> dict[str, Any]:
    if note := rules.convention_note(graph.name, min(graph.degrees)):
        log.warning(note)
    orbits = _tally(graph, rules).by_size()
    return {
        "kind": rules.kind,
        "direction": rules.direction,
        "classes": sum(orbits["gamma"].values()),
        "labelled": sum(size * count for size, count in orbits["gamma"].items()),
        "orbits": {
            group: [{"size": size, "count": count} for size, count in sizes.items()]
            for group, sizes in orbits.items()
        },
    }


def _lines(facts: dict[str, Any], reasons: list[str]) -> list[str]:
    degrees = sorted(Counter(facts["degrees"]).items())
    rows = [
        ("graph", facts["graph"]),
        ("vertices", facts["n"]),
        ("edges", facts["m"]),
        ("degrees", ", ".join(f"{count} of degree {degree}" for degree, count in degrees)),
        ("automorphisms", f"{facts['automorphisms']:,}"),
        ("traces exist", "".join(f"{direction:10}" for direction in DIRECTIONS)),
    ]
    for kind, answers in facts["exists"].items():
        rows.append((f"  {kind}", "".join(f"{ANSWERS[answer]:10}" for answer in answers.values())))
    rows += [("" if place else "because", reason) for place, reason in enumerate(reasons)]
    if "orbits" in facts:
        traces = f"{facts['labelled']:,} labelled traces ({facts['kind']}, {facts['direction']})"
        rows.append(("orbits of", traces))
        for group, orbits in facts["orbits"].items():
            sizes = [f"{orbit['count']:,} of size {orbit['size']:,}" for orbit in orbits]
            rows.append((f"  {group}", ", ".join(sizes) or "none"))
    return [f"{name:17}{value}".rstrip() for name, value in rows]
