import pytest

from doubletrace.job.config import read_config
from doubletrace.tasks.queue.cluster_file import read_cluster
from live import counts, parts
from support import ROOT


@pytest.mark.parametrize("path", sorted(ROOT.glob("configs/*.toml")), ids=lambda path: path.name)
def test_the_shipped_files_are_valid(path):
    if path.name.startswith("cluster-"):
        assert read_cluster(path).system in path.name
    else:
        assert len(read_config(path).wanted) > 5


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_config_describes_many_jobs(cli, tmp_path, encoding):
    (tmp_path / "k4.g6").write_text("C~\n")
    text = """
        out = "č out"
        traces = false
        kind = "double"
        [[jobs]]
        graphs = ["k4.g6", "Y3"]
        kind = "strong"
        direction = ["any", "antiparallel"]
        [[jobs]]
        graphs = "prism:3"
    """
    (tmp_path / "a.toml").write_text(text, encoding, newline="\r\n")
    assert cli("run", tmp_path / "a.toml").code == 0
    assert [row["classes"] for row in counts(tmp_path / "č out")] == [3, 0, 25, 2, 649]
    assert not parts(tmp_path / "č out")


def test_flags_win_over_the_config(cli, tmp_path):
    (tmp_path / "a.toml").write_text('graphs = "cube"\nlimit = 3\nout = "unused"')
    assert cli("run", tmp_path / "a.toml", "--limit", 5, "--out", tmp_path / "out").code == 0
    assert counts(tmp_path / "out")[0]["classes"] == 5
    assert cli("run", tmp_path / "a.toml", "--kind", "double").code == 2
    assert cli("run", tmp_path / "a.toml", "cube").code == 2


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('[[jobs]]\ngraph = "cube"', "Did you mean 'graphs'"),
        ('[[job]]\ngraphs = "cube"', "Did you mean 'jobs'"),
        ('[jobs]\ngraphs = "cube"', "[[jobs]]"),
        ('[[jobs]]\ngraphs = "cube"\ndirecton = "any"', "Did you mean 'direction'"),
        ('[[jobs]]\ngraphs = "cube"\nlimit = 3', "above the first"),
        ('[[jobs]]\nkind = "strong"', "'graphs' is missing"),
        ('graphs = "cube"\nkind = "stong"', "Did you mean 'strong'"),
        ('graphs = "cube"\nkind = []', "empty"),
        ('graphs = "cube"\ntraces = "no"', "true or false"),
        ('graphs = "cube"\nlimit = true', "whole number"),
        ("graphs = [3]", "text"),
        ("graphs = []", "empty"),
        ("graphs = cube", "line 1"),
        ("", "no jobs"),
    ],
)
def test_a_mistake_is_named(cli, tmp_path, text, said):
    (tmp_path / "a.toml").write_text(text + "\n")
    done = cli("run", tmp_path / "a.toml", "--out", tmp_path / "out")
    assert done.code == 2 and said in done.err and "a.toml" in done.err
