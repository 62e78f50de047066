"""Exact counts of the double traces of a graph, by Burnside's lemma over the frontier programme."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from doubletrace.counting.budget import DEFAULT_MEMORY, Budget, OutOfTime, TooLarge
from doubletrace.counting.lifts import identity, other_lifts
from doubletrace.counting.order import Search
from doubletrace.counting.programme import fixed_traces
from doubletrace.errors import DoubletraceError, InputError
from doubletrace.graph.model import Graph
from doubletrace.graph.symmetry import automorphisms
from doubletrace.job.existence import exists
from doubletrace.job.rules import Rules

__all__ = ["DEFAULT_MEMORY", "Count", "TooLarge", "count", "count_if_quick"]

LONG_WORK = 1e7  # about a second. Below this even a 0 is counted, to check the theorems too
IDENTITY_SHARE = 0.9  # of the progress shown; the other terms have smaller graphs


class Count(NamedTuple):
    classes: int
    labelled: int


def count(
    graph: Graph,
    rules: Rules,
    *,
    group: NDArray[np.uint8] | None = None,
    memory_limit: int = DEFAULT_MEMORY,
    progress: Callable[[float], None] | None = None,
) -> Count:
    """The numbers of classes and of labelled traces.

    `group` is all of Aut(G), if it is at hand. `progress` is called often with the share of the
    work that is done, from 0 to 1. Raises `TooLarge` rather than take over `memory_limit` bytes.

    >>> from doubletrace.graph.names import named_graphs
    >>> count(named_graphs("tetrahedron")[0], Rules("strong", "any"))
    Count(classes=3, labelled=672)
    """
    if not isinstance(memory_limit, int | float | np.integer) or not memory_limit > 1:
        raise InputError(f"memory_limit is {memory_limit!r}. Give a number of bytes, as in 8e9.")
    budget = Budget(graph.name, int(min(memory_limit, 1 << 62)), progress=progress)
    return _count(graph, rules, group, budget)


def count_if_quick(
    graph: Graph, rules: Rules, *, group: NDArray[np.uint8] | None = None, seconds: float
) -> Count | None:
    """The count, or None if it is refused or takes more than about this many seconds."""
    try:
        return _count(graph, rules, group, Budget(graph.name, DEFAULT_MEMORY, seconds))
    except (OutOfTime, InputError):
        return None


def _count(graph: Graph, rules: Rules, group: NDArray[np.uint8] | None, budget: Budget) -> Count:
    group = automorphisms(graph) if group is None else group
    plain, symmetric = _burnside_sum(graph, rules, group, budget)
    classes, labelled = (plain + symmetric) / len(group), plain * 4 * graph.m
    if classes.denominator != 1 or labelled.denominator != 1:
        raise DoubletraceError(
            f"{graph.name}: Burnside's sum does not divide exactly. Please report this."
        )
    budget.report(1.0)
    return Count(int(classes), int(labelled))


def _burnside_sum(
    graph: Graph, rules: Rules, group: NDArray[np.uint8], budget: Budget
) -> tuple[Fraction, Fraction]:
    """The term of the identity, and the sum of the others. Together they are |Aut(G)| * classes."""
    plain = identity(graph)
    starts = set(group.min(axis=0).tolist())  # one vertex of each orbit
    cuts = Search(plain, rules, budget.tick).best(starts)
    if sum(cut.work for cut in cuts) > LONG_WORK and exists(graph, rules)[0] is False:
        return Fraction(0), Fraction(0)
    budget.expect(cuts)
    budget.begin(cuts, IDENTITY_SHARE)
    first = fixed_traces(graph, rules, plain, cuts, budget)
    others = Fraction(0)
    lifts = list(other_lifts(graph, rules, group, budget.tick)) if first else []
    for lift, alike in lifts:
        cuts = Search(lift, rules, budget.tick).best(lift.stabilisers)
        budget.begin(cuts, (1 - IDENTITY_SHARE) / len(lifts))
        others += alike * fixed_traces(graph, rules, lift, cuts, budget)
    return first, others
