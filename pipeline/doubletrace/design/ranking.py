"""The chains of a job with the lowest topological contact order."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from doubletrace.analysis.routes import quoted
from doubletrace.analysis.trace import Walk, symmetries
from doubletrace.design.chain import segment_names
from doubletrace.design.loops import chains_below, segment_codes
from doubletrace.design.selection import selected
from doubletrace.errors import whole_number
from doubletrace.graph.model import Graph
from doubletrace.results.stored import Batch, StoredJob


class Chains(NamedTuple):
    scores: NDArray[np.int64]  # as `chains_below` defines them
    walks: NDArray[np.uint8]  # each begins at its cut


def best(
    job: StoredJob,
    top: int = 10,
    *,
    max_parallel: int | None = None,
    max_antiparallel: int | None = None,
    partial: bool = False,
) -> pd.DataFrame:
    """The `top` chains by TCO, over every stored trace within the limits and every cut of it.

    Ties go to the shorter longest contact, then the earlier trace, then the earlier cut.
    Chains that an automorphism, a reversal or both make equal count as one.
    `complete` is false in every row if the job has traces that were not stored, and so not ranked.
    """
    top = whole_number("top", top, 1)
    batches = selected(job, max_parallel, max_antiparallel, partial)
    return _table(job.graph, _lowest(batches, 2 * job.graph.m, top)).assign(complete=job.complete)


def _lowest(batches: Iterable[Batch], length: int, top: int) -> Chains:
    # Chains arrive in the order that breaks ties, so a later one must beat the bound outright.
    held = [Chains(np.empty(0, np.int64), np.empty((0, length), np.uint8))]
    bound = np.iinfo(np.int64).max
    added = 0
    for batch in batches:
        found = chains_below(batch.traces, batch.antiparallel_edges, bound)
        if not len(found):
            continue
        found = _without_twins(found, batch)
        scores, rows, cuts = found[found[:, 0].argsort(kind="stable")[:top]].T
        places = (cuts[:, None] + np.arange(length)) % length
        held.append(Chains(scores, batch.traces[rows[:, None], places]))
        added += len(scores)
        if added >= top:
            held, added = [_merged(held, top)], 0
            bound = int(held[0].scores[-1])
    return _merged(held, top)


def _merged(held: list[Chains], top: int) -> Chains:
    scores, walks = map(np.concatenate, zip(*held, strict=True))
    order = scores.argsort(kind="stable")[:top]
    return Chains(scores[order], walks[order])


def _without_twins(found: NDArray[np.int64], batch: Batch) -> NDArray[np.int64]:
    """Drop each cut that its trace's stabiliser takes to an earlier cut.

    Stored traces are not equivalent to each other, so there are no other twins.
    """
    _, rows, cuts = found.T
    keep = np.ones(len(found), bool)
    for row in np.unique(rows[batch.stabiliser[rows] > 1]):
        own = slice(*rows.searchsorted([row, row + 1]))
        keep[own] = _is_first_of_its_twins(tuple(batch.traces[row].tolist()), cuts[own])
    return found[keep]


def _is_first_of_its_twins(walk: Walk, cuts: NDArray[np.int64]) -> NDArray[np.bool_]:
    twins = [(start + way * cuts) % len(walk) for start, way in symmetries(walk)]
    return cuts == np.min(twins, axis=0)


def _table(graph: Graph, chains: Chains) -> pd.DataFrame:
    labels, names = list(map(quoted, graph.labels)), segment_names(graph.m)
    codes = segment_codes(chains.walks)
    antiparallel = (codes % 2).sum(axis=1, dtype=np.int64)
    totals, longest = np.divmod(chains.scores, 2 * graph.m)
    routes = [" ".join([labels[v] for v in walk.tolist()]) for walk in chains.walks]
    spellings = ["".join([names[code] for code in row.tolist()]) for row in codes]
    return pd.DataFrame(
        {
            "rank": np.arange(1, len(totals) + 1),
            "tco": totals / graph.m,
            "longest_contact": longest,
            "parallel_edges": graph.m - antiparallel,
            "antiparallel_edges": antiparallel,
            "segments": pd.Series(spellings, dtype=str),
            "route": pd.Series(routes, dtype=str),
        }
    )
