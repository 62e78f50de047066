import io
import sys

import networkx as nx
import numpy as np
import pytest

from doubletrace.errors import InputError
from doubletrace.graph.labelled import from_networkx
from doubletrace.graph.sources import read_graphs
from graph_files import CUBES


def test_a_relative_path_starts_at_the_base(tmp_path):
    (tmp_path / "two.g6").write_text("C~\nBw\n")
    graphs = read_graphs("two.g6", base=tmp_path)
    assert [(graph.name, graph.n) for graph in graphs] == [("two.g6#1", 4), ("two.g6#2", 3)]


def test_a_name_wins_over_a_file(tmp_path):
    (tmp_path / "cube").write_text("C~\n")
    [graph] = read_graphs("cube", base=tmp_path)
    assert graph.n == 8 and "./cube" in graph.notes[0]
    assert read_graphs("./cube", base=tmp_path)[0].n == 4


@pytest.mark.parametrize("name", CUBES)
def test_standard_input_takes_every_format(name, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CUBES[name])))
    [graph] = read_graphs("-", merge_coplanar=True)
    assert graph.name == "stdin"
    assert nx.is_isomorphic(nx.Graph(graph.edges), nx.cubical_graph())


@pytest.mark.parametrize(
    "source, message",
    [("gone.csv", "There is no file"), (".", "is a folder"), ("x" * 5000, "Cannot read")],
    ids=["missing", "folder", "long"],
)
def test_unreadable_paths(source, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read_graphs(source, base=tmp_path)


def test_the_command_says_what_it_read(cli, tmp_path):
    (path := tmp_path / "paw.csv").write_text("from,to\na,b\nb,c\nc,a\nc,d\n")
    said = cli("info", path).err
    assert "4 vertices, 4 edges, 2 automorphisms" in said and "as the header" in said
    path.write_text("a,b\nb,b\n")
    refused = cli("info", path)
    assert (refused.code, refused.out) == (2, "") and f"{path}, line 2" in refused.err


@pytest.mark.parametrize(
    "nodes",
    [
        [-3, 2, 10],
        [np.int64(2), np.int64(9), np.int64(10)],
        ["a", "v9", "V10"],
        [(0, 2), (0, 10), (1, 0)],
        [1, "1", 2.5],
        [frozenset("ab"), frozenset("ac"), frozenset("bc")],
    ],
)
def test_networkx_nodes_are_numbered_by_label_alone(nodes):
    for order in (nodes, nodes[::-1]):
        graph, numbered = from_networkx(nx.path_graph(order), "G")
        assert (numbered, graph.edges) == (nodes, ((0, 1), (1, 2)))
        assert len(set(graph.labels)) == 3


@pytest.mark.parametrize(
    "G, message",
    [
        (nx.DiGraph([(0, 1)]), "directed"),
        (nx.Graph([(0, 1), (1, 1)]), "loop at 1"),
        (nx.MultiGraph([(0, 1), (0, 1)]), "parallel edges"),
        (nx.Graph([(0, 1), (2, 3)]), "not connected"),
        (nx.Graph(), "no edges"),
        (nx.path_graph(257), "257 vertices"),
        ([(0, 1)], "Expected a networkx graph"),
    ],
)
def test_unfit_networkx_graphs(G, message):
    with pytest.raises(InputError, match=message):
        from_networkx(G, "G")
