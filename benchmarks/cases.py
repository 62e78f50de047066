"""The graphs that are timed, and how to hand them to each contestant."""

import itertools
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import networkx as nx

from doubletrace.graph.labelled import from_networkx
from doubletrace.graph.sources import read_graphs
from doubletrace.job.model import Job
from doubletrace.job.rules import DIRECTIONS, Rules

ASYMMETRIC = "asymmetric"


@dataclass(frozen=True)
class Case:
    graph: str
    kind: str = "strong"
    direction: str = "any"

    def __str__(self) -> str:
        words = [word for word in (self.kind, self.direction) if word not in ("strong", "any")]
        return ", ".join([self.graph, *words])

    @cached_property
    def job(self) -> Job:
        rules = Rules(self.kind, self.direction)
        if self.graph != ASYMMETRIC:
            return Job.of(read_graphs(self.graph)[0], rules)
        graphs = (nx.random_regular_graph(3, 16, seed=seed) for seed in itertools.count())
        jobs = (Job.of(from_networkx(G)[0], rules) for G in graphs if nx.is_connected(G))
        return next(job for job in jobs if job.automorphisms == 1)

    def run_arguments(self, folder: Path) -> list[str]:
        (folder / "graph.g6").write_text(self.job.graph.graph6 + "\n")
        return [str(folder / "graph.g6"), "--kind", self.kind, "--direction", self.direction]

    def baseline_arguments(self) -> list[str]:
        order = min(self.job.rules.forbidden_order, 99)
        return [str(order), str(DIRECTIONS.index(self.direction))]

    def baseline_input(self) -> str:
        graph, group = self.job.graph, self.job.group().tolist()
        rows = [(graph.n, graph.m, len(group)), *graph.edges, *group]
        return "".join(" ".join(map(str, row)) + "\n" for row in rows)


CASES = [
    Case("prism:10"),
    Case("dodecahedron"),
    Case("antiprism:4"),
    Case("octahedron", kind="double"),
    Case("prism:15", direction="antiparallel"),
    Case(ASYMMETRIC),
]
