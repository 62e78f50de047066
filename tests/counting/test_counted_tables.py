import csv
import importlib

import pytest

import doubletrace
from doubletrace.graph.names import named_graphs
from support import ROOT


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "results")
    return importlib.import_module("counted_tables")


@pytest.fixture
def scope(script):
    most_listed = {"any": 3, "parallel": 0, "antiparallel": 0}
    solids = ("tetrahedron", "octahedron", "icosahedron")
    return script.Scope("prism:3..4", "antiprism:4", solids, 100_000, most_listed, 20_000)


def rows_in(folder):
    with open(folder / "counts.csv") as file:
        return {(row["graph"], row["direction"]): row for row in csv.DictReader(file)}


def test_tables_say_how_each_row_was_found_and_never_change(script, scope, tmp_path, monkeypatch):
    cache, target = tmp_path / "cache", tmp_path / "tables"
    monkeypatch.setattr(script, "SLOW", 0)
    assert script.regenerate(scope, cache, target) == 0
    rows = rows_in(target)
    assert [key for key in rows if rows[key]["method"] == "both"] == [("tetrahedron", "any")]
    assert rows["octahedron", "parallel"]["classes"] == "262"
    refused = rows["icosahedron", "any"]
    assert (refused["classes"], refused["method"]) == ("", "out of reach")
    assert "too wide" in refused["reason"]
    assert refused["reason"] in (target / "solids.md").read_text()

    before = {path: path.read_bytes() for path in target.iterdir()}
    monkeypatch.delattr(script, "one_face_embeddings")  # the cache has these now
    assert script.regenerate(scope, cache, target) == 0
    assert {path: path.read_bytes() for path in target.iterdir()} == before


@pytest.mark.parametrize("graph, cause", [("tetrahedron", "but listed"), ("octahedron", "errors")])
def test_a_wrong_count_writes_nothing(script, scope, tmp_path, monkeypatch, capfd, graph, cause):
    right = doubletrace.count

    def wrong(name, **options):
        classes, labelled = right(name, **options)
        return classes, labelled * 5 // 4 if name == graph else labelled

    monkeypatch.setattr(doubletrace, "count", wrong)
    if graph == "octahedron":
        scope.most_listed["any"] = 0
    assert script.regenerate(scope, tmp_path / "cache", tmp_path / "tables") == 1
    assert cause in capfd.readouterr().err
    assert not (tmp_path / "tables").exists()


@pytest.mark.parametrize("name", ["tetrahedron", "complete:6", "truncated-octahedron"])
def test_random_embeddings_agree_with_the_count(script, name):
    (graph,) = named_graphs(name)
    found = script.one_face_embeddings(graph, 50_000)
    estimate, error = script.labelled_estimate(graph, found, 50_000)
    assert abs(estimate - doubletrace.count(name).labelled) < 3 * error < 0.05 * estimate


def published(*names):
    rows = [row for row in rows_in(ROOT / "results" / "counted").values() if row["graph"] in names]
    assert {row["graph"] for row in rows} == set(names)
    return rows


@pytest.mark.parametrize(
    "name",
    [
        *["prism:99", "prism:100", "antiprism:20", "truncated-dodecahedron", "cuboctahedron"],
        pytest.param("icosahedron", marks=pytest.mark.slow),
        pytest.param("truncated-icosahedron", marks=pytest.mark.slow),
    ],
)
def test_the_committed_table_is_current(name):
    for row in published(name):
        found = doubletrace.count(name, direction=row["direction"])
        assert found == (int(row["classes"]), int(row["labelled"]))
