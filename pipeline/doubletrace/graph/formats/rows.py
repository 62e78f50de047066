"""Split text into rows of cells, as spreadsheets, scripts and people write it."""

import csv
import re
from typing import NamedTuple

from doubletrace.graph.formats.document import MAX_EDGES, TOO_MANY_EDGES, Document, Line, quoted
from doubletrace.graph.formats.simple import Listed
from doubletrace.graph.labelled import INTEGER

SAMPLE = 200  # lines that are enough to tell the separator
MAX_CHARACTERS = 2_000_000
CELL_ERROR = r"N/A|DIV/0!|[A-Z]{3,7}[!?]"  # after #, as spreadsheets show a failed formula
COMMENT = re.compile(rf'\s*(?:#(?!{CELL_ERROR})|%|//|"#\s)')
# Quoted text is matched only to step over it. "node #1" is a label, not a comment.
END_COMMENT = re.compile(rf'"[^"]*"|(\s(?:#(?![0-9]|{CELL_ERROR})|//|%\s)|(?<=[0-9])#\s)')
BRACKETED = re.compile(r"[\[({]([^\[\](){}]*)[\])}],?")
WORD = re.compile(r'"([^"]*)"|(\([^()]*\)(?!\S)|\S+)')
JOINED = re.compile(r"(\w+)(--?>?|<->|[–—↔→])(\w+)")
NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
TWO_INTEGERS = re.compile(r"[0-9]+[\s,;]+[0-9]+(?:[\s,;]|$)")
MISSING = {"na", "n/a", "nan", "null", "none", "?", "-"}


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def shown(self) -> str:
        return quoted(" ".join(cell for cell in self.cells if cell))


def column(rows: list[Row], k: int) -> list[str]:
    return [row.cells[k] if k < len(row.cells) else "" for row in rows]


def shape(label: str) -> str:
    """A label with each number as 0, each word as w or W, and each lone letter as a or A.

    >>> shape("v12"), shape("Top left")
    ('a0', 'W w')
    """

    def symbol(run: re.Match[str]) -> str:
        letter = "0" if run[1] else "w" if len(run[0]) > 1 else "a"
        return letter.upper() if run[0][0].isupper() else letter

    return re.sub(r"((?:^-)?[0-9]+)|[^\W\d_]+", symbol, label)


def content(document: Document) -> list[Line]:
    """The lines that are not blank, without their comments."""
    if len(document.lines) > 2 * MAX_EDGES + SAMPLE:
        raise document.error(TOO_MANY_EDGES)
    lines = [(k, uncommented(line)) for k, line in document.lines if not COMMENT.match(line)]
    return [(k, line) for k, line in lines if line.strip(" \t,;")]


def uncommented(line: str) -> str:
    comment = next((found for found in END_COMMENT.finditer(line) if found[1]), None)
    return line[: comment.start()] if comment else line


def split(document: Document) -> tuple[list[Row], str]:
    """The rows that are not empty, and their separator. Cells are trimmed."""
    lines = [(number, _unwrapped(line)) for number, line in content(document)]
    if sum(len(line) for _, line in lines) > MAX_CHARACTERS:
        raise document.error("The table is too large to be an edge list. Keep two columns.")
    separator = _separator([line for _, line in lines[-SAMPLE:]])
    if separator == " ":
        rows = [Row(number, cells(line, separator)) for number, line in lines]
        rows = _split_at_dashes(rows)
    else:
        rows = _csv_rows(document, lines, separator)
    return [row for row in rows if any(row.cells)], separator


def cells(line: str, separator: str) -> list[str]:
    """The cells of one line, however it is quoted."""
    if separator == " ":
        return _trimmed([in_quotes or bare for in_quotes, bare in WORD.findall(line)])
    return _trimmed(next(csv.reader([line], delimiter=separator, skipinitialspace=True), []))


def _split_at_dashes(rows: list[Row]) -> list[Row]:
    """`a-b` as `a - b`, if most rows are written so."""
    joined = [JOINED.fullmatch(" ".join(row.cells)) for row in rows]
    if 2 * sum(map(bool, joined)) <= len(rows):
        return rows
    return [
        Row(row.line, list(parts.groups())) if parts else row
        for row, parts in zip(rows, joined, strict=True)
    ]


def _trimmed(raw: list[str]) -> list[str]:
    trimmed = [" ".join(cell.split()) for cell in raw]
    while trimmed and not trimmed[-1]:
        trimmed.pop()
    return trimmed


def _unwrapped(line: str) -> str:
    """A line without brackets round it, or the {attributes} that networkx puts after an edge."""
    if wrapped := BRACKETED.fullmatch(line.strip()):
        return wrapped[1]
    if line.rstrip().endswith("}") and (attributes := re.search(r"[\s,;]\{['}]", line)):
        return line[: attributes.start()]
    return line


def _separator(lines: list[str]) -> str:
    """The separator that gives most lines two cells, which look most like two vertices."""
    fitting = []
    for separator in "\t;, ":
        filled = ([cell for cell in cells(line, separator) if cell] for line in lines)
        pairs = [row[:2] for row in filled if len(row) > 1]
        # In "0 1 0,5" and "(0, 1) (0, 2)", the comma is not the separator.
        plain = [u for u, _ in pairs if not TWO_INTEGERS.match(u) and _balanced(u)]
        if plain and 2 * len(plain) >= len(lines):
            fitting.append((separator, pairs))
    for separator, pairs in fitting:
        if separator == "\t" and _some_spaced(lines, pairs):
            return " "  # tabs on some lines, spaces on others
        if {u for u, _ in pairs} & {v for _, v in pairs}:
            return separator
    if all(re.fullmatch(r"\s*[^\s,]+ +[^\s,]+ +-?[0-9]+,[0-9]+\s*", line) for line in lines):
        return " "
    return fitting[0][0] if fitting else " "


def _some_spaced(lines: list[str], pairs: list[list[str]]) -> bool:
    """Whether, among edges with tabs and with no space in a label, some have spaces instead."""
    shapes = {shape(label) for pair in pairs for label in pair}
    spaced = (line.split()[:2] for line in lines if "\t" not in line.strip())
    like_edges = (len(words) == 2 and shapes.issuperset(map(shape, words)) for words in spaced)
    return " " not in "".join(shapes) and any(like_edges)


def _csv_rows(document: Document, lines: list[Line], separator: str) -> list[Row]:
    # Strict, as otherwise an open quotation mark swallows the rows after it.
    texts = (re.sub(f'" +(?={separator}|$)', '"', line) + "\n" for _, line in lines)
    reader = csv.reader(texts, delimiter=separator, skipinitialspace=True, strict=True)
    rows: list[Row] = []
    while reader.line_num < len(lines):
        number = lines[reader.line_num][0]
        try:
            rows.append(Row(number, _trimmed(next(reader))))
        except csv.Error:
            raise document.error(
                "A quotation mark is not closed at the end of its cell. Close it.", number
            ) from None
    return rows


def _balanced(label: str) -> bool:
    return all(label.count(left) == label.count(right) for left, right in ("()", "[]", "{}"))


def check_labels(document: Document, edges: list[Listed]) -> None:
    """Refuse labels that are more likely slips than vertices, and note the doubtful ones."""
    line_of: dict[str, int] = {}
    for line, u, v in edges:
        line_of.setdefault(u, line)
        line_of.setdefault(v, line)
    numbered = all(INTEGER.fullmatch(label) or label.lower() in MISSING for label in line_of)
    spelling: dict[int | str, str] = {}
    for label, line in line_of.items():
        if not _balanced(label) or label[0] in ',;"' or label[-1] in ',;:"':
            raise document.error(
                f"{quoted(label)} does not look like one vertex. Use the same separator on every "
                "line, with no brackets, and give one edge a line or lists such as '0: 1 2 3'.",
                line,
            )
        if re.fullmatch(f"#(?:{CELL_ERROR})", label):
            raise document.error(f"{quoted(label)} is a spreadsheet's error. Correct it.", line)
        if label.lower() in MISSING:
            if numbered:
                raise document.error(f"{quoted(label)} is a missing value. Fill it in.", line)
            document.notes.append(f"Took {quoted(label)} as a vertex, not as a missing value.")
        key = int(label) if INTEGER.fullmatch(label) else label.casefold()
        if (other := spelling.setdefault(key, label)) != label:
            both = f"{quoted(other)} and {quoted(label)}"
            if isinstance(key, int):
                raise document.error(f"{both} are the same number. Write it one way.", line)
            document.notes.append(f"Took {both} as different vertices.")
