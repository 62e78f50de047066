import csv
import io

import networkx as nx
import pytest

import doubletrace


def rows(done):
    assert done.code == 0, done.err
    return list(csv.DictReader(io.StringIO(done.out)))


def test_the_breakdowns_match_those_that_cocopod_publishes(cli, tmp_path):
    published = {
        "tetrahedron": {2: 1, 3: 2},
        "pyramid:4": {2: 11, 3: 11, 4: 16, 5: 10, 8: 4},
        "prism:3": {3: 10, 4: 6, 5: 5, 6: 2, 9: 2},
        "bipyramid:3": {2: 59, 3: 106, 4: 87, 5: 113, 6: 105},
    }
    results = doubletrace.run(list(published), tmp_path)
    found = {}
    for row in rows(cli("table", tmp_path, "--by", "antiparallel-edges", "--format", "csv")):
        found.setdefault(row["graph"], {})[int(row["antiparallel_edges"])] = int(row["classes"])
    assert found == published
    lines = rows(
        cli("table", tmp_path, "--by", "stabiliser", "--job", "prism:3", "--format", "csv")
    )
    labelled = sum(int(row["classes"]) * 36 * 12 // int(row["stabiliser"]) for row in lines)
    assert labelled == results.counts.labelled[2]


@pytest.mark.parametrize("by", [[], ["--by", "stabiliser"]])
def test_a_partial_count_is_marked_in_every_format(cli, tmp_path, by):
    doubletrace.run("cube", tmp_path, limit=5)
    assert "≥" in cli("table", tmp_path, *by).out
    assert r"$\geq$" in cli("table", tmp_path, "--format", "latex", *by).out
    marks = {row["complete"] for row in rows(cli("table", tmp_path, "--format", "csv", *by))}
    assert marks == {"false"}


def test_names_stay_text(cli, tmp_path):
    doubletrace.run(nx.Graph([(0, 1)], name="=1+1, <b> $x_ | č\\"), tmp_path)
    assert r"=1+1, \<b\> \$x\_ \| č\\" in cli("table", tmp_path).out
    latex = cli("table", tmp_path, "--format", "latex").out
    assert r"\textless{}b\textgreater{} \$x\_ \textbar{} č\textbackslash{} &" in latex
    assert rows(cli("table", tmp_path, "--format", "csv"))[0]["graph"] == "'=1+1, <b> $x_ | č\\"


def test_a_wrong_job_or_folder(cli, tmp_path):
    assert "not a run directory" in cli("table", tmp_path).err
    doubletrace.run("cube", tmp_path)
    done = cli("table", tmp_path, "--job", "cube_strong")
    assert done.code == 2 and "cube_strong_any" in done.err
