import random
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

import oracle
from doubletrace.analysis.audit import first_fault
from doubletrace.graph.symmetry import automorphisms
from doubletrace.job.rules import Rules
from support import graph_of, relabelled, small_graphs

GRAPHS = [relabelled(graph, random.Random(1)) for graph in small_graphs(5, 6)]
K4 = graph_of(nx.complete_graph(4))


def columns(graph, found):
    """The three arrays that store the oracle's classes."""
    order = 4 * graph.m * len(automorphisms(graph))
    return (
        np.array([walk for walk, _ in found], np.uint8).reshape(-1, 2 * graph.m),
        np.array([oracle.antiparallel_edges(walk) for walk, _ in found], np.uint16),
        np.array([order // size for _, size in found], np.uint32),
    )


@pytest.mark.parametrize("graph", GRAPHS, ids=lambda graph: graph.name)
def test_accepts_exactly_the_classes_of_each_kind_and_direction(graph):
    group, everything = automorphisms(graph), oracle.classes(graph.edges, "double")
    stored = columns(graph, everything)
    for kind in oracle.KINDS:
        for direction in oracle.DIRECTIONS:
            rules = Rules(kind, direction)
            accepted = [
                everything[row]
                for row in range(len(everything))
                if not first_fault(graph, rules, group, *(c[row : row + 1] for c in stored))
            ]
            assert accepted == oracle.classes(graph.edges, kind, direction)


@pytest.mark.parametrize("graph", GRAPHS, ids=lambda graph: graph.name)
def test_refuses_other_members_of_a_class(graph):
    group = automorphisms(graph)
    for walk, size in oracle.classes(graph.edges, "double")[:10]:
        for member in sorted(oracle.orbit(walk, graph.edges))[1:8]:
            fault = first_fault(graph, Rules("double"), group, *columns(graph, [(member, size)]))
            assert fault == (0, "is not the least of its class")


@pytest.mark.parametrize(("column", "word"), [(1, "antiparallel"), (2, "stabiliser")])
def test_names_the_row_with_a_wrong_column(column, word):
    stored = columns(K4, oracle.classes(K4.edges))
    stored[column][2] += 1
    row, reason = first_fault(K4, Rules(), automorphisms(K4), *stored)
    assert row == 2 and word in reason


def test_every_change_of_one_byte_is_found():
    group, (traces, *rest) = automorphisms(K4), columns(K4, oracle.classes(K4.edges))
    for place in range(12):
        for byte in {0, 1, 2, 3, 4, 128, 255} - {traces[1, place]}:
            damaged = traces.copy()
            damaged[1, place] = byte
            damaged.flags.writeable = False
            assert first_fault(K4, Rules(), group, damaged, *rest)[0] == 1


def test_arrays_of_the_wrong_shape():
    group, (traces, *rest) = automorphisms(K4), columns(K4, oracle.classes(K4.edges))
    assert first_fault(K4, Rules(), group, *columns(K4, [])) is None
    assert "not 12" in first_fault(K4, Rules(), group, traces[:, :10], *rest)[1]
    assert "differ in length" in first_fault(K4, Rules(), group, traces[:2], *rest)[1]


def test_needs_neither_nauty_nor_the_search():
    code = "import sys, doubletrace.analysis.audit; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not [name for name in loaded if name.startswith(("pynauty", "doubletrace_workers."))]
