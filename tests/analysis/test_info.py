from collections import Counter
from itertools import product

import pytest

import oracle
from chains import objects
from doubletrace.cli import info
from support import small_graphs

GRAPHS = small_graphs(5, 6)


@pytest.fixture(scope="module")
def atlas(tmp_path_factory):
    file = tmp_path_factory.mktemp("info") / "atlas.g6"
    file.write_text("".join(graph.graph6 + "\n" for graph in GRAPHS))
    return file


def sizes(orbits):
    return {orbit["size"]: orbit["count"] for orbit in orbits}


def test_describes_the_cube(cli):
    [cube] = objects(cli("info", "cube", "--json"))
    assert (cube["n"], cube["m"], cube["automorphisms"], cube["degrees"]) == (8, 12, 48, [3] * 8)
    assert cube["exists"]["strong"] == {"any": True, "parallel": False, "antiparallel": False}
    assert "strong and antiparallel: the cycle rank is odd" in cli("info", "cube").out


def test_gives_the_exact_order_of_a_group_too_large_to_search_with(cli):
    assert "2,432,902,008,176,640,000" in cli("info", "complete:20").out


def test_what_it_says_exists_does_exist(cli, atlas):
    for graph, facts in zip(GRAPHS, objects(cli("info", atlas, "--json")), strict=True):
        for kind, direction in product(oracle.KINDS, oracle.DIRECTIONS):
            found = bool(oracle.classes(graph.edges, kind, direction))
            assert facts["exists"][kind][direction] in (found, None)


def test_orbits_of_the_tetrahedron_are_those_of_the_paper(cli):
    [facts] = objects(cli("info", "tetrahedron", "--orbits", "--json"))
    assert (facts["classes"], facts["labelled"]) == (3, 672)
    assert {group: sizes(orbits) for group, orbits in facts["orbits"].items()} == {
        "automorphisms": {24: 28},
        "reversal": {2: 336},
        "shifts": {12: 56},
        "gamma": {288: 2, 96: 1},
    }
    assert "2 of size 288, 1 of size 96" in cli("info", "tetrahedron", "--orbits").out


@pytest.mark.parametrize(("kind", "direction"), [("double", "any"), ("strong", "parallel")])
def test_orbits_agree_with_applying_each_group(cli, atlas, kind, direction):
    found = objects(
        cli("info", atlas, "--orbits", "--json", "--kind", kind, "--direction", direction)
    )
    for graph, facts in zip(GRAPHS, found, strict=True):
        classes = oracle.classes(graph.edges, kind, direction)
        walks = [member for walk, _ in classes for member in oracle.orbit(walk, graph.edges)]
        orbits = {
            "reversal": {frozenset([w, w[:1] + w[:0:-1]]) for w in walks},
            "shifts": {frozenset(w[i:] + w[:i] for i in range(len(w))) for w in walks},
            "automorphisms": {
                frozenset(tuple(p[v] for v in w) for p in oracle.automorphisms(graph.edges))
                for w in walks
            },
        }
        for group, expected in orbits.items():
            assert sizes(facts["orbits"][group]) == Counter(map(len, expected))
        assert sizes(facts["orbits"]["gamma"]) == Counter(size for _, size in classes)


def test_orbits_are_whole_or_refused(cli, monkeypatch):
    whole = objects(cli("info", "octahedron", "--orbits", "--json"))
    monkeypatch.setattr(info, "SLICE", 2**12)
    assert objects(cli("info", "octahedron", "--orbits", "--json")) == whole
    monkeypatch.setattr(info, "MOST_SLICES", 2)
    result = cli("info", "octahedron", "--orbits")
    assert (result.code, result.out) == (2, "") and "too large for --orbits" in result.err


def test_kind_without_orbits_is_not_ignored(cli):
    result = cli("info", "cube", "--kind", "double")
    assert result.code == 2 and "Add --orbits" in result.err
