"""Round trips hold, and damaged or huge input ends in a message."""

import gzip
import io
import struct
import tracemalloc
from contextlib import suppress

import networkx as nx
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from doubletrace.errors import InputError
from doubletrace.graph.formats.document import MAX_BYTES, load
from graph_files import (
    CUBES,
    GRAPH_WRITERS,
    labelled_edges,
    pairs,
    read,
    read_all,
    refusal,
    text,
)

randoms = st.randoms(use_true_random=True)  # seeded by hypothesis, and quicker than its own


@st.composite
def graphs(draw, least=2):
    """A connected graph on 0..n-1: a random tree, and more edges."""
    n, random = draw(st.integers(least, 20)), draw(randoms)
    order = random.sample(range(n), n)
    G = nx.empty_graph(n)
    G.add_edges_from((order[k], random.choice(order[:k])) for k in range(1, n))
    G.add_edges_from(random.sample(order, 2) for _ in range(random.randrange(2 * n)))
    return G


@pytest.mark.parametrize("name", GRAPH_WRITERS)
@settings(max_examples=30)
@given(G=graphs(), packed=st.booleans(), named=st.booleans())
def test_round_trip(name, G, packed, named):
    data = GRAPH_WRITERS[name](G)
    graph = read(gzip.compress(data) if packed else data, name if named else "stdin")
    assert pairs(graph.edges) == pairs(G.edges)


# In increasing order, so vertex v must get the number v.
LABELS = [
    str,
    lambda v: str(v + 1),
    lambda v: str(7 * v - 14),
    lambda v: chr(ord("A") + v),
    lambda v: f"node{v + 1}",
    lambda v: f"Ž{chr(ord('a') + v)}é",
]


@settings(max_examples=300)
@given(graphs(least=4), randoms)
def test_every_way_to_list_the_edges_gives_the_same_numbered_graph(G, random):
    label = random.choice(LABELS)
    edges = [[label(v) for v in random.sample(edge, 2)] for edge in G.edges]
    edges += [edge[::-1] for edge in edges] * random.randrange(2)
    random.shuffle(edges)
    header = random.choice([[], ["source", "target"], ["From", "To"], ["u", "v"], ["x", "y"]])
    if random.random() < 0.4:
        edges = [[*edge, random.randrange(9) + 0.5] for edge in edges]
        header = header and [*header, "weight"]
    title = random.choice([[], [], ["Cage"], ["Edges of my graph"], ["# 1 2"]])
    edges.insert(random.randrange(len(edges)), random.choice([[], ["", ""], ["# note"]]))
    data = text([title, header, *edges], random.choice([",", ";", "\t", " ", ", "])).decode()
    data = data.replace("\n", random.choice(["\n", "\r\n"]))
    try:
        graph = read(data.encode(random.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))
    except InputError as error:
        assume("the numbers of vertices and edges" not in str(error))  # truly ambiguous
        raise
    assert graph.labels == tuple(map(label, G))
    assert pairs(graph.edges) == pairs(G.edges)


@settings(max_examples=200)
@given(graphs(least=4), randoms)
def test_an_unfit_edge_is_never_passed_over(G, random):
    label = random.choice(LABELS)
    edges = [[label(v) for v in edge] for edge in G.edges]
    repeat = random.choice(edges)
    unfit = random.choice([repeat, repeat[::-1], [repeat[0]] * 2, [label(21), label(22)]])
    edges.insert(random.choice([0, 1, len(edges)]), unfit)
    header = random.choice([[], ["source", "target"], ["Cage"]])
    assert ", line " in refusal(text([header, *edges], random.choice(",;\t ")))


# Edge lists and OBJ declare no size, so a cut between two lines cannot be seen.
@pytest.mark.parametrize("name", sorted(set(CUBES) - {"g.csv", "g.edgelist", "g.adjlist", "m.obj"}))
def test_a_cut_never_gives_a_smaller_graph_in_silence(name):
    data = CUBES[name]
    whole = labelled_edges(read(data, name))
    for end in range(len(data)):
        with suppress(InputError):
            graph = read(data[:end], name)
            if labelled_edges(graph) != whole:
                assert name in ("g.s6", "lists.txt") and "cut short" in graph.notes[-1], end


def test_cut_gzip_is_refused():
    data = gzip.compress(CUBES["g.csv"])
    for end in range(2, len(data)):
        assert "cut short" in refusal(data[:end])


SCRAPS = (
    b'- -1 0 9999999999999 1e999 nan " , ; : # [ ] < > { } ( \\ / ~ \0 \xff \xef\xbb\xbf'.split()
)
SCRAPS += [b"\n", b"\r", b" ", b"\t", b"9" * 5000]


def damaged(data, random):
    for _ in range(random.randint(1, 4)):
        start = random.randint(0, len(data))
        other = random.randint(0, len(data))
        scrap = random.choice([b"", random.choice(SCRAPS), random.randbytes(1), data[other:][:20]])
        data = data[:start] + scrap + data[start + random.choice([0, 1, 1, 3, 20]) :]
    return data


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", CUBES)
@settings(max_examples=10)
@given(random=randoms)
def test_damage_gives_a_simple_graph_or_a_message(name, random):
    for _ in range(25):
        shown = random.choice([name, "stdin"])
        try:
            found = read_all(damaged(CUBES[name], random), shown, random.random() < 0.5)
        except InputError as error:
            assert str(error).startswith(shown) and "\n" not in str(error)
            continue
        for graph in found:
            assert len(set(graph.labels)) == graph.n
            assert list(graph.edges) == sorted({(u, v) for u, v in graph.edges if u < v})


def peak_memory(call):
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


BILLIONS = {
    "g.g6": b"~~?zekg?\n",
    "g.s6": b":~~?zekg?\n",
    "m.off": b"OFF\n1000000000 1 0\n0 0 0\n",
    "text.ply": CUBES["text.ply"].replace(b"vertex 8", b"vertex 1000000000"),
    "big.ply": CUBES["big.ply"].replace(b"vertex 8", b"vertex 1000000000"),
    "m.stl": struct.pack("<80xI50x", 10**9),
}


@pytest.mark.parametrize("name", BILLIONS)
def test_a_declared_billion_is_refused_in_little_memory(name):
    def call():
        assert "1,000,000,000" in refusal(BILLIONS[name], name)

    assert peak_memory(call) < 1 << 20


class Endless(io.RawIOBase):
    def __init__(self, block):
        self.block = block

    def read(self, size):
        return self.block * (size // len(self.block) + 1)


@pytest.mark.parametrize(
    "stream",
    [
        lambda: io.BytesIO(gzip.compress(bytes(1 << 20)) * 10_000),  # unpacks to 10 GiB
        lambda: Endless(gzip.compress(b"C~\n" * 1000)),
        lambda: Endless(b"0 1\n"),
    ],
    ids=["bomb", "endless gzip", "endless text"],
)
def test_endless_input_is_refused_in_bounded_memory(stream):
    def call():
        with pytest.raises(InputError, match="larger than 32 MiB"):
            load(stream(), "file", "file")

    assert peak_memory(call) < 3 * MAX_BYTES
