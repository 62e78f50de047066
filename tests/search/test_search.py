import random
from itertools import product

import networkx as nx
import pytest

import oracle
from doubletrace.job.existence import exists
from doubletrace.job.model import Job
from doubletrace.job.rules import Rules
from doubletrace_workers.problem import FIRST, LAST
from doubletrace_workers.search.engine import Search, Tuning
from support import graph_of, relabelled, small_graphs

ALL_RULES = [Rules(*pair) for pair in product(oracle.KINDS, oracle.DIRECTIONS)]
PLAIN = Tuning(endgame_freedom=-1)
EAGER = [Tuning(99, ways, 0) for ways in (0.001, 1, 8)]
ENDLESS = 2**62


def rows(search, length):
    found = search.take()
    traces = bytes(found.traces)
    walks = [traces[i : i + length] for i in range(0, len(traces), length)]
    assert len(walks) == found.classes
    return list(zip(walks, found.antiparallel_edges, found.stabiliser, strict=True))


def listed(problem, tuning=None, most=ENDLESS):
    search = Search(problem, tuning=tuning)
    search.advance(ENDLESS, most)
    return rows(search, problem.length)[:most]


@pytest.mark.parametrize("graph", small_graphs(6, 7), ids=lambda graph: graph.name)
def test_small_graphs_agree_with_the_definitions(graph):
    for graph in (graph, relabelled(graph, random.Random(graph.name))):  # noqa: B020
        for rules in ALL_RULES:
            job = Job.of(graph, rules)
            expected = [
                (bytes(walk), oracle.antiparallel_edges(walk), 4 * graph.m * job.automorphisms // k)
                for walk, k in oracle.classes(graph.edges, rules.kind, rules.direction)
            ]
            for tuning in [PLAIN, *EAGER]:
                assert listed(job.problem(), tuning) == expected, (rules, tuning)


def random_graph(seed):
    rng = random.Random(seed)
    while True:
        n = rng.randint(4, 12)
        G = rng.choice(
            [
                lambda n: nx.gnm_random_graph(n, n + rng.randint(0, 5), seed=rng),
                lambda n: nx.random_regular_graph(3, n - n % 2, seed=rng),
                lambda n: nx.random_regular_graph(4, min(n + 1, 7), seed=rng),
                lambda n: nx.circulant_graph(n, rng.sample(range(1, n), 2)),
                lambda n: nx.complete_bipartite_graph(2, n // 2),
                nx.wheel_graph,
            ]
        )(n)
        if nx.is_connected(G):
            return relabelled(graph_of(G), rng)


@pytest.mark.parametrize("seed", range(60))
def test_the_endgame_agrees_with_the_plain_search(seed):
    graph = random_graph(seed)
    for rules in ALL_RULES:
        job = Job.of(graph, rules)
        if exists(graph, rules)[0]:
            expected = listed(job.problem(), PLAIN, 3000)
            assert expected
            for tuning in [None, Tuning(12, 0.001, 0), Tuning(14, 2, 0)]:
                assert listed(job.problem(), tuning, 3000) == expected, (rules, tuning)


def cubic_graph(seed):
    """Random, with a bridge, or very symmetric, where ties are common."""
    rng = random.Random(seed)
    n = rng.randrange(4, 15, 2)
    lobe = [(0, 1), (0, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 4)]
    choices = [
        nx.random_regular_graph(3, n, seed=rng),
        nx.random_regular_graph(3, rng.choice([42, 44]), seed=rng),  # either side of 64 edges
        nx.circulant_graph(n, [1, n // 2]),
        nx.circular_ladder_graph(max(3, n // 2)),
        nx.Graph([(0, 5), *lobe, *((u + 5, v + 5) for u, v in lobe)]),
        rng.choice([nx.petersen_graph, nx.heawood_graph, nx.truncated_tetrahedron_graph])(),
    ]
    G = choices[seed % 6]
    return relabelled(graph_of(G if nx.is_connected(G) else choices[2]), rng)


@pytest.mark.parametrize("seed", range(48))
def test_the_cubic_endgames_agree_with_the_plain_search(seed):
    graph = cubic_graph(seed)
    for rules in (Rules("strong", "any"), Rules("1-stable", "antiparallel")):
        if graph.n < 20 or rules.direction == "any":
            problem = Job.of(graph, rules).problem()
            expected = listed(problem, PLAIN, 20_000 // graph.n)
            assert bool(expected) == exists(graph, rules)[0]
            for freedom, ways in (18, 0.001), (6, 0.1), (20, 2), (12, 8):
                for cubic in (True, False):
                    tuning = Tuning(freedom, ways, 0, cubic)
                    assert listed(problem, tuning, 20_000 // graph.n) == expected, (rules, tuning)


def test_the_theorems_agree_with_the_search():
    for graph in small_graphs(7, 10):
        for rules in ALL_RULES:
            claim, reason = exists(graph, rules)
            if claim is not None and rules.direction != "any":
                assert claim == bool(listed(Job.of(graph, rules).problem(), most=1)), reason


@pytest.mark.parametrize("seed", range(20))
def test_any_depth_budget_and_interval_give_the_same_traces(seed):
    rng = random.Random(seed)
    G = rng.choice([nx.cubical_graph(), nx.wheel_graph(5), nx.petersen_graph(), nx.star_graph(4)])
    problem = Job.of(relabelled(graph_of(G), rng), Rules(rng.choice(oracle.KINDS[1:]))).problem()
    expected = listed(problem)
    bounds = [FIRST, *sorted(rng.choice(expected)[0] for _ in range(3)), LAST]
    driver, worker = Search(problem), Search(problem, tuning=Tuning(6, 1, 0))
    found = []
    for low, high in zip(bounds, bounds[1:], strict=False):
        while low < high:
            depth = rng.choice([1, 2, 5, 9, 999])
            waiting, low = driver.prefixes(low, high, depth, rng.randint(1, 9), rng.randint(1, 999))
            while waiting:
                worker.start(waiting.pop(0))
                worker.advance(worker.nodes + rng.randint(1, 999), ENDLESS)
                found += rows(worker, problem.length)
                waiting[:0] = worker.unreached()
    assert found == expected


def test_a_worker_continues_from_the_ties_that_it_is_sent():
    problem = Job.of(graph_of(nx.cubical_graph()), Rules()).problem()
    search = Search(problem)
    (root,), _ = search.prefixes(FIRST, LAST, 1, 9, 999)
    search.start(root._replace(ties=root.ties[:8]))  # the identity alone
    search.advance(ENDLESS, ENDLESS)
    assert search.take().labelled > 76_032
