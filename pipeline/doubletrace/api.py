"""The public functions. They take networkx graphs, or whatever a GRAPH argument can be."""

import logging
import operator
import os
import shutil
import tempfile
import weakref
from collections.abc import Hashable, Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from doubletrace.analysis.trace import canonical_form
from doubletrace.counting import count as counting
from doubletrace.design.reading import read_trace
from doubletrace.errors import InputError, whole_number
from doubletrace.graph.labelled import from_networkx
from doubletrace.graph.model import Graph
from doubletrace.graph.sources import read_graphs
from doubletrace.job.existence import exists
from doubletrace.job.model import Job, jobs_for
from doubletrace.job.rules import Rules
from doubletrace.results.loaded import Results, nodes_of
from doubletrace.results.plan import Plan
from doubletrace_workers.search.engine import Search

if TYPE_CHECKING:
    import networkx as nx
    from distributed import Client

    AnyGraph: TypeAlias = nx.Graph | str | os.PathLike[str]

Trace = tuple[Hashable, ...]

log = logging.getLogger(__name__)

MERGING = "doubletrace.read(file, merge_coplanar=True)"
SLICE = 1_000_000  # nodes between two chances for Ctrl-C
BATCH = 1024


def read(source: str | os.PathLike[str], *, merge_coplanar: bool = False) -> "nx.Graph":
    """The graph of a name or file, with the nodes that its traces will be written in.

    >>> sorted(read("path:3").edges)
    [(0, 1), (1, 2)]
    """
    import networkx as nx

    if not isinstance(source, str | os.PathLike):
        raise InputError(f"Expected the name of a graph or a file, not {type(source).__name__}.")
    graph, nodes = _one_graph(source, merge_coplanar)
    G = nx.Graph(name=graph.name)
    G.add_nodes_from(nodes)
    G.add_edges_from((nodes[u], nodes[v]) for u, v in graph.edges)
    return G


def traces(G: "AnyGraph", *, kind: str = "strong", direction: str = "any") -> Iterator[Trace]:
    """The canonical trace of each class, lazily and in order, as tuples of G's nodes.

    >>> import networkx as nx
    >>> list(traces(nx.Graph(["ab", "bc", "ca"])))
    [('a', 'b', 'c', 'a', 'b', 'c')]
    """
    rules = Rules.parse(kind, direction)
    graph, nodes = _one_graph(G)
    job = Job.of(graph, rules)
    return iter(()) if exists(graph, rules)[0] is False else _search(job, nodes)


def canonical(G: "AnyGraph", trace: Iterable[Hashable]) -> Trace:
    """The least trace that is equivalent to this one. A repeated closing node is accepted.

    >>> canonical("cycle:3", [2, 1, 0, 2, 1, 0])
    (0, 1, 2, 0, 1, 2)
    """
    graph, nodes = _one_graph(G)
    number = {node: v for v, node in enumerate(nodes)}
    try:
        walk = [number[node] for node in trace]
    except KeyError as error:
        if not isinstance(trace, str):
            raise InputError(f"{error.args[0]!r} is not a node of {graph.name}.") from None
        walk = list(read_trace(graph, trace))  # a route, as `best` and `export` write it
    except TypeError:
        raise InputError(f"A trace is a sequence of the graph's nodes, not {trace!r}.") from None
    return tuple(nodes[v] for v in canonical_form(graph, None, walk))


def count(
    G: "AnyGraph",
    *,
    kind: str = "strong",
    direction: str = "any",
    memory_limit: int = counting.DEFAULT_MEMORY,
) -> counting.Count:
    """The exact numbers of `classes` and of `labelled` traces, without listing them.

    >>> count("tetrahedron")
    Count(classes=3, labelled=672)
    """
    rules = Rules.parse(kind, direction)
    return counting.count(_one_graph(G)[0], rules, memory_limit=memory_limit)


def run(
    graphs: "AnyGraph | Iterable[AnyGraph]",
    out: str | os.PathLike[str] | None = None,
    *,
    kind: str = "strong",
    direction: str = "any",
    traces: bool = True,
    limit: int | None = None,
    depth: int | None = None,
    workers: int | None = None,
    client: "Client | None" = None,
    force: bool = False,
) -> Results:
    """List traces on Dask into the run directory `out`, or continue the run that is there.

    With no `out`, a temporary directory lasts as long as the results. `client` is left open;
    with none, a local cluster uses `workers` cores, by default all.
    """
    from doubletrace.launch import Options, launch
    from doubletrace.tasks.workers import Borrowed, Local

    rules = Rules.parse(kind, direction)
    if client is not None and workers is not None:
        raise InputError("Give either workers or client, not both.")
    if client is not None and (getattr(client, "status", "") != "running" or client.asynchronous):
        raise InputError("client must be a running, synchronous dask.distributed.Client.")
    options = Options(
        Local(_whole("workers", workers, 1)) if client is None else Borrowed(client),
        _whole("depth", depth, 0),
        _whole("limit", limit, 1),
        force,
    )
    if isinstance(graphs, str) or not isinstance(graphs, Iterable) or hasattr(graphs, "edges"):
        graphs = [graphs]
    given = [pair for G in graphs for pair in _graphs(G)]
    if not given:
        raise InputError("There are no graphs to run. Give at least one.")
    plan = Plan(tuple(jobs_for((graph, rules) for graph, _ in given)), bool(traces))
    if out is not None:
        return Results(launch(plan, Path(out), options), dict(given))
    folder = Path(tempfile.mkdtemp(prefix="doubletrace-"))
    try:
        directory = launch(plan, folder, options)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    weakref.finalize(directory, shutil.rmtree, folder, ignore_errors=True)
    return Results(directory, dict(given))


def load(directory: str | os.PathLike[str]) -> Results:
    """The results in a run directory, finished or not, as they stand now."""
    from doubletrace.results.directory import RunDirectory

    return Results(RunDirectory(Path(directory)), {})


def _search(job: Job, nodes: list[Hashable]) -> Iterator[Trace]:
    search = Search(job.problem())
    search.start()
    while search.pending:
        search.advance(search.nodes + SLICE, BATCH)
        found = np.frombuffer(search.take().traces, np.uint8).reshape(-1, 2 * job.graph.m)
        for walk in found.tolist():
            yield operator.itemgetter(*walk)(nodes)


def _graphs(G: Any, merge_coplanar: bool = False) -> list[tuple[Graph, list[Hashable]]]:
    if isinstance(G, os.PathLike):
        G = os.path.abspath(G)  # a path is never a name
    if isinstance(G, str):
        graphs = read_graphs(G, merge_coplanar)
        for graph in graphs:
            for note in graph.notes:
                log.warning(f"{graph.name}: {note}".replace("--merge-coplanar", MERGING))
        return [(graph, nodes_of(graph)) for graph in graphs]
    return [from_networkx(G)]


def _one_graph(G: Any, merge_coplanar: bool = False) -> tuple[Graph, list[Hashable]]:
    found = _graphs(G, merge_coplanar)
    if len(found) != 1:
        raise InputError(f"{G} holds {len(found)} graphs. Give exactly one.")
    return found[0]


def _whole(name: str, value: Any, least: int) -> int | None:
    return None if value is None else whole_number(name, value, least)
