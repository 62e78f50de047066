"""Paint a trace with matplotlib. Lengths are in lanes: the strands of an edge are one apart."""

import io
import logging
import warnings
from collections import defaultdict
from typing import Any

import matplotlib
import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.legend_handler import HandlerBase
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Polygon, Rectangle
from matplotlib.textpath import text_to_path
from numpy.typing import NDArray

from doubletrace.analysis.routes import quoted
from doubletrace.analysis.trace import Walk, edge_of, steps
from doubletrace.design.labels import (
    HEIGHT,
    WAYS,
    disc_round,
    dotted,
    label_places,
    number_place,
)
from doubletrace.design.layout import Points, layout
from doubletrace.design.strands import Strands, heading, strands
from doubletrace.graph.model import Graph

log = logging.getLogger(__name__)

PAGE = 460  # points: the width to aim for, that of a printed page's text
LEAST_LANE, MOST_LANE = 6.5, 11  # points; a crowded picture outgrows the page to stay readable
LARGEST_PAGE = 2400  # points; past this, lanes shrink after all
LEGIBLE_LANE = 3
MARGIN = 3.5
INK, CASING = 0.27, 0.62  # the widths of a strand, and of the gap that it leaves in one below
ARROWHEAD = np.array([0.6, -0.5 + 0.42j, -0.28, -0.5 - 0.42j])
SHADE = "0.8"  # the grey between parallel strands
DISC = "0.94"  # opaque, like all else: some viewers and printers paint a translucent fill solid
LABEL: dict[str, Any] = {"facecolor": "white", "edgecolor": "0.25", "zorder": 5, "clip_on": False}
LUMA = [0.299, 0.587, 0.114]  # how light red, green and blue look
LONGEST_LABEL = 24  # characters
STYLE = {
    "svg.fonttype": "none",  # labels stay text that can be searched and edited
    "pdf.fonttype": 42,
    "text.parse_math": False,  # a $ in a label is a dollar sign
    "svg.hashsalt": "doubletrace",  # with NO_DATE: the same trace gives the same file
}
NO_DATE: dict[str, dict[str, None]] = {
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
    "png": {},
}
START: dict[str, Any] = {"marker": "o", "color": "black", "linestyle": "none"}
END: dict[str, Any] = START | {"marker": "s", "markerfacecolor": "white"}

Stroke = tuple[Points, str | tuple[float, ...], float]  # a line, its colour and its width


def picture(graph: Graph, walk: Walk, file_format: str) -> bytes:
    """The content of an SVG, PNG or PDF file."""
    content = io.BytesIO()
    with matplotlib.style.context(["default", STYLE]), warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        figure = _figure(graph, walk)
        figure.savefig(
            content,
            format=file_format,
            dpi=min(300, 5000 / max(figure.get_size_inches())),
            bbox_inches="tight",
            metadata=NO_DATE[file_format],
        )
    if file_format != "svg" and any("Glyph" in str(warning.message) for warning in said):
        log.warning("The font lacks some characters of the labels. An SVG file would keep them.")
    return content.getvalue()


def _figure(graph: Graph, walk: Walk) -> Figure:
    curve = strands(graph, walk, layout(graph, walk))
    corners = _xy(np.concatenate(curve.joins))
    low, high = corners.min(axis=0) - MARGIN, corners.max(axis=0) + MARGIN
    span = max(high - low)
    lane = min(np.clip(PAGE / span, LEAST_LANE, MOST_LANE), LARGEST_PAGE / span)
    if lane < LEGIBLE_LANE:
        log.warning(f"{graph.name} is too crowded to draw well: its strands and text will be tiny.")
    figure = Figure(figsize=tuple((high - low) * lane / 72))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    axes.set_axis_off()
    painter = _Painter(axes, lane, walk, curve)
    painter.edges()
    painter.joins()
    painter.ends()
    painter.arrows()
    painter.vertices(graph.labels)
    _add_legend(axes)
    return figure


def _xy(points: Points) -> NDArray[np.float64]:
    return np.column_stack([points.real, points.imag])


def _shown(label: str) -> str:
    label = label if label.isprintable() else quoted(label)
    return label if len(label) <= LONGEST_LABEL else label[: LONGEST_LABEL - 1] + "…"


class _Painter:
    """Paints the parts of one curve. What is painted later lies on top."""

    def __init__(self, axes: Axes, lane: float, walk: Walk, curve: Strands) -> None:
        self.axes, self.walk, self.curve = axes, walk, curve
        self.lane = lane  # in points
        self.taken = np.concatenate([*map(dotted, curve.strands), *curve.joins])  # has ink
        joins = np.array(curve.joins)[:, 2:-2]
        self.discs = [disc_round(joins[np.equal(walk, v)].ravel()) for v in sorted(set(walk))]
        # Blue to red, as protein chains are coloured; dark enough to show when printed in grey.
        rainbow = matplotlib.colormaps["turbo"](np.linspace(0.06, 0.96, len(walk)))[:, :3]
        dimming = np.minimum(0.9, 0.56 / (rainbow @ LUMA))
        self.colours = [tuple(colour) for colour in rainbow * dimming[:, None]]

    def edges(self) -> None:
        """Each edge is a ribbon that bridges, as a whole, the earlier ones that it crosses."""
        uses = defaultdict(list)
        for i, step in enumerate(steps(self.walk)):
            uses[edge_of(step)].append(i)
        for edge, (i, j) in uses.items():
            under, over = self.curve.strands[i], self.curve.strands[j]
            parallel = self.walk[i] == self.walk[j]
            middle = (under[[0, -1]] + (over[[0, -1]] if parallel else over[[-1, 0]])) / 2
            middle = dotted(middle)
            for centre, radius in (self.discs[v] for v in edge):
                middle = middle[abs(middle - centre) > radius + 0.5]  # no white on the discs
            if len(middle):
                self._strokes([(middle[[0, -1]], "white", 1.9)])
            if parallel:
                band = _xy(np.append(under, over[::-1]))
                self.axes.add_patch(Polygon(band, color=SHADE, linewidth=0, zorder=1))
            strokes: list[Stroke] = [(under, self.colours[i], INK)]
            if len(over) > 2:
                strokes.append((over[6:-6], "white", CASING))
            self._strokes([*strokes, (over, self.colours[j], INK)])

    def joins(self) -> None:
        """Each join lies on a casing, so that it bridges the earlier ones that it crosses."""
        strokes: list[Stroke] = []
        for join, colour in zip(self.curve.joins[1:], self.colours[1:], strict=True):
            seams = 0.05 * heading(join[1], join[0]), 0.05 * heading(join[-2], join[-1])
            overlapping = np.array([join[0] + seams[0], *join, join[-1] + seams[1]])
            strokes += [(join[1:-1], DISC, CASING), (overlapping, colour, INK)]
        self._strokes(strokes)

    def arrows(self) -> None:
        """An arrowhead on each strand, and the number of its step on the outer side."""
        points, heads = self.curve.points, []
        for i, ((u, v), place) in enumerate(zip(steps(self.walk), self.curve.arrows, strict=True)):
            way = heading(points[u], points[v])
            heads.append(_xy(place + way * ARROWHEAD))
            side = 1j * way * np.sign(((place - points[u]) / way).imag)
            place += side * (1.0 + 0.25 * abs(side.real) * (len(str(i + 1)) - 1))
            place = number_place(place, way, self.taken)
            self._text(place, str(i + 1), 0.9, color=tuple(0.8 * c for c in self.colours[i]))
            self.taken = np.append(self.taken, place + np.array([-0.5, 0.5, -0.3j, 0.3j]))
        self.axes.add_collection(
            PolyCollection(heads, facecolors=self.colours, linewidth=0, zorder=3)
        )

    def ends(self) -> None:
        """The two ends of the chain, and a dotted line where the closed walk is cut."""
        cut = self.curve.joins[0]
        self.axes.plot(*_xy(cut).T, ":", color="0.3", linewidth=0.13 * self.lane, zorder=0.5)
        for style, point in (START, cut[-1]), (END, cut[0]):
            self.axes.plot(point.real, point.imag, markersize=0.8 * self.lane, zorder=4, **style)
            self.taken = np.append(self.taken, point + 0.4 * WAYS[::6])

    def vertices(self, labels: tuple[str, ...]) -> None:
        """The disc of each vertex, under everything, and its label beside that."""
        for centre, radius in self.discs:
            middle = centre.real, centre.imag
            self.axes.add_patch(Circle(middle, radius, facecolor=DISC, zorder=0, clip_on=False))
        shown = list(map(_shown, labels))
        font = FontProperties(weight="bold", size=100)
        widths = [text_to_path.get_text_width_height_descent(s, font, False)[0] for s in shown]
        spans = [max(0, width / 200 - 0.72) + 0.25 * (width > 150) for width in widths]
        places = label_places(self.discs, spans, self.taken)
        for label, span, place in zip(shown, spans, places, strict=True):
            rim = place + HEIGHT * WAYS + span * np.sign(WAYS.real + 1e-9)
            self.axes.add_patch(Polygon(_xy(rim), linewidth=0.07 * self.lane, **LABEL))
            self._text(place, label, 1, weight="bold", zorder=6)

    def _strokes(self, strokes: list[Stroke]) -> None:
        lines, colours, widths = zip(*strokes, strict=True)
        self.axes.add_collection(
            LineCollection(
                list(map(_xy, lines)),
                colors=colours,
                linewidths=[width * self.lane for width in widths],
                capstyle="butt",
                zorder=1,
            ),
            autolim=False,
        )

    def _text(self, place: complex, text: str, size: float, **style: Any) -> None:
        centred: dict[str, Any] = {"ha": "center", "va": "center_baseline"}
        self.axes.text(place.real, place.imag, text, size=size * self.lane, **centred, **style)


class _EdgeKey(HandlerBase):
    """A piece of an edge for the legend. Its handle says whether the strands are parallel."""

    def legend_artist(self, legend: Any, orig_handle: Any, fontsize: Any, handlebox: Any) -> Any:
        parallel, width, lane = orig_handle, handlebox.width, 0.8 * fontsize
        parts: list[Artist] = [Rectangle((0, 0), width, lane, fc=SHADE if parallel else "none")]
        for height, way in (0, 1), (lane, 1 if parallel else -1):
            parts.append(Line2D([0, width], [height, height], color="0.25", lw=INK * lane))
            parts[-1].set(solid_capstyle="butt")
            head = width / 2 + 1j * height + way * lane * ARROWHEAD
            parts.append(Polygon(_xy(head), fc="0.25"))
        for part in parts:
            handlebox.add_artist(part)
        return parts[0]


def _add_legend(axes: Axes) -> None:
    handles: list[Any] = [Line2D([], [], **START), Line2D([], [], **END), True, False]
    axes.legend(
        handles,
        ["start", "end", "parallel edge", "antiparallel edge"],
        handler_map={bool: _EdgeKey()},
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        ncols=4,
        frameon=False,
        fontsize=9,
        handlelength=2.4,
        handletextpad=0.6,
        columnspacing=1.5,
    )
