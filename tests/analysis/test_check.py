import json
import random
from collections import defaultdict

import networkx as nx
import pytest

import oracle
from chains import AWKWARD_LABELS, awkward_graph, segments
from doubletrace.analysis.routes import labels_in
from doubletrace.analysis.trace import double_trace
from doubletrace.design.reading import read_trace
from support import graph_of, small_graphs


def facts(result):
    return json.loads(result.out)


def test_describes_a_published_chain(cli):
    found = facts(cli("check", "tetrahedron", "ABCADEbDFceF", "--json"))
    assert (found["kind"], found["repetitions"], found["direction"]) == ("strong", [], "any")
    assert (found["stabiliser"], found["class_size"], found["antiparallel_edges"]) == (6, 96, 3)
    assert (found["segments"], found["tco"]) == ("ABCADEbDFceF", 23 / 6)
    assert "3.833 (23/6)" in cli("check", "tetrahedron", "ABCADEbDFceF").out


def test_every_spelling_of_one_class_has_one_canonical_form(cli):
    spellings = [
        ["0 1 2 0 1 3 2 1 3 0 2 3"],
        ["0 1 2 0 1 3 2 1 3 0 2 3 0"],
        "3 2 0 3 1 2 3 1 0 2 1 0".split(),
        ["1 2 3 1 2 4 3 2 4 1 3 4 1"],
        ["A-B-C-A-D-E-b-D-F-c-e-F"],
        ["bDFceFABCADE"],
        ["[0, 1, 2, 0, 1, 3, 2, 1, 3, 0, 2, 3]"],
        ["0,1,2,0,1,3,2,1,3,0,2,3"],
    ]
    forms = {facts(cli("check", "tetrahedron", *s, "--json"))["canonical"] for s in spellings}
    edges = tuple(nx.complete_graph(4).edges)
    least = min(oracle.orbit((0, 1, 2, 0, 1, 3, 2, 1, 3, 0, 2, 3), edges))
    assert forms == {" ".join(map(str, least))}


def test_lists_the_repetitions(cli):
    result = cli("check", "cycle:3", "0 1 2 0 2 1")
    assert result.code == 0 and "order 1 at 0: 1\n" in result.out and "antiparallel" in result.out


@pytest.mark.parametrize(
    ("trace", "reason"),
    [
        ("0 1 2 3", "it has 4 steps and needs 12"),
        ("0 1 1 0 1 3 2 1 3 0 2 3", "step 2 goes from 1 to 1"),
        ("ABCADEbDFce", "segment F appears once"),
        ("ABCABC", "name 3 edges, not 6"),
        ("ABCDEFABCDEF", "no walk of the graph spells"),
    ],
)
def test_says_why_it_is_not_a_double_trace(cli, trace, reason):
    result = cli("check", "tetrahedron", trace, "--json")
    assert result.code == 1 and not facts(result)["double_trace"]
    assert reason in facts(result)["reason"] and reason in cli("check", "tetrahedron", trace).out


@pytest.mark.parametrize(
    ("trace", "message"), [("", "empty"), ("0 1 9", "no vertex 9"), ('0 "1', "Cannot read")]
)
def test_refuses_what_it_cannot_read(cli, trace, message):
    result = cli("check", "tetrahedron", trace)
    assert (result.code, result.out) == (2, "") and message in result.err


def test_answers_in_the_labels_of_the_file(cli, tmp_path):
    found = facts(cli("check", awkward_graph(tmp_path), "ABCDEABCDE", "--json"))
    assert sorted(labels_in(found["canonical"])) == sorted(2 * AWKWARD_LABELS)
    assert facts(cli("check", awkward_graph(tmp_path), found["trace"], "--json")) == found


def test_finds_a_walk_for_the_segments_of_any_double_trace():
    choose = random.Random(0)
    for graph in small_graphs(5, 6):
        classes = oracle.classes(graph.edges, "double")
        for walk, _ in choose.sample(classes, min(8, len(classes))):
            cut = choose.randrange(len(walk))
            spelling = segments(walk[cut:] + walk[:cut])
            found = read_trace(graph, spelling)
            assert segments(double_trace(graph, found)) == spelling
            if oracle.has_kind(walk, "strong"):
                assert found in oracle.orbit(walk, graph.edges)


def test_reads_segments_past_26_edges():
    graph = graph_of(nx.complete_graph(9))
    walk = 2 * tuple(u for u, _ in nx.eulerian_circuit(nx.complete_graph(9)))
    assert "YZA1B1" in segments(walk)
    assert segments(read_trace(graph, segments(walk))) == segments(walk)


def test_warns_exactly_when_the_segments_fit_several_classes(caplog):
    warned = set()
    for graph in small_graphs(5, 5):
        fitting = defaultdict(set)
        for walk, _ in oracle.classes(graph.edges, "double"):
            for member in oracle.orbit(walk, graph.edges):
                fitting[segments(member)].add(walk)
        for spelling in sorted(fitting)[::11]:
            caplog.clear()
            read_trace(graph, spelling)
            assert ("several classes" in caplog.text) == (len(fitting[spelling]) > 1)
            warned.add("several classes" in caplog.text)
    assert warned == {True, False}
