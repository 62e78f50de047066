import json
import signal
import subprocess
import sys

import pytest

from doubletrace.cli import count as command
from support import COMMAND


def test_one_line_a_graph(cli):
    done = cli("count", "cube", "path:2", "Y30")
    assert (done.code, done.out.splitlines()[:2]) == (
        0,
        [
            "cube (strong, any): 40 classes, 76,032 labelled",
            "path:2 (strong, any): 1 class, 2 labelled",
        ],
    )
    assert "68,892,332,114,519,226,743,824 classes" in done.out


def test_json_has_the_stored_columns_and_exact_integers(cli):
    done = cli("count", "prism:29..30", "--json")
    row = [json.loads(line) for line in done.out.splitlines()][1]
    assert list(row) == (
        "graph graph6 labels n m automorphisms kind direction classes labelled".split()
    )
    assert (row["automorphisms"], row["labelled"]) == (120, 2976148747334428110524252160)


def test_kind_direction_and_a_file(cli, tmp_path):
    path = tmp_path / "k4.txt"
    path.write_text("a b\na c\na d\nb c\nb d\nc d\n")
    done = cli("count", path, "--kind", "double", "--direction", "antiparallel", "--json")
    row = json.loads(done.out)
    assert (row["labels"], row["classes"], row["labelled"]) == (list("abcd"), 6, 3072)


def test_the_other_convention_is_mentioned_once(cli):
    assert cli("count", "cycle:3..5", "--kind", "2-stable").err.count("convention") == 1


def test_a_refused_graph_does_not_stop_the_others(cli):
    done = cli("count", "complete:9", "complete:8", "cube", "--memory", "1.5GB")
    assert (done.code, done.out) == (2, "cube (strong, any): 40 classes, 76,032 labelled\n")
    for words in ["362,880 automorphisms", "The limit is 1.5 GB", "2 of 3 graphs"]:
        assert words in done.err


@pytest.mark.parametrize(
    "words, cause",
    [
        (["--memory", "8"], "with a unit"),
        (["--memory", "0GB"], "with a unit"),
        (["--memory", "1,5GB"], "with a unit"),
        (["--kind", "stong"], "Did you mean 'strong'"),
        (["--kind", ""], "Unknown kind"),
        (["--direction", "up"], "Unknown direction"),
        (["cubee"], "Did you mean 'cube'"),
    ],
)
def test_bad_input_counts_nothing(cli, words, cause):
    done = cli("count", "cube", *words)
    assert (done.code, done.out) == (2, "")
    assert cause in done.err


def test_progress_goes_to_the_log(cli, monkeypatch):
    monkeypatch.setattr(command, "LINE_AFTER", 0)
    done = cli("count", "cube")
    assert "% counted" in done.err and "%" not in done.out


def test_progress_on_a_terminal_keeps_the_name_as_text(cli, monkeypatch, tmp_path):
    path = tmp_path / "[red]x.txt"
    path.write_text("a b\nb c\nc a\n")
    monkeypatch.setattr(command, "BAR_AFTER", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    done = cli("count", path)
    assert done.err.count("[red]x") > 1 and "%" in done.err
    assert done.out.endswith("1 class, 6 labelled\n")


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_a_long_count_and_keeps_the_finished_ones(stop):
    words = [*COMMAND, "count", "cube", "icosidodecahedron"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as job:
        try:
            assert job.stdout.readline().startswith("cube")
            job.send_signal(stop)
            out, err = job.communicate(timeout=60)
        finally:
            job.kill()
    assert (job.returncode, out) == (128 + stop, "")
    assert err.endswith("Stopped.\n") and "Traceback" not in err
