"""`doubletrace count`: exact numbers of traces, with none listed."""

import argparse
import json
import logging
import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from doubletrace.cli import graphs, options
from doubletrace.errors import InputError
from doubletrace.job.rules import Rules

if TYPE_CHECKING:
    from doubletrace.graph.model import Graph

log = logging.getLogger(__name__)

BAR_AFTER, LINE_AFTER = 0.5, 5.0  # seconds of silence, on a terminal and in a log


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("graphs", metavar="GRAPH", nargs="+", help=graphs.GRAPH_HELP)
    options.add_rules(parser)
    parser.add_argument(
        "--memory",
        metavar="SIZE",
        type=size_in_bytes,
        help="the most that a count may take, as in 500MB or 16GB (default: 4GB)",
    )
    options.add_json(parser)
    graphs.add_reading_options(parser)


def size_in_bytes(text: str) -> int:
    """A bare number is refused: one user means bytes by it, and another gigabytes.

    >>> size_in_bytes("1.5GB"), size_in_bytes("2 MiB"), size_in_bytes("8g")
    (1500000000, 2097152, 8000000000)
    """
    if found := re.fullmatch(r"([0-9]{0,18}\.?[0-9]{1,18}) ?([kmgt])(i?)b?", text.strip().lower()):
        unit = (1024 if found[3] else 1000) ** ("kmgt".index(found[2]) + 1)
        if (size := int(Fraction(found[1]) * unit)) > 1:
            return size
    raise argparse.ArgumentTypeError(f"'{text}' is not a size with a unit, such as 500MB or 16GB")


def execute(args: argparse.Namespace) -> int:
    from doubletrace.counting.count import DEFAULT_MEMORY, count
    from doubletrace.graph.symmetry import automorphisms
    from doubletrace.tasks.signals import stopping

    rules = options.read_rules(args)
    wanted = graphs.read(args.graphs, args)
    notes = (rules.convention_note(graph.name, min(graph.degrees)) for graph in wanted)
    if noted := [note for note in notes if note]:
        more = f" So it is for {len(noted) - 1:,} more of the graphs." if noted[1:] else ""
        log.warning(noted[0] + more)
    memory, refused = args.memory or DEFAULT_MEMORY, 0
    with stopping():
        for graph in wanted:
            try:
                group = automorphisms(graph)
                with _progress(graph.name) as progress:
                    found = count(graph, rules, group=group, memory_limit=memory, progress=progress)
            except InputError as error:
                if len(wanted) == 1:
                    raise
                log.error("doubletrace: %s", error)  # the other graphs may still be in reach
                refused += 1
                continue
            row = _row(graph, rules, len(group)) | found._asdict()
            print(json.dumps(row) if args.json else _line(row), flush=True)
    if refused:
        raise InputError(f"Not counted: {refused:,} of {len(wanted):,} graphs, as said above.")
    return 0


def _row(graph: "Graph", rules: Rules, automorphisms: int) -> dict[str, Any]:
    return {
        "graph": graph.name,
        "graph6": graph.graph6,
        "labels": graph.labels,
        "n": graph.n,
        "m": graph.m,
        "automorphisms": automorphisms,
        "kind": rules.kind,
        "direction": rules.direction,
    }


def _line(row: dict[str, Any]) -> str:
    classes = "class" if row["classes"] == 1 else "classes"
    return (
        f"{row['graph']} ({row['kind']}, {row['direction']}): "
        f"{row['classes']:,} {classes}, {row['labelled']:,} labelled"
    )


@contextmanager
def _progress(name: str) -> Iterator[Callable[[float], None]]:
    """Show the share that is done, once a count has turned out to be long."""
    began, terminal = time.monotonic(), sys.stderr.isatty()
    due = began + (BAR_AFTER if terminal else LINE_AFTER)
    bar: Any = None

    def show(share: float) -> None:
        nonlocal due, bar
        if (now := time.monotonic()) < due or share == 1:
            return
        if terminal:
            bar = bar or stack.enter_context(_bar(name))
            bar.update(bar.task_ids[0], completed=share, refresh=True)
            due = now + 0.2
        else:
            log.info(f"{time.strftime('%H:%M:%S')} {name}: about {int(100 * share)}% counted")
            due = now + min(max(10, (now - began) / 4), 600)

    with ExitStack() as stack:
        yield show


@contextmanager
def _bar(name: str) -> Iterator[Any]:
    from rich import console, progress

    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(bar_width=24),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        console=console.Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        auto_refresh=False,
    )
    bar.add_task(name, total=1)
    try:
        bar.start()
        yield bar
    finally:
        with suppress(OSError):  # the terminal may be gone
            bar.stop()
