"""Tell titles and a header from the first edge, and find the two columns that hold the ends.

A row whose labels occur nowhere else cannot be an edge of a connected graph. But it might be
an edge of a disconnected one, so it is skipped only if something else marks it as text.
"""

import re
from collections import Counter
from enum import Enum, auto

from doubletrace.graph.formats.document import Document
from doubletrace.graph.formats.rows import MISSING, NUMBER, Row, column, shape

MAX_TITLE_ROWS = 20
ENDS = [
    pair.split("/")
    for pair in (
        "source/target source/destination source/dest source/sink src/dst src/dest src/tgt "
        "src/target from/to start/end start/stop begin/end tail/head origin/destination "
        "parent/child first/second left/right von/nach von/bis anfang/ende quelle/ziel "
        "origen/destino source/cible départ/arrivée od/do u/v i/j"
    ).split()
]
VERTEX = "node|vertex|vert|point|corner|atom|endpoint"
NUMBERED_END = re.compile(rf"(?:{VERTEX}|end|protein|id|name|v|n)(?:[012abijuv])")
ROW_NAME = re.compile(r"(?:edge|row|bond)?(?:id|index|idx|no|nr|number|name|label|key)?")
ATTRIBUTE = re.compile(r"|unnamed0|weight|length|distance|cost|type|kind|interaction|colou?r")
TEXT_WORD = re.compile(
    rf"\b(?:{VERTEX}|vertices|edge|graph|list|neighbou?r|column|sep|table|figure|sheet|version"
    r"|(?:anti)?prism|(?:bi)?pyramid|cube|\w+hedron)s?\b"
)


class Role(Enum):
    HEADER = auto()  # it names the columns, so edges follow
    TEXT = auto()
    EDGE = auto()
    APART = auto()  # written like an edge, but it shares no vertex with the rest
    ODD = auto()  # a vertex and something unlike one, as in "Run 1"


def _plain(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.casefold())


def named_ends(cells: list[str]) -> tuple[int, int] | None:
    """The columns that a header names as the ends of an edge.

    >>> named_ends(["", "Weight", "From node", "To node"]), named_ends(["Alice", "Bob"])
    ((2, 3), None)
    """
    names = [_plain(cell) for cell in cells]
    roles = [re.sub(rf"{VERTEX}|id$|index$", "", name) for name in names]
    for first, second in ENDS:
        if first in roles and second in roles:
            return roles.index(first), roles.index(second)
    numbered = [k for k, name in enumerate(names) if NUMBERED_END.fullmatch(name)]
    return (numbered[0], numbered[1]) if len(numbered) == 2 else None


def end_columns(header: Row, rows: list[Row]) -> tuple[int, int]:
    """The columns named as ends, or else the first two not named as something else."""
    if ends := named_ends(header.cells):
        return ends
    names = [_plain(cell) for cell in header.cells]
    free = [k for k, name in enumerate(names) if not ATTRIBUTE.fullmatch(name)]
    if len(free) > 2 and ROW_NAME.fullmatch(names[free[0]]):
        # Under "name" or "id" may stand the edge, or its first vertex.
        values = set(column(rows, free[0]))
        numbers = all(map(NUMBER.fullmatch, values))
        if len(values) == len(rows) and (numbers or values.isdisjoint(column(rows, free[1]))):
            del free[0]
    if len(free) < 2:
        free = [k for k, name in enumerate(names) if name]
    return (free[0], free[1]) if len(free) > 1 else (0, 1)


def separate(document: Document, rows: list[Row]) -> tuple[Row | None, list[Row], list[Row]]:
    """The header, if there is one, the titles, and the rows of edges."""
    start = _first_edge(document, rows)
    above, body = rows[:start], rows[start:]
    header = next((row for row in reversed(above) if named_ends(row.cells)), None)
    if above and body and not header:
        widths = Counter(len(row.cells) for row in body)
        names = above[-1].cells
        if any(names[:-1]) and widths.most_common(1)[0][0] <= len(names) <= max(widths):
            header = above[-1]
    return header, [row for row in above if row is not header], body


def _first_edge(document: Document, rows: list[Row]) -> int:
    start = 0
    roles = []
    for k, row in enumerate(rows[:MAX_TITLE_ROWS]):
        if any(set(row.cells[:2]) & set(other.cells[:2]) for other in rows[start:k]):
            break  # it joins a row in doubt, so both are edges
        roles.append(role := _role(document, row, rows[k + 1 :]))
        if role is Role.HEADER:
            return k + 1 + _is_units(rows[k + 1 :])
        if role is Role.EDGE:
            break
        # Rows in doubt are titles if a header follows them.
        if role is Role.TEXT and (k == start or len(row.cells) > 1):
            start = k + 1
    if roles[start : start + 1] == [Role.APART]:
        raise document.error(
            f"{rows[start].shown} shares no vertex with the other lines. If it is an edge, the "
            "graph is not connected. If it is a title or a header, start the line with #.",
            rows[start].line,
        )
    return start


def _is_units(rows: list[Row]) -> bool:
    """Whether the first row is a second line of header: no numbers, above numbers only."""
    numbers = [[bool(NUMBER.fullmatch(cell)) for cell in row.cells] for row in rows]
    return len(rows) > 1 and not any(numbers[0]) and all(map(all, numbers[1:]))


def _role(document: Document, row: Row, below: list[Row]) -> Role:
    filled = [cell for cell in row.cells if cell]
    if len(filled) < 2:
        return Role.TEXT
    if _is_header(document, row, below):
        return Role.HEADER
    if not below:
        return Role.EDGE
    labels = {cell for other in below for cell in other.cells[:2]}
    numbered = filled == [str(k) for k in range(len(filled))]  # pandas' default column names
    if not row.cells[0] and (numbered or labels.isdisjoint(filled)):
        return Role.TEXT
    ends = filled[:2]
    if all(map(NUMBER.fullmatch, ends)):
        return Role.TEXT if numbered and not any(map(NUMBER.fullmatch, labels)) else Role.EDGE
    edges = below[len(below) // 2 :]  # clear of further titles
    shapes = {shape(cell) for edge in edges for cell in edge.cells[:2]}
    if labels.isdisjoint(ends):
        unlike = shapes.isdisjoint(map(shape, ends)) or _unlike(row, edges)
        return Role.TEXT if unlike else Role.APART
    if all(end in labels or shape(end) in shapes for end in ends):
        return Role.EDGE
    is_title = shapes == {"0"} and TEXT_WORD.search(" ".join(filled).lower())
    return Role.TEXT if is_title else Role.ODD


def _is_header(document: Document, row: Row, below: list[Row]) -> bool:
    """Whether a row names the columns. `u v` and `node1 node2` are often real edges."""
    ends = named_ends(row.cells)
    for k, cell in enumerate(row.cells[2:], 2):
        # A word above a column of numbers settles it, even if its neighbours are vertices too.
        if cell and (ends or ATTRIBUTE.fullmatch(_plain(cell))) and _heads_numbers(row, k, below):
            return True
    if ends is None:
        return False
    names = {row.cells[k] for k in ends}
    used = {cell for k in ends for cell in column(below, k)}
    if not below:
        return not any(name[-1].isdigit() for name in names)
    if names.isdisjoint(used):
        stems = {name[:-1] for name in names if NUMBERED_END.fullmatch(_plain(name))}
        return stems.isdisjoint(re.sub(r"(?:[0-9]+|.)$", "", cell) for cell in used)
    if all(len(name) == 1 or NUMBERED_END.fullmatch(_plain(name)) for name in names):
        return False
    raise document.error(
        f"{row.shown} reads as a header, but its words come again below. Start the line with "
        "# if it is a header, or move it to the end if it is an edge.",
        row.line,
    )


def _heads_numbers(row: Row, k: int, below: list[Row]) -> bool:
    cell, values = row.cells[k], [value for value in column(below, k) if value]
    is_word = not NUMBER.fullmatch(cell) and cell.lower() not in MISSING and cell[:1] != "#"
    return bool(is_word and cell and values) and all(map(NUMBER.fullmatch, values))


def _unlike(row: Row, edges: list[Row]) -> bool:
    """Whether a row that shares no vertex with the edges is also written differently."""
    if len(row.cells) not in {len(edge.cells) for edge in edges}:
        return True
    if any(_heads_numbers(row, k, edges) for k in range(len(row.cells))):
        return True
    u, v = [cell for cell in row.cells if cell][:2]
    if len(u) > 3 and u[:-1] == v[:-1] and (u[-1] + v[-1]).lower() in ("12", "ab"):
        return not any(cell.startswith(u[:-1]) for edge in edges for cell in edge.cells[:2])
    words = [TEXT_WORD.search(" ".join(other.cells).lower()) for other in (row, edges[-1])]
    return bool(words[0]) and not words[1]
