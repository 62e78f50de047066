import asyncio
import gc
import itertools
import signal
import subprocess
import sys
import time

import networkx as nx
import pandas as pd
import pytest
from distributed import Client

import doubletrace
import oracle
from live import expected, stored, until

NODES = [("a", 1), 2.5, frozenset("xy"), "<b>"]


def test_the_public_surface():
    assert all(hasattr(doubletrace, name) for name in doubletrace.__all__)
    assert all(callable(getattr(doubletrace, n)) for n in ("run", "load", "count", "traces"))


def test_any_nodes_come_back_as_they_went_in(tmp_path):
    G = nx.complete_graph(NODES)
    found = list(doubletrace.traces(G))
    assert len(found) == 3 and all(set(trace) == set(NODES) for trace in found)
    assert list(doubletrace.run(G, tmp_path).traces().trace) == found
    for trace in found:
        assert doubletrace.canonical(G, trace[::-1][5:] + trace[::-1][:6]) == trace
    assert doubletrace.count(G) == (3, 672)
    assert "<b>" in doubletrace.load(tmp_path).traces().trace[0]


def test_traces_agree_with_the_oracle():
    G = nx.house_graph()
    wanted = oracle.classes(tuple(G.edges), "1-stable", "any")
    assert list(doubletrace.traces(G, kind="1-stable")) == [trace for trace, _ in wanted]


def test_traces_is_lazy():
    first = list(itertools.islice(doubletrace.traces(nx.icosahedral_graph()), 3000))
    assert first == sorted(set(first)) and len(first) == 3000


@pytest.mark.parametrize(
    "call",
    [
        lambda: doubletrace.traces(nx.cubical_graph(), kind="stong"),
        lambda: doubletrace.traces(nx.DiGraph([(0, 1)])),
        lambda: doubletrace.traces(nx.Graph([(0, 1), (2, 3)])),
        lambda: doubletrace.traces([(0, 1)]),
        lambda: doubletrace.traces("Y3..4"),
        lambda: doubletrace.canonical("cube", [0, 1]),
        lambda: doubletrace.canonical("cube", [0, "x"]),
        lambda: doubletrace.canonical("cube", None),
        lambda: doubletrace.run("cube", limit=0),
        lambda: doubletrace.run("cube", workers=1.5),
        lambda: doubletrace.run("cube", client="127.0.0.1:1"),
        lambda: doubletrace.run([]),
        lambda: doubletrace.run(None),
        lambda: doubletrace.load("no such folder"),
    ],
)
def test_arguments_are_checked_at_the_call(call):
    with pytest.raises(doubletrace.InputError):
        call()


def test_frames_batches_and_partial_results(tmp_path):
    results = doubletrace.run(["Y8", "tetrahedron"], tmp_path, limit=70_000)
    assert list(results.counts.complete) == [False, True] and not results.complete
    assert results.counts.equals(pd.read_parquet(tmp_path / "counts.parquet"))
    batches = list(doubletrace.load(tmp_path).batches("prism:8"))
    assert len(batches) > 1 and pd.concat(batches).equals(results.traces("prism:8"))
    assert list(results.traces("prism:8").index) == list(range(70_000))
    assert results.best("tetrahedron", top=1).tco[0] == pytest.approx(23 / 6)
    assert doubletrace.run("cube", direction="parallel").traces().empty


def test_a_temporary_directory_lasts_as_long_as_it_is_needed():
    results = doubletrace.run("cube")
    path, batches = results.path, results.batches()
    del results
    gc.collect()
    assert sum(map(len, batches)) == 40
    del batches
    gc.collect()
    assert not path.exists()


def test_a_client_is_used_and_left_open(processes, tmp_path):
    scheduler = processes.scheduler()
    processes.worker(scheduler, 2)
    with Client(scheduler.address, set_as_default=False) as client:
        doubletrace.run("Y8", tmp_path / "out", client=client)
        assert client.submit(abs, -1).result() == 1
        until(lambda: not any(client.has_what().values()))
    assert stored(tmp_path / "out") == expected("prism:8")


def test_inside_a_running_event_loop_as_in_a_notebook():
    async def cell():
        return doubletrace.run("cube").counts.classes[0]

    assert asyncio.run(cell()) == 40


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text("import doubletrace\nprint(len(doubletrace.run('cube').traces()))\n")
    done = subprocess.run([sys.executable, script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("40\n", "")


def test_the_iterator_can_be_interrupted(processes):
    code = (
        "import collections, doubletrace, signal;"
        "signal.signal(signal.SIGINT, signal.default_int_handler);"
        "it = doubletrace.traces('Y61', direction='antiparallel'); print('ready', flush=True);"
        "collections.deque(it, 0)"
    )
    process = processes.start([sys.executable, "-c", code])
    until(lambda: "ready" in process.said())
    time.sleep(0.2)
    process.send_signal(signal.SIGINT)
    assert process.wait(20) != 0 and "KeyboardInterrupt" in process.said()


def test_a_triangulated_mesh_is_noted_and_can_be_merged(tmp_path, caplog):
    mesh = tmp_path / "pyramid.obj"
    points = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv .5 .5 1\n"
    mesh.write_text(points + "f 1 2 3\nf 1 3 4\nf 1 2 5\nf 2 3 5\nf 3 4 5\nf 4 1 5\n")
    assert doubletrace.count(mesh).classes == 470 and "merge_coplanar=True" in caplog.text
    assert doubletrace.count(doubletrace.read(mesh, merge_coplanar=True)).classes == 52
    assert list(doubletrace.traces(doubletrace.read(mesh))) == list(doubletrace.traces(mesh))


def test_a_ranked_route_has_a_canonical_form():
    results = doubletrace.run("Y3")
    assert doubletrace.canonical("Y3", results.best("Y3").route[0]) in set(results.traces().trace)
