"""A job: one graph, kind and direction."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from doubletrace.graph import symmetry
from doubletrace.graph.model import Graph
from doubletrace.job.rules import Rules
from doubletrace_workers.problem import Problem


@dataclass(frozen=True)
class Job:
    name: str  # unique in its run, and safe as the name of a folder
    graph: Graph
    rules: Rules
    automorphisms: int
    generators: tuple[symmetry.Permutation, ...]

    @classmethod
    def of(cls, graph: Graph, rules: Rules, name: str = "") -> "Job":
        order = symmetry.checked_group_order(graph)
        return cls(name or job_name(graph, rules), graph, rules, order, symmetry.generators(graph))

    @property
    def identity(self) -> tuple[Any, ...]:
        """What makes two jobs the same. Generators may differ between versions of nauty."""
        graph = self.graph
        return graph.name, graph.labels, graph.edges, graph.mesh_numbers, self.rules

    def group(self) -> NDArray[np.uint8]:
        """All of Aut(G). Not kept: a run may hold many jobs with large groups."""
        return symmetry.closure(self.graph.n, self.generators)

    def problem(self) -> Problem:
        rules = self.rules
        return Problem(
            self.graph.neighbours, rules.forbidden_order, rules.direction, self.group().tobytes()
        )


def job_name(graph: Graph, rules: Rules) -> str:
    """A name that any file system and any Parquet reader takes as a plain folder."""
    plain = unicodedata.normalize("NFKD", graph.name).encode("ascii", "ignore").decode().lower()
    stem = re.sub(r"[^a-z0-9]+", "-", plain).strip("-")
    stem = stem if len(stem) <= 80 else stem[:60] + stem[-20:]
    return f"{stem or 'graph'}_{rules.kind}_{rules.direction}"


def jobs_for(wanted: Iterable[tuple[Graph, Rules]]) -> list[Job]:
    """One job for each different request, in order, with a number added where names clash."""
    jobs: dict[tuple[Graph, Rules], Job] = {}
    uses: dict[str, int] = {}
    for graph, rules in wanted:
        if (graph, rules) not in jobs:
            name = job_name(graph, rules)
            uses[name] = uses.get(name, 0) + 1
            jobs[graph, rules] = Job.of(graph, rules, name + f"_{uses[name]}" * (uses[name] > 1))
    return list(jobs.values())
