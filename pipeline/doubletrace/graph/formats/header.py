"""Tell titles and a header from the first edge, and find the two columns that hold the ends.

A row whose labels occur nowhere else cannot be an edge of a connected graph. But it might be
an edge of a disconnected one, so it is skipped only if something else marks it as text.
"""

import re
from collections import Counter

from doubletrace.graph.formats.document import Document
from doubletrace.graph.formats.rows import NUMBER, Row

MAX_TITLE_ROWS = 20
ENDS = [
    pair.split("/")
    for pair in (
        "source/target source/destination source/dest source/sink src/dst src/dest src/tgt "
        "src/target from/to start/end start/stop begin/end tail/head origin/destination "
        "parent/child first/second left/right von/nach quelle/ziel origen/destino "
        "source/cible od/do u/v"
    ).split()
]
VERTEX = "node|vertex|vert|point|corner|atom|endpoint"
NUMBERED_END = re.compile(rf"(?:{VERTEX}|end|protein|id|name|v|n)(?:[012abijuv])")
NOT_AN_END = re.compile(
    r"|(?:edge|row|bond)?(?:id|index|idx|no|nr|number|name|label|key)?|unnamed0"
    r"|weight|length|distance|cost|type|kind|interaction|colou?r"
)
TEXT_WORD = re.compile(rf"\b(?:{VERTEX}|vertices|edge|graph|list|neighbou?r|column|sep)s?\b")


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


def end_columns(header: Row, width: int) -> tuple[int, int]:
    """The columns named as ends, or else the first two not named as something else."""
    names = [_plain(cell) for cell in header.cells] + ["?"] * (width - len(header.cells))
    free = [k for k, name in enumerate(names) if not NOT_AN_END.fullmatch(name)]
    if len(free) < 2:
        free = [k for k, name in enumerate(names) if name]
    return named_ends(header.cells) or ((free[0], free[1]) if len(free) > 1 else (0, 1))


def separate(document: Document, rows: list[Row]) -> tuple[Row | None, list[Row]]:
    """The header, if there is one, and the rows of edges. Notes say what was skipped."""
    start = _first_edge(document, rows)
    above, body = rows[:start], rows[start:]
    labels = {cell for row in body for cell in row.cells[:2]}
    header = next((row for row in reversed(above) if named_ends(row.cells)), None)
    if above and body and not header and 1 < len(above[-1].cells) == _width(body):
        header = above[-1]
    for row in above:
        words = re.split(r"[\s,;]+", " ".join(row.cells).strip())
        if row is not header and labels.issuperset(words[:2]):
            raise document.error(
                f"{row.shown} looks like part of an edge. Give two vertices, separated as on the "
                "other lines, or start the line with # if it is a title.",
                row.line,
            )
        role = "the header" if row is header else "a title"
        document.notes.append(f"Took line {row.line}, {row.shown}, as {role}.")
    return header, body


def _width(rows: list[Row]) -> int:
    return Counter(len(row.cells) for row in rows).most_common(1)[0][0]


def _first_edge(document: Document, rows: list[Row]) -> int:
    top = rows[:MAX_TITLE_ROWS]
    # Whatever stands above a plain header is a title, unless it names a vertex.
    start = next((k for k, row in enumerate(top) if _is_plain_header(row)), 0)
    labels = {cell for row in rows[start + 1 :] for cell in row.cells[:2]}
    if any(len(row.cells) > 1 and row.cells[0] in labels - {""} for row in rows[:start]):
        start = 0
    while start < len(top) and _is_text(document, rows[start], rows[start + 1 :]):
        start += 1
        if _is_plain_header(rows[start - 1]) and not _is_units(rows[start : start + 2]):
            break
    return start


def _is_plain_header(row: Row) -> bool:
    """Whether a row names the ends in words. `u v` and `v1 v2` are often real edges."""
    ends = named_ends(row.cells)
    return ends is not None and max(len(row.cells[k]) for k in ends) > 2


def _is_units(rows: list[Row]) -> bool:
    """Whether the first row is a second line of header: no numbers, above numbers only."""
    numbers = [[bool(NUMBER.fullmatch(cell)) for cell in row.cells] for row in rows]
    return len(rows) == 2 and not any(numbers[0]) and all(numbers[1])


def _is_text(document: Document, row: Row, below: list[Row]) -> bool:
    """Whether a row above the edges is a title or a header."""
    filled = [cell for cell in row.cells if cell]
    if len(filled) < 2:
        return True
    if not below:
        return _is_plain_header(row)
    labels = {cell for other in below for cell in other.cells[:2]}
    if _is_plain_header(row):
        ends = named_ends(row.cells) or (0, 1)
        names = {row.cells[k] for k in ends}
        used = {other.cells[k] for other in below for k in ends if k < len(other.cells)}
        if len(row.cells) > 2 or names.isdisjoint(used):
            return True
        if any(character.isdigit() for name in names for character in name):
            return False  # as in "node1 node2", "node2 node3"
        raise document.error(
            f"{row.shown} reads as a header, but its words come again below. Start the line with "
            "# if it is a header, or move it to the end if it is an edge.",
            row.line,
        )
    numbered = filled == [str(k) for k in range(len(filled))]  # pandas' default column names
    if not row.cells[0] and (numbered or labels.isdisjoint(filled)):
        return True
    u, v = filled[:2]
    if NUMBER.fullmatch(u) and NUMBER.fullmatch(v):
        return numbered and not any(map(NUMBER.fullmatch, labels))
    if u in labels or v in labels:
        return False
    if _unlike(row, below):
        return True
    raise document.error(
        f"{row.shown} shares no vertex with the other lines. If it is an edge, the graph is not "
        "connected. If it is a title or a header, start the line with #.",
        row.line,
    )


def _unlike(row: Row, below: list[Row]) -> bool:
    """Whether a row is written differently from the edges below it."""
    edges = below[len(below) // 2 :]  # clear of further titles
    u, v = [cell for cell in row.cells if cell][:2]
    shapes = {_shape(cell) for edge in edges for cell in edge.cells[:2]}
    if _shape(u) not in shapes and _shape(v) not in shapes:
        return True
    if len(row.cells) not in {len(edge.cells) for edge in edges}:
        return True
    for k, cell in enumerate(row.cells):
        column = ["".join(edge.cells[k : k + 1]) for edge in edges]
        if not NUMBER.fullmatch(cell) and all(map(NUMBER.fullmatch, column)):
            return True
    is_pair = len(u) > 3 and u[:-1] == v[:-1] and (u[-1] + v[-1]).lower() in ("12", "ab")
    stems = {cell[:-1] for edge in edges for cell in edge.cells[:2]}
    if is_pair or named_ends(row.cells):
        return len(u) == 1 or u[:-1] not in stems
    words = [TEXT_WORD.search(" ".join(other.cells).lower()) for other in (row, below[-1])]
    return bool(words[0]) and not words[1]


def _shape(label: str) -> str:
    """A label with each number as 0, each word as w, and each lone letter as a or A.

    >>> _shape("v12"), _shape("Top left")
    ('a0', 'w w')
    """

    def symbol(run: re.Match[str]) -> str:
        return "0" if run[1] else "w" if len(run[0]) > 1 else "A" if run[0].isupper() else "a"

    return re.sub(r"([0-9]+)|[^\W\d_]+", symbol, label)
