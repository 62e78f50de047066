import networkx as nx
import pandas as pd
import pytest

from graph_files import by_networkx, labelled_edges, pairs, read, refusal

PAW = [(1, 2), (1, 3), (2, 3), (3, 4)]


@pytest.mark.parametrize(
    "data",
    [
        "1 2\n1 3\n2 3\n3 4",
        "  1   2\n1\t3\n\n2 3 \n3 4\n",
        "1, 2\r1, 3\r2, 3\r3, 4\r",
        '"1","2"\n"1","3"\n"2","3"\n"3","4"\n',
        "1-2\n1-3\n2-3\n3-4\n",
        "1 -- 2\n1 -- 3\n2 -- 3\n3 -- 4\n",
        "(1, 2),\n(1, 3),\n(2, 3),\n(3, 4)\n",
        "# paw\n1 2 # first\n% more\n1 3\n// and\n2 3\n3 4\n",
        "1.0 2.0\n1.0 3.0\n2.0 3.0\n3.0 4.0\n",
        "1E+00,2\n1E+00,3\n2E+00,3\n3E+00,4\n",
        "1 2 0,5\n1 3 1,5\n2 3 2,5\n3 4 0,5\n",
        "sep=;\r\nMy paw;;\r\n;;\r\nFrom;To;Length\r\n1;2;1,5\r\n1;3;2\r\n2;3;\r\n3;4;1\r\n;;\r\n",
        "Table 1\n1\t2\n1\t3\n2\t3\n3\t4\n",
        "Run 1\nx y\n1 2\n1 3\n2 3\n3 4\n",
        "weight,target,source\n9,2,1\n9,3,1\n9,3,2\n9,4,3\n",
        "edge,a,b\n1,1,2\n2,1,3\n3,2,3\n4,3,4\n",
        "name,friend,since\n1,2,7\n1,3,8\n2,3,9\n3,4,5\n",
        "# id from to\n1 1 2\n2 1 3\n3 2 3\n4 3 4\n",
        '"","V1","V2"\n"1",1,2\n"2",1,3\n"3",2,3\n"4",3,4\n',
        "Source,Target,Type\n1,2,Undirected\n1,3,Undirected\n2,3,Undirected\n3,4,Undirected\n",
        ",,\n,1,2\n,1,3\n,2,3\n,3,4\n",
        "4 4\n1 2\n1 3\n2 3\n3 4\n",
        "1 2\n2 1\n1 3\n3 1\n2 3\n3 2\n3 4\n4 3\n",
        "1: 2 3\n2: 1 3\n3: 1 2 4\n4: 3\n",
        "1: [2, 3]\n2: [3]\n3: [4]\n4: []\n",
        "\nGraph 1, order 4.\n  1 : 2 3;\n  2 : 1 3;\n  3 : 1 2 4;\n  4 : 3;\n",
    ],
)
def test_forms_of_one_graph(data):
    graph = read(data)
    assert (graph.labels, labelled_edges(graph)) == (("1", "2", "3", "4"), pairs(PAW))


@pytest.mark.parametrize(
    "data",
    [
        "node1 node2 5\nnode1 node3 5\nnode2 node3 5",
        "node3 node4\nnode1 node2\nnode2 node3",
        "u v\nv w\nw u",
        "v1 v2\nv2 v3",
        "1 2 5\n2 3 5\n3 4 5\n4 1 5",
        "leaf 1\nhub 1\nhub 2\ntop 2",
        "A:1 A:2\nA:2 B:1",
        "top A1\ntop leaf\nA1 A2\nA2 A3\nA3 A1",
        "a b",
    ],
)
def test_edges_that_resemble_something_else(data):
    assert labelled_edges(read(data)) == pairs(line.split()[:2] for line in data.splitlines())


@pytest.mark.parametrize(
    "header", ["source,target", "u,v", "i,j", "Node 1,Node 2", "person,friend", "0,1", "A,B"]
)
def test_a_header_is_no_edge(header):
    graph = read(f"{header}\nAnn Lee,Bo\nBo,Cy\nCy,Ann Lee\n")
    assert graph.labels == ("Ann Lee", "Bo", "Cy")
    assert "line 1" in graph.notes[0]


def test_a_second_line_of_header_is_skipped_only_above_numbers():
    assert read("from,to,length\nid,id,nm\n1,2,5\n2,3,5\n").m == 2
    assert read("from,to\ntop,hub\n1,2\nhub,1\nhub,2\n").m == 4


def test_a_header_may_use_the_names_of_vertices():
    assert labelled_edges(read("A,B,weight\nA,C,1\nB,C,2\n")) == pairs(["AC", "BC"])


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(encoding):
    graph = read("von\tnach\r\nŽiga\tJosé\r\nJosé\tBo\r\n".encode(encoding))
    assert graph.labels == ("Bo", "José", "Žiga")
    assert any("Windows-1252" in note for note in graph.notes) == (encoding == "cp1252")


def test_another_code_page_keeps_the_graph():
    graph = read("Аня,Боря\nБоря,Вера\nВера,Аня\nВера,Глеб\n".encode("cp1251"))
    assert sorted(graph.degrees) == [1, 2, 2, 3]


@pytest.mark.parametrize(
    "G", [nx.petersen_graph(), nx.grid_2d_graph(2, 3), nx.cycle_graph("abcde")], ids=str
)
def test_files_from_networkx_and_pandas(G):
    nx.set_edge_attributes(G, {edge: k % 3 + 1 for k, edge in enumerate(G.edges)}, "weight")
    table = nx.to_pandas_edgelist(G)
    for data in (
        by_networkx(nx.write_edgelist, G),
        by_networkx(nx.write_weighted_edgelist, G),
        by_networkx(nx.write_adjlist, G),
        table.to_csv(),
        table.to_csv(sep="\t", index=False),
        pd.DataFrame(list(G.edges)).to_csv(),
    ):
        assert labelled_edges(read(data)) == pairs(G.edges), data


@pytest.mark.parametrize(
    "data, line, cause",
    [
        ("0 1\n1 1\n", 2, "loop at vertex '1'"),
        ("0 1\n1 2\n0 1\n", 3, "parallel edges"),
        ("0 1\n1 2\n2 0\n1 0\n", 4, "listed both ways"),
        ("0,1\n0,1\n1,2\n", 2, "header=False"),
        ("a -> b\nb -> c\n", 1, "directed"),
        ("a->b\nb->c\n", 1, "directed"),
        ("Source,Target,Type\n1,2,Directed\n", 2, "directed"),
        ("0 1\n1 2\n2 0\n7 8\n", 4, "not connected"),
        ("a b\nc d\nd e\n", 1, "shares no vertex"),
        ("node1 node2\nnode3 node4\nnode4 node5\n", 1, "shares no vertex"),
        ("0 1\n1 2\n2\n", 3, "not an edge"),
        (",1\n0,2\n1,2\n", 1, "part of an edge"),
        ("5 1\n0,1\n1,2\n2,0\n", 1, "part of an edge"),
        ("#DIV/0!,1\n0,2\n1,2\n", 1, "spreadsheet's error"),
        ("0,1\n1,2\n2,NA\n", 3, "missing value"),
        ("0,1\n1,2\n2,0\nTotal,2\n", 4, "not a number"),
        ("1 2\n2 3\n3 01\n", 3, "the same number"),
        ("8\n0 1\n1 2\n", 1, "cut short"),
        ("4 6\n1 2\n1 3\n1 4\n2 3\n", 1, "cut short"),
        ("from,to\n0,1\nfrom,to\n1,2\n", 1, "come again below"),
        ("0 1 1\n1 0 1\n1 1 0\n", 1, "adjacency matrix"),
        ("0 1 2 3\n1 2 3\n2 3\n", 1, "add colons"),
        ("0 1 2\n0 2 3\n0 3 1\n1 3 2\n", 1, "several edges"),
        ("0,1,2\n1,1,3\n2,2,3\n3,3,4\n", 1, "columns 1 and 2, or in 2 and 3"),
        ("x,a,b\nx,a,c\ny,b,c\n", 1, "columns 1 and 2, or in 2 and 3"),
        ('a,b\n"b,c\nc,a\n', 2, "quotation mark"),
        ("0|1\n1|2\n", 2, "a comma, a semicolon"),
        ("é,b\n".encode() + "é,c\n".encode("cp1252"), 2, "not UTF-8"),
        ("0: 1 2\n1: 0 2\n", 2, "cut short"),
        ("0: 1\n1: 0\n0: 1\n", 3, "already has a list"),
        ("0: 1 1\n1: 0 0\n", 1, "parallel edges"),
    ],
)
def test_refusals_name_the_line_and_the_cause(data, line, cause):
    message = refusal(data, "edges.txt")
    assert message.startswith(f"edges.txt, line {line}: ") and cause in message


@pytest.mark.parametrize(
    "data, cause",
    [
        ("", "no graph"),
        ("# nothing\n", "no graph"),
        ("u,v\n", "no graph"),
        ("graph G {\n0 -- 1\n}\n", "Graphviz"),
        ('{"nodes": []}', "JSON"),
        ("*Vertices 2\n*Edges\n1 2\n", "Pajek"),
        (b"PK\x03\x04rest", "Save the sheet as CSV"),
    ],
)
def test_other_content(data, cause):
    assert cause in refusal(data)
