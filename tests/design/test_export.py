import csv
import io
import json
import subprocess

import pytest

import oracle
from chains import AWKWARD_LABELS, awkward_graph, segments, stored
from doubletrace.analysis.routes import labels_in
from doubletrace.design import formats
from doubletrace.design.reading import read_trace
from doubletrace.graph.model import Graph
from doubletrace.graph.symmetry import group_order
from support import COMMAND

EDGES = ((0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3))
K4 = Graph("K4", ("0", "1", "2", "3"), EDGES)
FORMATS = ["text", "csv", "segments", "dnaforge"]
# Its first vertex is unused, and the last is a copy of the second.
MESH = "v 9 9 9\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv 0 0 0\nf 2 3 4\nf 6 3 5\nf 2 4 5\nf 3 4 5\n"


def exported(cli, run, *words):
    result = cli("export", run, *words)
    assert result.code == 0, result.err
    return result.out


def spaced(numbers):
    return " ".join(map(str, numbers))


@pytest.mark.parametrize(
    ("limits", "allowed"),
    [
        ([], range(7)),
        (["--max-parallel", 3], range(3, 7)),
        (["--max-antiparallel", 2], range(3)),
        (["--max-parallel", 3, "--max-antiparallel", 3], [3]),
    ],
)
def test_every_format_agrees_with_the_oracle(cli, tmp_path, monkeypatch, limits, allowed):
    monkeypatch.setattr(formats, "BYTES_AT_ONCE", 100)
    run = stored(tmp_path, K4, "double")
    classes = [
        (walk, oracle.antiparallel_edges(walk), 4 * K4.m * group_order(K4) // size)
        for walk, size in oracle.classes(EDGES, "double")
        if oracle.antiparallel_edges(walk) in allowed
    ]
    expected = {
        "text": [spaced(walk) for walk, *_ in classes],
        "csv": ["trace,antiparallel_edges,stabiliser"]
        + [f"{spaced(walk)},{antiparallel},{order}" for walk, antiparallel, order in classes],
        "segments": [segments(walk) for walk, *_ in classes],
        "dnaforge": [spaced(v + 1 for v in walk + walk[:1]) for walk, *_ in classes],
    }
    assert classes
    for name, lines in expected.items():
        assert exported(cli, run, "--format", name, *limits) == "\n".join(lines) + "\n"


def test_dnaforge_routes_have_the_numbers_of_the_mesh_file(cli, tmp_path):
    mesh = tmp_path / "mesh.obj"
    mesh.write_text(MESH)
    routes = exported(cli, stored(tmp_path, mesh), "--format", "dnaforge").splitlines()
    assert routes == [spaced(v + 2 for v in walk + (0,)) for walk, _ in oracle.classes(EDGES)]
    assert json.loads(cli("check", mesh, routes[1], "--json").out)["dnaforge"] == routes[1]


def test_segments_go_on_past_26_edges(cli, tmp_path):
    run = stored(tmp_path, "dodecahedron", most_parts=1)
    walks = [tuple(line.split()) for line in exported(cli, run, "--partial").splitlines()]
    spellings = exported(cli, run, "--partial", "--format", "segments").split()
    assert spellings == list(map(segments, walks)) and "D1" in spellings[0]


def test_labels_of_a_file_come_back(cli, tmp_path):
    [line] = exported(cli, stored(tmp_path, awkward_graph(tmp_path))).splitlines()
    assert sorted(labels_in(line)) == sorted(2 * AWKWARD_LABELS)


@pytest.mark.parametrize(
    "labels",
    [
        ("=1+1", "<b>", "$x_", "č"),
        ("a b", 'say "x"', "a,=b", "two\nlines"),
        ("-1", "a;=b", "@c", "a label of more than eight bytes"),
    ],
)
def test_labels_stay_text_and_can_be_read_back(cli, tmp_path, labels):
    graph = Graph("K4", labels, EDGES)
    run = stored(tmp_path, graph)
    walks = [walk for walk, _ in oracle.classes(EDGES)]
    assert [read_trace(graph, line) for line in exported(cli, run).splitlines()] == walks
    rows = list(csv.DictReader(io.StringIO(exported(cli, run, "--format", "csv")), strict=True))
    assert [read_trace(graph, row["trace"]) for row in rows] == walks
    assert not any(row["trace"][0] in "=+-@" or None in row for row in rows)


@pytest.mark.parametrize("name", FORMATS)
def test_an_unfinished_job_needs_partial(cli, tmp_path, name):
    run = stored(tmp_path, "bipyramid:3", most_parts=2)
    refused = cli("export", run, "--format", name)
    assert (refused.code, refused.out) == (1, "") and "--partial" in refused.err
    partial = cli("export", run, "--format", name, "--partial")
    whole = exported(cli, stored(tmp_path / "whole", "bipyramid:3", rows=500), "--format", name)
    assert "not complete" in partial.err and whole.startswith(partial.out)
    assert 40 <= partial.out.count("\n") < 470


@pytest.mark.parametrize("command", ["export", "best"])
def test_a_damaged_part_stops_it_before_any_output(cli, tmp_path, command):
    run = stored(tmp_path, "bipyramid:3", rows=200)
    last = max(run.glob("traces/*/*.parquet"))
    last.write_bytes(last.read_bytes()[::-1])
    result = cli(command, run)
    assert (result.code, result.out) == (1, "") and last.name in result.err


def test_says_when_nothing_is_within_the_limits(cli, tmp_path):
    result = cli("export", stored(tmp_path, K4), "--max-parallel", 0)
    assert (result.code, result.out) == (0, "") and "no stored trace within" in result.err


def test_ends_quietly_when_its_reader_has_had_enough(tmp_path):
    words = [*COMMAND, "export", stored(tmp_path, "octahedron", rows=10_000)]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as export:
        assert export.stdout.readline().startswith(b"0 1 ")
        export.stdout.close()
        assert (export.stderr.read(), export.wait()) == (b"", 141)
