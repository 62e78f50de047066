"""Edge lists: text, CSV or TSV with one edge a row.

Many other tables parse as an edge list with extra columns, and give the wrong graph. Most of
this module is there to refuse them.
"""

import re
from collections import Counter
from dataclasses import replace

from doubletrace.errors import InputError
from doubletrace.graph.formats.document import Document, quoted
from doubletrace.graph.formats.header import ATTRIBUTE, end_columns, named_ends, separate
from doubletrace.graph.formats.rows import (
    COMMENT,
    NUMBER,
    Row,
    cells,
    check_labels,
    column,
    shape,
    split,
)
from doubletrace.graph.formats.simple import DIRECTED, Listed, listed_graph, parallel
from doubletrace.graph.labelled import INTEGER, labelled_graph
from doubletrace.graph.model import Graph
from doubletrace.graph.solids import darts

DASHES = {"-", "--", "–", "—", "<->", "↔"}
ARROWS = {"->", "-->", "<-", "=>", "→"}
ZERO = re.compile(r"0(?:[.,]0*(?:e\+00)?)?")
FRACTION = re.compile(r"-?[0-9]*[.,]0*[1-9][0-9]*")
NAME_THE_COLUMNS = "add a header that names every column, the vertices' as source and target"


def read(document: Document) -> list[Graph]:
    rows, separator = split(document)
    _refuse_matrix(document, rows)
    header, titles, rows = separate(document, [_without_dash(document, row) for row in rows])
    if not rows:
        if header or not titles:
            return []
        raise _not_an_edge(document, titles[-1])
    if header:
        document.notes.append(f"Took line {header.line}, {header.shown}, as the header.")
    elif named_ends(rows[0].cells[:2]):
        document.notes.append(f"Took line {rows[0].line}, {rows[0].shown}, as an edge.")
    header = header or _commented_header(document, rows[0], separator)
    if header is None:
        rows = _without_sizes(document, _without_gaps(rows))
    edges = _whole_numbers(_ends(document, rows, _columns(document, header, rows)))
    _skip_titles(document, titles, edges)
    check_labels(document, edges)
    _refuse_stray_text(document, edges, separator)
    if header is None and separator != " ":
        _check_default_names(document, edges)
    graph = listed_graph(document, edges)
    if graph.m < len(edges):
        graph = replace(graph, notes=(*graph.notes, "Each edge is listed once each way."))
    return [graph]


def _skip_titles(document: Document, titles: list[Row], edges: list[Listed]) -> None:
    """Note each title, but refuse one that may be a damaged edge or a count that is not met."""
    labels = {label for _, u, v in edges for label in (u, v)}
    shapes = set(map(shape, labels))
    sizes = {len(labels), len(edges), len({frozenset(edge[1:]) for edge in edges})}
    for row in titles:
        words = re.split(r"[\s,;]+", " ".join(row.cells).strip())[:2]
        if labels.intersection(words) and shapes.issuperset(map(shape, words)):
            raise document.error(
                f"{row.shown} looks like part of an edge. Give two vertices, separated as on the "
                "other lines, or start the line with # if it is a title or a count.",
                row.line,
            )
        if len(words) == 1 and words[0] in map(str, sizes):
            document.notes.append(f"Took line {row.line} as the number of vertices or edges.")
        elif len(words) == 1 and INTEGER.fullmatch(words[0]):
            raise document.error(
                f"{row.shown} is not the number of vertices ({len(labels)}) or of edges. Check "
                "that the file is not cut short, or start the line with # if it is a title.",
                row.line,
            )
        else:
            document.notes.append(f"Took line {row.line}, {row.shown}, as a title.")


def _check_default_names(document: Document, edges: list[Listed]) -> None:
    """pandas calls unnamed columns 0 and 1, and that header reads as an edge."""
    (line, *first), *rest = edges
    if first != ["0", "1"] or not rest:
        return
    advice = f"If line {line} holds pandas' column names, save with header=False."
    for again, *ends in rest:
        if ends == first:
            raise document.error(f"{parallel(0, 1, line)} {advice}", again)
    if not any("0" in edge[1:] for edge in rest):
        document.notes.append(f"Took line {line} as an edge. {advice}")


def _without_dash(document: Document, row: Row) -> Row:
    """`a -- b` as `a b`."""
    if len(row.cells) > 2 and row.cells[1] in ARROWS:
        raise document.error(DIRECTED, row.line)
    if len(row.cells) == 3 and row.cells[1] in DASHES:
        return Row(row.line, row.cells[::2])
    return row


def _without_gaps(rows: list[Row]) -> list[Row]:
    """Rows without the empty cells that only indent them or line them up."""
    used = sorted({k for row in rows for k, cell in enumerate(row.cells) if cell})
    if all(len(row.cells) - row.cells.count("") == 2 for row in rows):
        return [Row(row.line, [cell for cell in row.cells if cell]) for row in rows]
    return [Row(row.line, [row.cells[k] for k in used if k < len(row.cells)]) for row in rows]


def _commented_header(document: Document, first: Row, separator: str) -> Row | None:
    """A header written as a comment just above the edges, as in `# id from to`."""
    for number, line in [line for line in document.lines if line[0] < first.line][-1:]:
        for text in (line.lstrip("#%/ "), line):
            names = cells(text, separator)
            if len(names) == len(first.cells) and named_ends(names):
                return Row(number, names)
    return None


def _without_sizes(document: Document, rows: list[Row]) -> list[Row]:
    """The rows without a first one that gives the numbers of vertices and edges."""
    first, *rest = rows
    labels = {cell for row in rest for cell in row.cells[:2]}
    if len(rest) < 2 or len(first.cells) != 2 or first.cells[0] != str(len(labels)):
        return rows
    if first.cells[1] != str(len(rest)):
        # As an edge, this row would end at a leaf whose number is out of sequence.
        if all(map(INTEGER.fullmatch, [*labels, first.cells[1]])):
            if max(map(int, labels)) <= len(labels) < int(first.cells[1]) - 1:
                raise document.error(
                    f"{first.shown} reads as the numbers of vertices and edges, but {len(rest)} "
                    "lines follow. Check that the file is not cut short, or move the line to the "
                    "end if it is an edge.",
                    first.line,
                )
        return rows
    if len(labels) != len(rest) and labels.intersection(first.cells):
        raise document.error(
            f"{first.shown} could be an edge, or the numbers of vertices and edges. Start the "
            "line with # if it gives the numbers, or move it to the end if it is an edge.",
            first.line,
        )
    document.notes.append(f"Took line {first.line} as the numbers of vertices and edges.")
    return rest


def _columns(document: Document, header: Row | None, rows: list[Row]) -> tuple[int, int]:
    width = max(len(row.cells) for row in rows)
    columns = end_columns(header, rows) if header else (0, 1)
    if width <= 2:
        return columns
    if not (header and len(header.cells) >= width and _is_explicit(header)):
        if columns == (0, 1):
            _refuse_other_first_column(document, rows)
    if header is None or len(header.cells) < width:
        _refuse_lists(document, rows)
    for row in rows:
        if any(cell.lower() == "directed" for k, cell in enumerate(row.cells) if k not in columns):
            raise document.error(DIRECTED, row.line)
    u, v = sorted(columns)
    document.notes.append(f"Took columns {u + 1} and {v + 1} as the ends, and ignored the others.")
    return columns


def _is_explicit(header: Row) -> bool:
    """Whether a header says that the third column holds no vertices, or names those that do."""
    return bool(named_ends(header.cells) or ATTRIBUTE.fullmatch(header.cells[2].lower()))


def _not_an_edge(document: Document, row: Row) -> InputError:
    return document.error(
        f"{row.shown} is not an edge, which needs two vertices. Separate them by a comma, a "
        "semicolon, a tab or spaces, the same on every line; start comments with #.",
        row.line,
    )


def _ends(document: Document, rows: list[Row], columns: tuple[int, int]) -> list[Listed]:
    edges = []
    for row in rows:
        u, v = ("".join(row.cells[k : k + 1]) for k in columns)
        if not u or not v:
            raise _not_an_edge(document, row)
        edges.append((row.line, u, v))
    return edges


def _whole_numbers(edges: list[Listed]) -> list[Listed]:
    """Labels such as 3.0 and 3.000e+00 as 3, if all labels are whole numbers."""
    plain = {}
    for label in {label for _, u, v in edges for label in (u, v)}:
        if INTEGER.fullmatch(label):
            plain[label] = label
            continue
        is_float = NUMBER.fullmatch(label) and re.search(r"[.,]|[eE][+-]", label)
        value = float(label.replace(",", ".")) if is_float else 0.5
        if not value.is_integer() or abs(value) > 2**53:
            return edges
        plain[label] = str(int(value))
    return [(line, plain[u], plain[v]) for line, u, v in edges]


def _refuse_matrix(document: Document, rows: list[Row]) -> None:
    n = len(rows[-1].cells) if rows else 0
    for size, skip in ((n, 0), (n - 1, 1)):  # without and with a column of labels
        block = [row.cells[skip:] for row in rows[-size:]]
        if 3 <= size == len(block) and all(len(row) == size for row in block):
            symmetric = block == [list(column) for column in zip(*block, strict=True)]
            if symmetric and all(ZERO.fullmatch(row[k]) for k, row in enumerate(block)):
                raise document.error(
                    "This is an adjacency matrix, which doubletrace does not read. "
                    "List the edges, one a line.",
                    rows[-size].line,
                )


def _refuse_other_first_column(document: Document, rows: list[Row]) -> None:
    """Refuse a first column that may hold no vertices, if the next two also make a graph."""
    first, second, third = (set(column(rows, k)) for k in range(3))
    if len(first) < len(rows) and (first & second or not second & third):
        return
    if len(third) == 1 or any(FRACTION.fullmatch(cell) for cell in third):
        return  # weights
    pairs = [(row.cells[1], row.cells[2]) for row in rows if len(row.cells) > 2]
    if not 2 < len(rows) == len(set(pairs)) or any(u == v for u, v in pairs):
        return
    if len({bool(INTEGER.fullmatch(label)) for pair in pairs for label in pair}) > 1:
        return
    try:
        labelled_graph("", {label for pair in pairs for label in pair}, pairs)
    except InputError:
        return
    raise document.error(
        "The ends of the edges could be in columns 1 and 2, or in 2 and 3. "
        f"To settle it, {NAME_THE_COLUMNS}.",
        rows[0].line,
    )


def _refuse_lists(document: Document, rows: list[Row]) -> None:
    """Refuse rows whose extra cells may be more vertices: neighbours, faces or further edges."""
    labels = {cell for row in rows for cell in row.cells[:2]}
    extras = [cell for row in rows for cell in row.cells[2:]]
    widths = {len(row.cells) for row in rows}
    if len(rows) == 1:
        doubtful = len(extras) > 1 or not NUMBER.fullmatch(extras[0])
    elif len(widths) > 1:
        numbered = all(map(INTEGER.fullmatch, [*labels, *extras]))
        lists = len({row.cells[0] for row in rows}) == len(rows)
        known = sum(cell in labels for cell in extras)
        doubtful = known == len(extras) or (lists and (numbered or known > 0))
    else:
        listed = {(row.cells[0], cell) for row in rows for cell in row.cells[1:]}
        sides = Counter(frozenset(side) for row in rows for side in darts(tuple(row.cells)))
        doubtful = all((v, u) in listed for u, v in listed) or set(sides.values()) == {2}
        doubtful &= all(len(set(row.cells)) == len(row.cells) for row in rows)
    if doubtful:
        row = next(row for row in rows if len(row.cells) > 2)
        raise document.error(
            f"{row.shown} could be one edge with extra columns, or several edges. For an edge "
            f"list, {NAME_THE_COLUMNS}. For adjacency lists, add colons, as in '0: 1 2 3'.",
            row.line,
        )


def _refuse_stray_text(document: Document, edges: list[Listed], separator: str) -> None:
    """Refuse a total or a typing slip among numbers, and an edge that reads as a comment."""
    ends = Counter(label for _, u, v in edges for label in (u, v))
    words = {label for label in ends if not INTEGER.fullmatch(label)}
    if len(words) <= 2 and len(ends) > 2 * len(words):
        for line, u, v in edges:
            for word in sorted(words & {u, v}):
                if len({a if b == word else b for _, a, b in edges if word in (a, b)}) == 1:
                    raise document.error(
                        f"{quoted(word)} is not a number, unlike the other vertices. Number it, "
                        "or start the line with # if it is not an edge.",
                        line,
                    )
    marks = tuple({label[0] for label in ends if COMMENT.match(label)})
    for number, text in document.lines if marks else ():
        if text.startswith(marks) and ends.keys() & cells(text, separator)[:2]:
            raise document.error(
                f"{quoted(text)} could be a comment or an edge. "
                "Put quotation marks round labels that start like a comment.",
                number,
            )
