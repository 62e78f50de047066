"""Graphs, reference rows and ways to call the command, shared by the tests."""

import csv
import subprocess
import sys
from pathlib import Path

import networkx as nx

from doubletrace.graph.model import Graph

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
COMMAND = [sys.executable, "-m", "doubletrace"]


def graph_of(G, name="test"):
    """A Graph from a networkx graph on 0..n-1."""
    edges = tuple(sorted((min(u, v), max(u, v)) for u, v in G.edges))
    return Graph(name, tuple(map(str, range(len(G)))), edges)


def relabelled(graph, random):
    p = random.sample(range(graph.n), graph.n)
    return graph_of(nx.Graph((p[u], p[v]) for u, v in graph.edges), graph.name)


def small_graphs(most_vertices, most_edges):
    """Every connected graph within the bounds; at most 7 vertices."""
    return [
        graph_of(G, f"atlas{index}")
        for index, G in enumerate(nx.graph_atlas_g())
        if 2 <= len(G) <= most_vertices and len(G.edges) <= most_edges and nx.is_connected(G)
    ]


def reference(*sources):
    """Rows of reference.csv, each with its Graph under "graph"."""
    with open(DATA / "reference.csv") as file:
        rows = [row for row in csv.DictReader(file) if not sources or row["source"] in sources]
    for row in rows:
        row["graph"] = graph_of(nx.from_graph6_bytes(row["graph6"].encode()), row["name"])
        row["classes"], row["labelled"] = int(row["classes"]), int(row["labelled"])
    return rows


def row_id(row):
    return f"{row['name']}-{row['kind']}-{row['direction']}"


def command(*words, **options):
    """Run the command in a process of its own."""
    options.setdefault("text", True)
    return subprocess.run([*COMMAND, *map(str, words)], capture_output=True, **options)
