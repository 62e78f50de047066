import math
import random
import re
from itertools import product

import networkx as nx
import pytest

import oracle
from doubletrace.counting import budget, programme
from doubletrace.counting import count as counting
from doubletrace.counting.count import TooLarge, count, count_if_quick
from doubletrace.errors import DoubletraceError, InputError
from doubletrace.graph.names import named_graphs
from doubletrace.job.model import Job
from doubletrace.job.rules import Rules
from doubletrace_workers.search.engine import Search
from support import ROOT, graph_of, reference, relabelled, row_id, small_graphs

ALL_RULES = [Rules(*pair) for pair in product(oracle.KINDS, oracle.DIRECTIONS)]
STRONG = Rules()


def named(name):
    return named_graphs(name)[0]


def name_of(graph):
    return graph.name


def listed(graph, rules):
    search = Search(Job.of(graph, rules).problem())
    classes = labelled = 0
    while search.pending:
        search.advance(2**62, 100_000)
        found = search.take()
        classes, labelled = classes + found.classes, labelled + found.labelled
    return classes, labelled


def compare_with_the_search(graph, most_classes, all_rules=ALL_RULES):
    counts = {rules: count(graph, rules) for rules in all_rules}
    counts = {rules: found for rules, found in counts.items() if found.classes <= most_classes}
    assert counts
    assert counts == {rules: listed(graph, rules) for rules in counts}


@pytest.mark.parametrize("row", reference(), ids=row_id)
def test_reference_rows(row):
    found = count(row["graph"], Rules(row["kind"], row["direction"]))
    assert found == (row["classes"], row["labelled"])


@pytest.mark.parametrize("graph", small_graphs(6, 9), ids=name_of)
def test_small_graphs_agree_with_the_search(graph):
    compare_with_the_search(graph, math.inf)


@pytest.mark.slow
@pytest.mark.parametrize("graph", small_graphs(7, 13), ids=name_of)
def test_larger_graphs_agree_with_the_search(graph):
    compare_with_the_search(graph, 300_000)


def symmetric_graph(seed):
    """A few orbits of edges under a permutation with short cycles, so that most lifts occur."""
    rng = random.Random(seed)
    while True:
        order, image = rng.choice([2, 3, 4, 5, 6, 8]), []
        lengths = [k for k in range(1, order + 1) if order % k == 0]
        for length in [order, *rng.choices(lengths, k=rng.randint(0, 4))]:
            image += [len(image) + (i + 1) % length for i in range(length)]
        G = nx.empty_graph(len(image))
        while not nx.is_connected(G):
            u, v = rng.sample(range(len(G)), 2)
            for _ in range(order):
                G.add_edge(u, v)
                u, v = image[u], image[v]
        if len(G) <= len(G.edges) <= 16 and max(d for _, d in G.degree) <= 6:
            return graph_of(G, f"symmetric{seed}")


@pytest.mark.parametrize(
    "seed", [*range(30), *(pytest.param(s, marks=pytest.mark.slow) for s in range(30, 600))]
)
def test_symmetric_graphs_agree_with_the_search(seed):
    compare_with_the_search(symmetric_graph(seed), 20_000 if seed < 30 else 100_000)


@pytest.mark.parametrize("triangles, leaves", [(3, 0), (4, 0), (3, 1), (2, 3), (1, 5)])
def test_a_hub_agrees_with_the_search(triangles, leaves):
    G = nx.star_graph(2 * triangles + leaves)
    G.add_edges_from((2 * i + 1, 2 * i + 2) for i in range(triangles))
    stable = [Rules("3-stable", direction) for direction in oracle.DIRECTIONS]
    compare_with_the_search(graph_of(G), 20_000, ALL_RULES + stable)


@pytest.mark.parametrize("seed", range(12))
def test_the_methods_for_large_graphs_give_the_same_on_small_ones(seed, monkeypatch):
    graph = symmetric_graph(seed)
    expected = [count(graph, rules) for rules in ALL_RULES]
    for name, value in [("WHOLE_VERTEX", 0), ("MANY_STATES", 5), ("EFFORT", 50)]:
        monkeypatch.setattr(programme, name, value)
    assert [count(graph, rules) for rules in ALL_RULES] == expected


@pytest.mark.parametrize("name", ["prism:100", "antiprism:12", "pyramid:12", "truncated-cube"])
def test_the_numbering_does_not_matter(name):
    graph = named(name)
    assert count(relabelled(graph, random.Random(1)), STRONG) == count(graph, STRONG)


def test_long_numbers_agree_with_the_best_theorem():
    """An antiparallel double trace is an Euler circuit of the graph with both darts of an edge."""
    k, before, now = 100, 2, 4
    for _ in range(k - 1):  # now = (2 + sqrt 3)**k + (2 - sqrt 3)**k
        before, now = now, 4 * now - before
    spanning_trees = k * (now - 2) // 2
    found = count(named(f"prism:{k}"), Rules("double", "antiparallel"))
    assert found.labelled == 6 * k * spanning_trees * 2 ** (2 * k)


def test_a_wrong_term_is_caught_by_the_division(monkeypatch):
    monkeypatch.setattr(counting, "other_lifts", lambda *_: [])
    with pytest.raises(DoubletraceError, match="does not divide"):
        count(named("prism:5"), STRONG)


def test_a_wide_graph_is_refused_with_the_reason_and_the_limit():
    with pytest.raises(TooLarge, match=r"too wide.*cuts 10 edges.*limit is 5 MB.*--memory"):
        count(named("rhombicuboctahedron"), STRONG, memory_limit=5 * 10**6)


def test_a_high_degree_is_refused_with_the_reason():
    with pytest.raises(TooLarge, match=r"degree of \d+ is too high.*limit is 4 GB"):
        count(graph_of(nx.gnp_random_graph(14, 0.8, seed=1)), STRONG)


def test_the_limit_holds_when_the_forecast_is_wrong(monkeypatch):
    held, room = [], budget.Budget.room
    monkeypatch.setattr(budget, "forecast_bytes", lambda cuts: 0)
    monkeypatch.setattr(budget.Budget, "room", lambda *a: held.append(a[1] + a[2]) or room(*a))
    with pytest.raises(TooLarge, match="more memory than it may have") as refusal:
        count(named("complete:7"), STRONG, memory_limit=6 * 10**6)
    assert 4 * 10**6 < max(held) <= 6 * 10**6
    assert not refusal.value.machine_bound


def test_a_raised_limit_stops_at_what_the_machine_can_spare(monkeypatch):
    assert budget.free_memory() > 0
    monkeypatch.setattr(budget, "free_memory", lambda: 10**6)
    with pytest.raises(TooLarge, match="all that this machine can spare") as refusal:
        count(named("complete:7"), STRONG, memory_limit=10**15)
    assert refusal.value.machine_bound


def test_a_theorem_gives_the_zero_of_a_graph_out_of_reach():
    assert count(named("complete:8"), Rules("strong", "parallel")) == (0, 0)


@pytest.mark.parametrize("limit", [0, -1, "4GB", None, math.nan, True])
def test_a_bad_limit_is_bad_input(limit):
    with pytest.raises(InputError, match="memory_limit"):
        count(named("cube"), STRONG, memory_limit=limit)


def test_a_quick_count_gives_the_answer_or_nothing():
    assert count_if_quick(named("cube"), STRONG, seconds=100) == (40, 76032)
    assert count_if_quick(named("icosahedron"), STRONG, seconds=0.01) is None
    assert count_if_quick(named("complete:8"), STRONG, seconds=100) is None


def test_progress_rises_to_one():
    shares = []
    count(named("cuboctahedron"), STRONG, progress=shares.append)
    assert shares == sorted(shares)
    assert shares[0] < 0.01 and shares[-1] == 1 and len(set(shares)) > 20


def test_the_counter_imports_nothing_of_the_search():
    folder = ROOT / "pipeline" / "doubletrace" / "counting"
    source = "".join(path.read_text() for path in folder.glob("*.py"))
    used = set(re.findall(r"(?m)^ *(?:from|import) (doubletrace\S*)", source))
    assert {name for name in used if not name.startswith("doubletrace.counting")} == {
        "doubletrace.errors",
        "doubletrace.graph.model",
        "doubletrace.graph.symmetry",
        "doubletrace.job.existence",
        "doubletrace.job.rules",
    }
