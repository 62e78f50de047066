"""Segments and contact order, written as plainly as possible, for the tests of the design tools."""

from string import ascii_uppercase

import networkx as nx

import oracle

AWKWARD_LABELS = ["<b>", "=1+1", "$x_", "a b", "č"]


def awkward_graph(folder):
    """A file that holds a 5-cycle on those labels."""
    nx.write_graphml(nx.cycle_graph(AWKWARD_LABELS), folder / "awkward.graphml")
    return folder / "awkward.graphml"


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
