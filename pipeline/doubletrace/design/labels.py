"""Find room for the vertex labels and step numbers of a picture. Lengths are in lanes."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from doubletrace.design.layout import Points

HEIGHT = 0.9  # from the middle of a label to its rim
GAP = 0.55  # between that rim and the middle of a strand or digit
MOST_DOTS = 100  # on a straight piece, which in a crowded picture can be of any length
WAYS = np.exp(2j * np.pi * np.arange(60) / 60)


class Disc(NamedTuple):
    centre: complex
    radius: float


def disc_round(points: Points) -> Disc:
    """Half a lane wider than the least disc that holds the points (by Bădoiu and Clarkson)."""
    centre = points.mean()
    for step in range(2, 200):
        centre += (points[abs(points - centre).argmax()] - centre) / step
    return Disc(centre, abs(points - centre).max() + 0.5)


def dotted(line: Points) -> Points:
    """Points along a line, close enough that no label fits between them."""
    return np.concatenate(
        [np.linspace(a, b, min(2 + int(2 * abs(b - a)), MOST_DOTS)) for a, b in pairwise(line)]
    )


def number_place(beside: complex, way: complex, taken: Points) -> complex:
    """Beside its arrow, or a little way along the strand if something is there already."""
    slides = np.arange(-10, 11) / 4
    near = taken[abs(taken - beside) < 5]
    room = _distances(beside + way * slides, 0.25, near).min(axis=1, initial=5)
    return beside + way * slides[(abs(slides) + 20 * np.maximum(0.72 - room, 0)).argmin()]


def label_places(discs: list[Disc], spans: list[float], taken: Points) -> list[complex]:
    """Where each vertex's label goes: as near to its disc as it can without covering anything.

    A label is a level bar with round ends, whose centres lie its span either side of its place.
    """
    centres = np.array([disc.centre for disc in discs])
    places = []
    for (centre, radius), span in zip(discs, spans, strict=True):
        outs = radius + np.arange(0.7, 5, 0.25)[:, None]
        choices = (centre + WAYS * outs + span * np.clip(2 * WAYS.real, -1, 1)).ravel()
        near = taken[abs(taken - centre) < radius + 2 * span + 8]
        room = _distances(choices, span, near).min(axis=1, initial=5) - HEIGHT
        # Nearness to another vertex would make it unclear which one is meant.
        to_discs = _distances(choices, span, centres) - [disc.radius for disc in discs]
        own = _distances(choices, span, np.array([centre]))[:, 0] - radius
        costs = own + 8 * np.maximum(GAP - room, 0) + 8 * (own - to_discs.min(axis=1))
        # Of the places that are about as near, prefer the roomy and the outer ones.
        costs -= 0.3 * np.minimum(room, 1) + 0.15 * abs(choices - centres.mean())
        places.append(choices[costs.argmin()])
        bar = dotted(places[-1] + np.array([-span, span]))
        taken = np.append(taken, bar[:, None] + HEIGHT * WAYS[::6])
    return places


def _distances(places: Points, span: float, points: Points) -> NDArray[np.float64]:
    """From the middle line of a label at each place to each point."""
    ways = points - places[:, None]
    return np.hypot(np.maximum(abs(ways.real) - span, 0), ways.imag)
