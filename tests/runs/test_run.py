"""The main job, from the command line to Parquet."""

import io
import os
import pty
import random
import subprocess
import sys

import duckdb
import networkx as nx
import pandas as pd
import polars as pl
import pytest

import doubletrace
import oracle
from doubletrace.job.model import jobs_for
from doubletrace.job.rules import Rules
from doubletrace.launch import Options, launch
from doubletrace.results.plan import Plan
from doubletrace.tasks.workers import Local
from doubletrace_workers.problem import Problem
from live import counts, expected, parts, records, stored
from support import COMMAND, command, reference, relabelled, small_graphs


def test_every_listed_reference_row(tmp_path):
    rows = reference("paper", "listed")
    jobs = jobs_for((row["graph"], Rules(row["kind"], row["direction"])) for row in rows)
    assert len(jobs) == len(rows)
    launch(Plan(tuple(jobs), True), tmp_path, Options(Local()))
    for place, row in enumerate(rows):
        assert stored(tmp_path, place) == (row["classes"], row["labelled"], row["sha256"])
    size = sum(path.stat().st_size for path in parts(tmp_path, "prism-10_strong_any"))
    assert size <= 4 * expected("prism:10")[0]


@pytest.mark.parametrize("kind", ["double", "1-stable", "strong"])
def test_many_small_relabelled_graphs_agree_with_the_oracle(kind, budget):
    budget(50_000)  # so that bundles come back half done
    seeded = random.Random(kind)
    graphs = [relabelled(graph, seeded) for graph in small_graphs(5, 6)]
    results = doubletrace.run([nx.Graph(graph.edges) for graph in graphs], kind=kind)
    for graph, job in zip(graphs, results.counts.job, strict=True):
        wanted = [trace for trace, _ in oracle.classes(graph.edges, kind)]
        assert list(results.traces(job).trace) == wanted


@pytest.mark.parametrize(
    ("depth", "nodes", "workers"),
    [(0, 10**9, 1), (1, 9000, 2), (5, 30_000, 3), (17, 20_000, 7), (35, 10**6, 1), (999, 9000, 2)],
)
def test_depth_budget_and_workers_change_nothing(cli, budget, tmp_path, depth, nodes, workers):
    budget(nodes)
    done = cli("run", "Y6", "--out", tmp_path, "--depth", depth, "--workers", workers)
    assert done.code == 0 and "3,604" in done.out
    assert "12 vertices, 18 edges, 24 automorphisms" in done.err
    assert stored(tmp_path) == expected("prism:6")
    assert records(tmp_path) > 3 or nodes > 10_000
    assert cli("verify", tmp_path, "--all").code == 0


def test_more_prefixes_than_the_driver_holds_at_once(cli, tmp_path):
    assert cli("run", "octahedron", "--depth", 99, "--out", tmp_path).code == 0
    assert stored(tmp_path) == expected("octahedron")


def test_more_unreached_prefixes_than_a_task_may_return(cli, budget, tmp_path, monkeypatch):
    budget(2000)
    monkeypatch.setattr(Problem, "most_prefixes", 3)
    assert cli("run", "Y5", "--out", tmp_path, "--limit", 300).code == 0
    assert cli("run", "Y5", "--out", tmp_path).code == 0
    assert stored(tmp_path) == expected("prism:5")


def test_other_tools_read_the_results(cli, budget, tmp_path):
    budget(30_000)
    cli("run", "Y5..6", "--out", tmp_path)
    cli("run", "cube", "--direction", "parallel", "--out", tmp_path / "none")
    walks = list(map(bytes, doubletrace.traces("Y6")))
    folder = tmp_path / "traces" / "prism-6_strong_any"
    assert len(parts(tmp_path, folder.name)) > 1
    assert list(pd.read_parquet(folder).trace) == walks
    assert list(pl.read_parquet(folder / "*.parquet")["trace"]) == walks
    assert [t for (t,) in duckdb.sql(f"select trace from '{folder}/*.parquet'").fetchall()] == walks
    file = tmp_path / "counts.parquet"
    assert list(pd.read_parquet(file).classes) == list(pl.read_parquet(file)["classes"])
    assert duckdb.sql(f"select sum(classes) from '{file}'").fetchall() == [(634 + 3604,)]
    empty = pd.read_parquet(tmp_path / "none" / "traces" / "cube_strong_parallel")
    assert list(empty) == ["trace", "antiparallel_edges", "stabiliser"] and empty.empty


def test_no_traces(cli, tmp_path):
    assert cli("run", "Y7", "--no-traces", "--out", tmp_path).code == 0
    (row,) = counts(tmp_path)
    assert (row["classes"], row["labelled"], row["complete"]) == (*expected("prism:7")[:2], True)
    assert not parts(tmp_path)
    assert "--no-traces" in cli("export", tmp_path).err
    assert cli("verify", tmp_path).code == 0


@pytest.mark.parametrize("nodes", [300, 10**7])
def test_a_limit_takes_the_first_traces_and_can_be_raised(cli, budget, tmp_path, nodes):
    budget(nodes)
    every = [" ".join(map(str, trace)) for trace in doubletrace.traces("Y3")]
    for limit in (1, 1, 7, 24, 25):
        done = cli("run", "Y3", "--limit", limit, "--out", tmp_path)
        assert done.code == 0
        assert ("incomplete" in done.out) == (limit < 25) != counts(tmp_path)[0]["complete"]
        assert cli("export", tmp_path).out.splitlines() == every[:limit]
    assert stored(tmp_path) == expected("prism:3")


def test_a_limit_makes_a_hopeless_graph_quick(cli, tmp_path):
    assert cli("run", "truncated-icosahedron", "--limit", 1000, "--out", tmp_path).code == 0
    assert (counts(tmp_path)[0]["classes"], counts(tmp_path)[0]["complete"]) == (1000, False)
    verified = cli("verify", tmp_path, "--all")
    assert verified.code == 1 and "all 1,000 traces are valid" in verified.out
    assert "limit" in cli("status", tmp_path).out
    assert "--force" in cli("resume", tmp_path).err


@pytest.mark.parametrize("words", [["icosahedron"], ["icosahedron", "--no-traces"]])
def test_a_hopeless_run_is_refused_with_the_alternatives(cli, tmp_path, words):
    done = cli("run", *words, "--out", tmp_path / "out")
    assert done.code == 2 and not (tmp_path / "out").exists()
    assert all(word in done.err for word in ("years", "e+1", "count", "--limit", "--force"))


def test_a_theorem_answers_without_a_cluster(cli, tmp_path):
    nowhere = ["--scheduler", "127.0.0.1:1"]
    done = cli("run", "Y100", "--direction", "antiparallel", "--out", tmp_path, *nowhere)
    assert done.code == 0 and "cycle rank is odd" in done.err
    assert stored(tmp_path)[:2] == (0, 0)


def test_the_other_convention_is_mentioned(cli, tmp_path):
    assert "count is 0" in cli("run", "cube", "--kind", "3-stable", "--out", tmp_path / "a").err
    assert "count is 0" not in cli("run", "cube", "--kind", "2-stable", "--out", tmp_path / "b").err


def test_the_stated_limits_are_accepted(cli, tmp_path):
    assert cli("run", "cycle:256", "path:256", "--out", tmp_path / "a").code == 0
    assert [row["classes"] for row in counts(tmp_path / "a")] == [1, 1]
    assert cli("run", "complete-bipartite:2,8", "--limit", 3, "--out", tmp_path / "b").code == 0
    assert counts(tmp_path / "b")[0]["automorphisms"] == 80_640


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["cubee"], "cube"),
        (["cube", "--kind", "stong"], "strong"),
        (["cube", "--kind", ""], "kind"),
        (["cube", "--direction", "up"], "antiparallel"),
        (["cube", "--limt", "3"], "--limit"),
        (["cube", "--limit", "0"], "1 or more"),
        (["cube", "--workers", "0"], "1 or more"),
        (["cube", "--depth", "-1"], "0 or more"),
        (["cube", "--workers", "1", "--scheduler", "127.0.0.1:1"], "not allowed"),
        (["cube", "--scheduler", "no address"], "tcp://"),
        (["cube", "--scheduler", "127.0.0.1:99999"], "tcp://"),
        (["cube", "--cluster", "none.toml"], "none.toml"),
        (["cycle:257"], "256"),
        (["complete:12"], "automorphisms"),
        (["apart.g6"], "not connected"),
        (["bare.g6"], "no edges"),
    ],
)
def test_bad_input_gets_a_message_and_makes_nothing(cli, tmp_path, monkeypatch, words, said):
    monkeypatch.chdir(tmp_path)
    nx.write_graph6(nx.Graph([(0, 1), (2, 3)]), "apart.g6")
    nx.write_graph6(nx.empty_graph(3), "bare.g6")
    done = cli("run", *words)
    assert done.code == 2 and said in done.err and not done.out
    assert sorted(os.listdir()) == ["apart.g6", "bare.g6"]


def test_a_folder_that_holds_something_else_is_left_alone(cli, tmp_path):
    def content():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "plan.json").write_text("{}")
    cli("run", "cube", "--out", tmp_path / "cube")
    before = content()
    for words in (
        ["cube", "--out", tmp_path / "mine"],
        ["cube", "--out", tmp_path / "mine" / "plan.json"],
        ["cube", "--out", tmp_path / "mine" / "plan.json" / "below"],
        ["Y3", "--out", tmp_path / "cube"],
        ["cube", "Y3", "--out", tmp_path / "cube"],
        ["cube", "--kind", "double", "--out", tmp_path / "cube"],
        ["cube", "--no-traces", "--out", tmp_path / "cube"],
    ):
        done = cli("run", *words)
        assert done.code == 2 and "another --out" in done.err
    assert content() == before


def test_the_default_folder_follows_what_was_asked(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in (b"C~\n", b"Bw\n", b"C~\n"):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(line)))
        assert cli("run", "-").code == 0
    assert cli("run", "Y3").code == cli("run", "prism:3", "--no-traces").code == 0
    names = sorted(os.listdir("runs"))
    assert len(names) == 4 and names[:2] == ["prism-3_strong_any", "prism-3_strong_any_counts"]


def test_a_terminal_gets_a_bar(tmp_path):
    ours, theirs = pty.openpty()
    words = [*COMMAND, "run", "Y10", "--no-traces", "--workers", "1", "--out", tmp_path]
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "100"}
    with subprocess.Popen(words, stderr=theirs, stdout=subprocess.DEVNULL, env=environment) as run:
        os.close(theirs)
        shown = b""
        with pytest.raises(OSError):  # the terminal closes
            while True:
                shown += os.read(ours, 4096)
    os.close(ours)
    assert run.returncode == 0 and b"traces, time left" in shown and b"\x1b[" in shown


def test_help_imports_nothing_heavy():
    for words in (["--help"], ["run", "--help"], ["status", "--help"], ["best", "--help"]):
        done = command(*words, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
        assert done.returncode == 0 and "usage" in done.stdout
        assert not any(name in done.stderr for name in ("numpy", "dask", "pyarrow", "networkx"))


@pytest.mark.parametrize("nodes", [100, 10**7])
def test_a_search_that_finds_nothing_leaves_one_empty_part(budget, tmp_path, monkeypatch, nodes):
    budget(nodes)
    monkeypatch.setattr("doubletrace.launch.exists", lambda *_: (None, "no theorem"))
    doubletrace.run("Y6", tmp_path, direction="antiparallel", workers=4)
    assert stored(tmp_path)[:2] == (0, 0) and len(parts(tmp_path)) == 1
