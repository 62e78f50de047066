"""How the labelled traces fall into orbits under Γ and three of its subgroups."""

from collections import Counter

from doubletrace.analysis.trace import Walk, symmetries

GROUPS = ("automorphisms", "reversal", "shifts", "gamma")


class Orbits:
    """A tally of orbits, made one class at a time.

    Reversal keeps the first vertex: it reads the closed walk backwards from where it starts.

    >>> orbits = Orbits(length=4, automorphisms=2)
    >>> orbits.add((0, 1, 2, 1))
    >>> orbits.by_size()
    {'automorphisms': {2: 2}, 'reversal': {2: 1, 1: 2}, 'shifts': {4: 1}, 'gamma': {4: 1}}
    """

    def __init__(self, length: int, automorphisms: int) -> None:
        self.length, self.automorphisms = length, automorphisms
        # For each group, the number of labelled traces that lie in orbits of each size.
        self.members: dict[str, Counter[int]] = {group: Counter() for group in GROUPS}

    def add(self, walk: Walk) -> None:
        """Count the class of this trace."""
        stabiliser = list(symmetries(walk))
        # The symmetries that need no automorphism: shifts by a period, and mirrors.
        ways = [
            way
            for start, way in stabiliser
            if all(walk[(start + way * i) % self.length] == v for i, v in enumerate(walk))
        ]
        self._add(1, len(stabiliser), ways.count(1), ways.count(-1))

    def add_asymmetric(self, classes: int) -> None:
        """Count classes whose stabiliser is trivial. They all fall apart in the same way."""
        self._add(classes, stabiliser=1, periods=1, mirrors=0)

    def _add(self, classes: int, stabiliser: int, periods: int, mirrors: int) -> None:
        size = 2 * self.length * self.automorphisms // stabiliser
        traces = classes * size
        # A mirror has two centres, and a trace is its own reverse if it starts at one.
        own_reverse = traces * 2 * mirrors // self.length
        # Only the identity fixes every vertex, so each orbit of Aut(G) is as large as Aut(G).
        self.members["automorphisms"][self.automorphisms] += traces
        self.members["reversal"].update({1: own_reverse, 2: traces - own_reverse})
        self.members["shifts"][self.length // periods] += traces
        self.members["gamma"][size] += traces

    def by_size(self) -> dict[str, dict[int, int]]:
        """For each group, the number of orbits of each size, largest first."""
        return {
            group: {size: sizes[size] // size for size in sorted(+sizes, reverse=True)}
            for group, sizes in self.members.items()
        }
