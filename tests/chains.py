"""For the tests of the design tools: plain segments and contact order, and stored jobs."""

import hashlib
import json
from string import ascii_uppercase
from xml.etree import ElementTree

import networkx as nx

import oracle
from doubletrace.graph.sources import read_graphs
from doubletrace.job.model import Job
from doubletrace.job.rules import Rules
from doubletrace.results.ledger import Record
from doubletrace.results.plan import Plan
from doubletrace.results.store import open_store
from doubletrace_workers.parquet import PartWriter
from doubletrace_workers.problem import FIRST, LAST
from doubletrace_workers.search.engine import Search

AWKWARD_LABELS = ["<b>", "=1+1", "$x_", "a b", "č"]


def awkward_graph(folder):
    """A file that holds a 5-cycle on those labels."""
    nx.write_graphml(nx.cycle_graph(AWKWARD_LABELS), folder / "awkward.graphml")
    return folder / "awkward.graphml"


def objects(result):
    """What a command printed with --json."""
    assert result.code == 0, result.err
    return [json.loads(line) for line in result.out.splitlines()]


def texts(svg):
    return [text.text for text in ElementTree.parse(svg).findall(".//{*}text")]


def stored(folder, graph, kind="strong", direction="any", rows=20, most_parts=None):
    """A run directory made without a cluster, in parts of about `rows` traces.

    With `most_parts` it stops there, as an interrupted run does.
    """
    graph = graph if hasattr(graph, "edges") else read_graphs(str(graph))[0]
    job = Job.of(graph, Rules(kind, direction))
    search, low, parts = Search(job.problem()), FIRST, 0
    with open_store(folder / "run", Plan((job,), traces=True)) as store:
        while low != LAST and parts != most_parts:
            search.advance(2**60, rows)
            found, part, digest = search.take(), None, None
            high = bytes(found.traces[-2 * graph.m :]) + b"\0" if search.pending else LAST
            if found.classes:
                writer = PartWriter()
                writer.write(found)
                part = writer.finish()
                digest = hashlib.sha256(part).hexdigest()
            record = Record(job.name, low, high, found.classes, found.labelled, sha256=digest)
            store.commit([(record, part)])
            low, parts = high, parts + 1
    return folder / "run"


def segments(chain):
    names, spelt = {}, ""
    for u, v in oracle.steps(chain):
        if (u, v) not in names:
            rounds, letter = divmod(len(names) // 2, 26)
            names[u, v] = ascii_uppercase[letter] + (str(rounds) if rounds else "")
            names[v, u] = names[u, v].lower()
        spelt += names[u, v]
    return spelt


def contacts(chain):
    steps = oracle.steps(chain)
    return [
        j - i - (steps[i] != steps[j])
        for j in range(len(steps))
        for i in range(j)
        if set(steps[i]) == set(steps[j])
    ]


def ranked(edges, kind="strong"):
    """One chain of each class under automorphisms and reversal, best first."""
    seen, chains = set(), []
    for walk, _ in oracle.classes(edges, kind):
        for chain in (walk[cut:] + walk[:cut] for cut in range(len(walk))):
            if chain not in seen:
                chains.append(chain)
                for reading in (chain, chain[:1] + chain[:0:-1]):
                    seen |= {tuple(p[v] for v in reading) for p in oracle.automorphisms(edges)}
    return sorted(chains, key=lambda chain: (sum(contacts(chain)), max(contacts(chain))))
