import subprocess
import sys
from collections import Counter
from itertools import combinations, product
from pathlib import Path

import networkx as nx
import pytest

from doubletrace.errors import InputError
from doubletrace.graph.names import FAMILIES, SINGLE, is_name, named_graphs
from doubletrace.graph.sources import read_graphs
from doubletrace.graph.symmetry import group_order
from graph_files import pairs
from support import reference

# The numbering decides which traces are canonical. Add to these two; never edit them.
PINNED = dict(map(str.split, Path(__file__).with_name("numbering.txt").read_text().splitlines()))
RULES = {
    "prism": lambda k: nx.circular_ladder_graph(k).edges,
    "antiprism": lambda k: nx.circulant_graph(2 * k, [1, 2]).edges,
    "pyramid": lambda k: nx.wheel_graph(k + 1).edges,
    "bipyramid": lambda k: [*nx.cycle_graph(k).edges, *product(range(k), (k, k + 1))],
    "moebius": lambda n: nx.circulant_graph(2 * n, [1, n]).edges,
    "complete": lambda n: combinations(range(n), 2),
    "complete-bipartite": lambda a, b: nx.complete_bipartite_graph(a, b).edges,
    "cycle": lambda n: nx.cycle_graph(n).edges,
    "path": lambda n: nx.path_graph(n).edges,
    "star": lambda n: nx.star_graph(n).edges,
}
# The faces round each vertex, and the order of the symmetry group, identify a uniform solid.
SOLIDS = {
    "tetrahedron": ((3, 3, 3), 24),
    "cube": ((4, 4, 4), 48),
    "octahedron": ((3, 3, 3, 3), 48),
    "dodecahedron": ((5, 5, 5), 120),
    "icosahedron": ((3, 3, 3, 3, 3), 120),
    "truncated-tetrahedron": ((3, 6, 6), 24),
    "cuboctahedron": ((3, 3, 4, 4), 48),
    "truncated-cube": ((3, 8, 8), 48),
    "truncated-octahedron": ((4, 6, 6), 48),
    "rhombicuboctahedron": ((3, 4, 4, 4), 48),
    "truncated-cuboctahedron": ((4, 6, 8), 48),
    "snub-cube": ((3, 3, 3, 3, 4), 24),
    "icosidodecahedron": ((3, 3, 5, 5), 120),
    "truncated-dodecahedron": ((3, 10, 10), 120),
    "truncated-icosahedron": ((5, 6, 6), 120),
    "rhombicosidodecahedron": ((3, 4, 4, 5), 120),
    "truncated-icosidodecahedron": ((4, 6, 10), 120),
    "snub-dodecahedron": ((3, 3, 3, 3, 5), 60),
}


def test_single_names_keep_their_numbering():
    assert {name: named_graphs(name)[0].graph6 for name in SINGLE} == PINNED


@pytest.mark.parametrize("name", FAMILIES)
def test_families_keep_their_numbering(name):
    family = FAMILIES[name]
    sizes = [*range(family.least, 9), 40]
    for values in product(sizes, repeat=len(family.parameters.split(","))):
        [graph] = named_graphs(f"{name}:{','.join(map(str, values))}")
        assert pairs(graph.edges) == pairs(RULES[name](*values))
        assert graph.labels == tuple(map(str, range(family.vertices(*values))))
        assert len(set(graph.edges)) == graph.m


def test_names_match_the_reference():
    rows = reference()
    assert rows
    for row in rows:
        assert named_graphs(row["name"])[0].graph6 == row["graph6"], row["name"]


@pytest.mark.parametrize("name", SOLIDS)
def test_solids_have_their_faces_and_symmetry(name):
    [graph] = named_graphs(name)
    _, embedding = nx.check_planarity(nx.Graph(graph.edges))
    figures = Counter(
        tuple(sorted(len(embedding.traverse_face(v, u)) for u in embedding[v])) for v in embedding
    )
    assert (*figures, group_order(graph)) == SOLIDS[name]


def test_petersen():
    assert nx.is_isomorphic(nx.Graph(named_graphs("petersen")[0].edges), nx.petersen_graph())


@pytest.mark.parametrize(
    "word, names",
    [
        ("CUBE", ["cube"]),
        ("Snub Cube", ["snub-cube"]),
        ("truncated_cube", ["truncated-cube"]),
        ("Möbius:4", ["moebius:4"]),
        ("y7", ["prism:7"]),
        ("Y3..Y4", ["prism:3", "prism:4"]),
        ("prism:03..4", ["prism:3", "prism:4"]),
        ("Complete-Bipartite: 2, 3..4", ["complete-bipartite:2,3", "complete-bipartite:2,4"]),
    ],
)
def test_spellings(word, names):
    assert is_name(word)
    assert [graph.name for graph in read_graphs(word)] == names


@pytest.mark.parametrize(
    "word, message",
    [
        ("dodecahedon", "Did you mean 'dodecahedron'"),
        ("prsim:3..5", "Did you mean 'prism:3..5'"),
        ("prism", "Did you mean 'prism:k'"),
        ("4-pyramid", "Did you mean 'pyramid:4'"),
        ("K3,3", "Did you mean 'complete-bipartite:3,3'"),
        ("cube:3", "Did you mean 'cube'"),
        ("xyz", "'doubletrace names' lists"),
        ("prism:2", "starts at 3"),
        ("prism:-3", "not of the form prism:k"),
        ("complete-bipartite:3", "not of the form complete-bipartite:a,b"),
        ("prism:5..3", "Write 3..5"),
        ("prism:129", "258 vertices"),
        ("cycle:3..1000000000000", "The limit is 256"),
        ("complete-bipartite:1..128,1..128", "16,384 graphs"),
        ("", "is no graph"),
    ],
)
def test_bad_names(word, message):
    with pytest.raises(InputError, match=message):
        read_graphs(word)


def test_the_names_command_lists_every_name(cli):
    listed = [line.split()[0].partition(":")[0] for line in cli("names").out.splitlines()]
    assert listed == [*SINGLE, *FAMILIES]


def test_names_and_graph6_do_not_import_networkx():
    script = (
        "import sys; from doubletrace.graph.sources import read_graphs\n"
        "print(read_graphs('snub-cube')[0].n, read_graphs('-')[0].n, 'networkx' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], input=b"C~\n", capture_output=True)
    assert done.stdout.split() == [b"24", b"4", b"False"]
