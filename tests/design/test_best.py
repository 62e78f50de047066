import random
from collections import Counter

import pytest

import oracle
from chains import AWKWARD_LABELS, awkward_graph, contacts, objects, ranked, segments, stored, texts
from doubletrace.analysis.routes import labels_in
from doubletrace.design import selection
from doubletrace.design.ranking import best
from doubletrace.errors import InputError
from doubletrace.results.stored import open_job
from support import relabelled, small_graphs

GRAPHS = [relabelled(graph, random.Random(1)) for graph in small_graphs(5, 6)]


def plain_rows(chains):
    return [
        {
            "rank": rank,
            "tco": sum(contacts(chain)) / (len(chain) // 2),
            "longest_contact": max(contacts(chain)),
            "parallel_edges": len(chain) // 2 - oracle.antiparallel_edges(chain),
            "antiparallel_edges": oracle.antiparallel_edges(chain),
            "segments": segments(chain),
            "route": " ".join(map(str, chain)),
            "complete": True,
        }
        for rank, chain in enumerate(chains, 1)
    ]


@pytest.mark.parametrize(
    ("name", "tco", "by_antiparallel"),
    [
        ("tetrahedron", 23 / 6, {2: 1, 3: 2}),
        ("pyramid:4", 34 / 8, {2: 11, 3: 11, 4: 16, 5: 10, 8: 4}),
        ("prism:3", 48 / 9, {3: 10, 4: 6, 5: 5, 6: 2, 9: 2}),
        ("bipyramid:3", 39 / 9, {2: 59, 3: 106, 4: 87, 5: 113, 6: 105}),
    ],
)
def test_agrees_with_cocopod(cli, tmp_path, name, tco, by_antiparallel):
    run = stored(tmp_path, name, rows=100)
    assert objects(cli("best", run, "--json"))[0]["tco"] == tco
    spellings = cli("export", run, "--format", "segments").out.split()
    assert Counter(sum(map(str.islower, line)) for line in spellings) == by_antiparallel


@pytest.mark.parametrize("graph", GRAPHS, ids=lambda graph: graph.name)
def test_agrees_with_a_plain_recomputation(tmp_path, monkeypatch, graph):
    monkeypatch.setattr(selection, "STEPS_AT_ONCE", 70)
    job = open_job(stored(tmp_path, graph, "double"), None)
    chains = ranked(graph.edges, "double")
    for top in (1, 7, 10**30):
        assert best(job, top).to_dict("records") == plain_rows(chains[:top])
    within = [chain for chain in chains if 1 <= graph.m - oracle.antiparallel_edges(chain) <= 3]
    limited = best(job, 20, max_parallel=3, max_antiparallel=graph.m - 1)
    assert limited.to_dict("records") == plain_rows(within[:20])


def test_the_table_has_the_same_chains_as_the_json(cli, tmp_path):
    run = stored(tmp_path, "cube")
    header, *lines = cli("best", run, "--top", 3, "--max-parallel", 4).out.splitlines()
    rows = objects(cli("best", run, "--top", 3, "--max-parallel", 4, "--json"))
    assert header.split()[:2] == ["rank", "TCO"] and len(rows) == 3
    for line, row in zip(lines, rows, strict=True):
        assert line.split(maxsplit=6)[5:] == [row["segments"], row["route"]]
        assert line.split()[1] == f"{row['tco']:.3f}" and row["parallel_edges"] <= 4


def test_an_unfinished_job_never_looks_complete(cli, tmp_path):
    run = stored(tmp_path, "bipyramid:3", most_parts=2)
    refused = cli("best", run)
    assert (refused.code, refused.out) == (1, "") and "--partial" in refused.err
    partial = cli("best", run, "--partial")
    assert partial.out.startswith("PARTIAL") and "not complete" in partial.err
    assert {row["complete"] for row in objects(cli("best", run, "--partial", "--json"))} == {False}


def test_says_when_there_is_nothing_to_rank(cli, tmp_path):
    result = cli("best", stored(tmp_path / "a", "cube"), "--max-parallel", 0)
    assert (result.code, result.out) == (0, "") and "no stored trace within" in result.err
    nothing = best(open_job(stored(tmp_path / "b", "cube", direction="parallel"), None))
    something = best(open_job(tmp_path / "a" / "run", None))
    assert nothing.empty and nothing.dtypes.equals(something.dtypes)


@pytest.mark.parametrize(
    "bad",
    [{"top": 0}, {"top": 1.5}, {"top": True}, {"max_parallel": -1}, {"max_antiparallel": "2"}],
)
def test_refuses_bad_numbers(tmp_path, bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        best(open_job(stored(tmp_path, "tetrahedron"), None), **bad)


def test_draws_its_winners_in_the_users_labels_and_replaces_nothing(cli, tmp_path):
    run = stored(tmp_path, awkward_graph(tmp_path))
    words = ["best", run, "--top", 2, "--json", "--draw", tmp_path / "chain.svg"]
    (tmp_path / "chain-2.svg").write_text("precious")
    refused = cli(*words)
    assert (refused.code, refused.out) == (2, "") and "--force" in refused.err
    assert [file.read_text() for file in tmp_path.glob("*.svg")] == ["precious"]

    (tmp_path / "chain-2.svg").unlink()
    [row] = objects(cli(*words))  # a cycle has only one chain
    assert sorted(labels_in(row["route"])) == sorted(2 * AWKWARD_LABELS)
    [file] = tmp_path.glob("*.svg")
    assert file.name == "chain-1.svg"
    assert set(AWKWARD_LABELS) <= set(texts(file))
