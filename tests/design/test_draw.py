import sys

import networkx as nx
import numpy as np
import pytest

import oracle
from chains import AWKWARD_LABELS, awkward_graph, texts
from doubletrace.design.labels import HEIGHT, Disc, dotted, label_places
from doubletrace.design.layout import clearance, crossings, layout
from doubletrace.design.picture import picture
from doubletrace.design.strands import strands
from doubletrace.graph.sources import read_graphs
from support import graph_of, small_graphs

CHAIN = "ABCADEbDFceF"
POLYHEDRA = ["tetrahedron", "pyramid:4", "cube", "octahedron", "bipyramid:3", "dodecahedron"]
OTHERS = ["complete:5", "petersen", "star:6", "path:2"]
GRAPHS = [read_graphs(name)[0] for name in POLYHEDRA + OTHERS] + small_graphs(5, 7)[::6]


@pytest.mark.parametrize("graph", GRAPHS, ids=lambda graph: graph.name)
def test_the_curve_is_unbroken_and_follows_the_walk(graph):
    walk = tuple(u for u, _ in nx.eulerian_circuit(nx.MultiGraph(2 * graph.edges)))
    curve = strands(graph, walk, layout(graph, walk))
    assert clearance(graph, curve.points) > 3
    assert (crossings(graph, curve.points) == 0) == nx.is_planar(nx.Graph(graph.edges))
    for i, (u, v) in enumerate(oracle.steps(walk)):
        assert np.allclose(curve.joins[i][[0, -1]], [curve.strands[i - 1][-1], curve.strands[i][0]])
        edge = curve.points[v] - curve.points[u]
        seen = (curve.strands[i] - curve.points[u]) / edge
        assert (np.diff([0, *seen.real, 1]) > 0).all() and max(abs(seen.imag * abs(edge))) < 0.51
    ends = np.array([strand[[0, -1]] for strand in curve.strands]).ravel()
    assert np.sort(abs(ends[:, None] - ends))[:, 1].min() > 0.9  # no two strands share a lane


def test_a_label_keeps_clear_of_the_ink_and_near_its_vertex():
    spokes = [dotted(np.array([0, 20 * way])) for way in (1, 1j, -1, -1j, 1 + 1j, 1 - 1j, -1 + 1j)]
    ink = np.concatenate(spokes)
    for span in (0, 2):
        [place] = label_places([Disc(0j, 2)], [span], ink)
        bar = dotted(place + np.array([-span, span]))
        assert place.real < 0 and place.imag < 0  # the one wide angle
        assert abs(bar[:, None] - ink).min() > HEIGHT and abs(bar).min() < 4


@pytest.mark.parametrize(
    ("suffix", "start"), [("svg", b"<?xml"), ("PNG", b"\x89PNG"), ("pdf", b"%PDF")]
)
def test_writes_the_same_file_each_time(cli, tmp_path, suffix, start):
    files = [tmp_path / f"{name}.{suffix}" for name in "ab"]
    assert [cli("draw", "tetrahedron", CHAIN, "--out", file).code for file in files] == [0, 0]
    assert files[0].read_bytes().startswith(start)
    assert files[0].read_bytes() == files[1].read_bytes()
    assert sorted(tmp_path.iterdir()) == files


def test_labels_stay_text_and_every_step_has_its_number(cli, tmp_path):
    for name in ("a.png", "a.svg"):
        assert (
            cli("draw", awkward_graph(tmp_path), "ABCDEABCDE", "--out", tmp_path / name).code == 0
        )
    expected = {*AWKWARD_LABELS, *map(str, range(1, 11)), "start", "parallel edge"}
    assert expected <= set(texts(tmp_path / "a.svg"))
    assert "opacity" not in (tmp_path / "a.svg").read_text()  # some viewers would ignore it


@pytest.mark.slow
def test_a_graph_with_no_clear_layout_is_drawn_with_a_warning(caplog):
    nested = nx.power(nx.path_graph(120), 3)  # a polyhedron of triangles within triangles
    walk = tuple(u for u, _ in nx.eulerian_circuit(nx.MultiGraph(2 * list(nested.edges))))
    assert picture(graph_of(nested), walk, "svg").count(b"<text") == 120 + len(walk) + 4
    assert "too crowded" in caplog.text


def test_replaces_a_file_only_when_forced(cli, tmp_path):
    file = tmp_path / "figure.svg"
    file.write_text("precious")
    result = cli("draw", "tetrahedron", CHAIN, "--out", file)
    assert result.code == 2 and "--force" in result.err and file.read_text() == "precious"
    assert cli("draw", "tetrahedron", CHAIN, "--out", file, "--force").code == 0
    assert "start" in texts(file)


@pytest.mark.parametrize(
    ("trace", "name", "message"),
    [
        (CHAIN, "a.jpg", ".svg, .png or"),
        (CHAIN, "no/a.svg", "no folder"),
        ("0 1", "a.svg", "Not a"),
    ],
)
def test_bad_input_writes_nothing(cli, tmp_path, trace, name, message):
    result = cli("draw", "tetrahedron", trace, "--out", tmp_path / name)
    assert result.code == 2 and message in result.err and not list(tmp_path.iterdir())


def test_says_how_to_get_matplotlib(cli, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    result = cli("draw", "tetrahedron", CHAIN, "--out", tmp_path / "a.svg")
    assert result.code == 1 and "pip install matplotlib" in result.err
