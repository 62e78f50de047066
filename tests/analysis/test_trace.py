import random

import networkx as nx
import pytest

import oracle
from doubletrace.analysis import trace
from doubletrace.analysis.routes import labels_in, quoted
from doubletrace.errors import InputError
from doubletrace.graph.model import Graph
from doubletrace.graph.symmetry import automorphisms
from support import graph_of, relabelled, small_graphs

GRAPHS = [relabelled(graph, random.Random(1)) for graph in small_graphs(5, 6)]
TRIANGLE = Graph("triangle", ("a b", "x", "č"), ((0, 1), (0, 2), (1, 2)))


@pytest.mark.parametrize("graph", GRAPHS, ids=lambda graph: graph.name)
def test_agrees_with_the_oracle(graph):
    group, choose = automorphisms(graph), random.Random(0)
    found = oracle.classes(graph.edges, "double")
    for walk, size in choose.sample(found, min(20, len(found))):
        member = choose.choice(sorted(oracle.orbit(walk, graph.edges)))
        assert trace.canonical_form(graph, group, member) == walk
        assert trace.canonical_form(graph, None, member + member[:1]) == walk
        assert trace.stabiliser(member) * size == 4 * graph.m * len(group)
        assert len(trace.antiparallel_edges(member)) == oracle.antiparallel_edges(member)
        orders = [len(repetition.neighbours) for repetition in trace.repetitions(member)]
        assert sorted(orders) == sorted(oracle.repetition_orders(member))
        kinds = [kind for kind in oracle.KINDS if oracle.has_kind(member, kind)]
        assert trace.kind(member) == kinds[-1]
        directions = [d for d in oracle.DIRECTIONS if oracle.has_direction(member, d)]
        assert trace.direction(member) == directions[-1]


@pytest.mark.parametrize("G", [nx.petersen_graph(), nx.complete_graph(7), nx.complete_graph(12)])
def test_canonical_form_is_the_same_for_a_whole_class_with_or_without_the_group(G):
    choose = random.Random(2)
    graph = relabelled(graph_of(G), choose)
    doubled = nx.MultiGraph(choose.sample(2 * graph.edges, 2 * graph.m))
    walk = [u for u, _ in nx.eulerian_circuit(doubled)]
    least = trace.canonical_form(graph, None, walk)
    if graph.n < 12:
        assert least == trace.canonical_form(graph, automorphisms(graph), walk)
    assert least <= tuple(walk)
    assert least == trace.canonical_form(graph, None, (walk[5:] + walk[:5])[::-1])
    assert least == trace.canonical_form(graph, None, least)


@pytest.mark.parametrize(
    ("walk", "reason"),
    [
        ([], "too short"),
        ([0, 1, 7], "no vertex number 7"),
        ([0, 1, -1], "no vertex number -1"),
        ([0, 1, 1, 2, 0, 2], "step 2 goes from x to x"),
        ([0, 1, 2], 'between "a b" and x is used once; it has 3 steps and needs 6'),
        ([0, 1, 0, 1, 0, 2], "used 4 times"),
        ([0, 2, 1, 2], "never used"),
    ],
)
def test_says_why_a_walk_is_not_a_double_trace(walk, reason):
    with pytest.raises(InputError, match=reason):
        trace.canonical_form(TRIANGLE, automorphisms(TRIANGLE), walk)


def test_any_label_is_read_back_from_one_line():
    choose = random.Random(0)
    alphabet = "a1 \"'\\\n\t,č\x7f\x85\xa0\u2028\U000e0001"
    labels = ["".join(choose.choices(alphabet, k=choose.randrange(5))) for _ in range(2000)]
    line = " ".join(map(quoted, labels))
    assert line.isprintable() and labels_in(line) == labels
