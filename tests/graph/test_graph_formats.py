import gzip
import shutil
import subprocess

import networkx as nx
import pytest

from graph_files import by_networkx, labelled_edges, pairs, planar_code, read, read_all, refusal

K4 = nx.complete_graph(4)


@pytest.mark.parametrize(
    "data",
    [
        b"C~\nBw",
        b">>graph6<<C~\r\nBw\r\n\r\n",
        b">>graph6<<C~\n>>sparse6<<:BcN\n",
        b">A geng -c\nC~\nBw\n>Z 2 graphs generated\n",
        "C~\r\nBw\r\n".encode("utf-16"),
        gzip.compress(b"C~\n") + gzip.compress(b"Bw\n"),
    ],
    ids=range(6),
)
def test_streams_of_graph6(data):
    assert [graph.graph6 for graph in read_all(data)] == ["C~", "Bw"]


@pytest.mark.parametrize("n", [2, 4, 8, 16, 17, 62, 63, 64, 256])
def test_sizes_where_the_encoding_changes(n):
    G = nx.path_graph(n)
    for data in nx.to_graph6_bytes(G), nx.to_sparse6_bytes(G):
        assert labelled_edges(read(data)) == pairs(G.edges)


@pytest.mark.skipif(not shutil.which("nauty-geng"), reason="needs nauty")
@pytest.mark.parametrize("convert", ["copyg -g -h", "copyg -s -h", "copyg -i", "planarg -p"])
def test_what_nauty_writes(convert):
    source = subprocess.check_output(["nauty-geng", "-qc", "8", "7:8"])
    data = subprocess.check_output(f"nauty-{convert} -q".split(), input=source)
    assert [graph.graph6 for graph in read_all(data)] == source.decode().split()


@pytest.mark.parametrize(
    "header, order",
    [
        (b">>planar_code<<", None),
        (b"", None),
        (b">>planar_code le<<", "<"),
        (b">>planar_code be<<", ">"),
        (b">>planar_code<<", "<"),
    ],
)
def test_planar_code(header, order):
    for copies in (1, 2):
        graphs = read_all(planar_code(K4, header, order) * copies)
        assert [(g.graph6, g.labels) for g in graphs] == [("C~", ("1", "2", "3", "4"))] * copies


def graphml(body, default="undirected"):
    return (
        '<graphml>\n<key id="k" attr.name="name"/>\n'
        f'<graph edgedefault="{default}">\n{body}</graph></graphml>'
    )


NODES = '<node id="a"/><node id="b"/>\n'
EDGE = '<edge source="a" target="b"/>\n'
GML = "graph [\nnode [ id 1 ] node [ id 2 ]\nedge [ source 1 target 2 ]\n{} ]"


def test_labels_in_graphml_and_gml():
    G = nx.path_graph(["R&D", 'the "top"', "Žiga"])
    for write in nx.write_graphml, nx.write_gml:
        assert labelled_edges(read(by_networkx(write, G))) == pairs(G.edges)
    assert read(GML.format("")).labels == ("1", "2")
    named = "".join(f'<node id="n{k}"><data key="k">{"yx"[k]}</data></node>' for k in (0, 1))
    assert read(graphml(named + '<edge source="n0" target="n1"/>')).labels == ("x", "y")


@pytest.mark.parametrize(
    "data, place, cause",
    [
        ("C~\nGr`HO\n", "line 2", "cut short"),
        ("C~\nC~~\n", "line 2", "too long"),
        ("C~\nC`\n", "line 2", "given -c"),
        ("C~\nBx\n", "line 2", "damaged"),
        ("C~\nBw\nC ~\n", "line 3", "not graph6"),
        ("&BP_\n", "line 1", "directed"),
        (nx.to_sparse6_bytes(nx.MultiGraph([(0, 1), (0, 1)])), "line 1", "parallel edges"),
        (nx.to_sparse6_bytes(nx.Graph([(0, 1), (1, 1)])), "line 1", "loop"),
        (planar_code(K4) + planar_code(K4, b"")[:-1], "graph 2", "cut short"),
        (b">>planar_code<<\2\2\2\0\1\1\0", "graph 1", "parallel edges"),
        (b">>planar_code<<\3\2\3\0\1\0\2\0", "graph 1", "does not list"),
        (graphml(NODES + EDGE, "directed"), "line 3", "directed"),
        (graphml(NODES + EDGE + EDGE), "line 6", "parallel edges"),
        (graphml(NODES + '<edge source="a" target="c"/>'), "line 5", "no node's id"),
        (graphml(NODES + EDGE + "<hyperedge/>"), "line 6", "hyperedge"),
        ('<!DOCTYPE graphml [<!ENTITY a "b">]><graphml/>', "line 1", "entities"),
        (GML.format("directed 1"), "line 4", "directed"),
        (GML.format("edge [ source 2 target 1 ]"), "line 4", "parallel edges"),
        (GML.format("edge [ source 2 target 2 ]"), "line 4", "loop"),
        (GML.format("node [ id 2 ]"), "line 4", "declared twice"),
    ],
    ids=lambda value: repr(value)[-30:],
)
def test_refusals_name_the_place_and_the_cause(data, place, cause):
    message = refusal(data)
    assert message.startswith(f"file, {place}: ") and cause in message


def test_an_isolated_vertex_is_not_dropped():
    for data in GML.format("node [ id 3 ]"), "0: 1\n1: 0\n2:\n":
        assert "not connected" in refusal(data)
