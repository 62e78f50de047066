"""A table as Markdown, LaTeX or CSV, in which users' text stays text."""

import csv
import io
import re
from collections.abc import Callable
from dataclasses import dataclass

from doubletrace.design.cells import csv_text


@dataclass(frozen=True)
class AtLeast:
    """A count of a job that is not complete."""

    so_far: int


Cell = str | int | float | bool | AtLeast

LATEX = {c: "\\" + c for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # after a line break these would be read as its arguments
    "*": "{*}",
}


@dataclass(frozen=True)
class Table:
    columns: list[str]
    rows: list[list[Cell]]

    def text(self, style: str) -> str:
        return {"markdown": self._markdown, "latex": self._latex, "csv": self._csv}[style]()

    def _markdown(self) -> str:
        lines = self._cells(_markdown_text, "≥ {:,} (incomplete)")
        widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
        layout = list(zip(widths, self._numeric(), strict=True))
        lines.insert(1, ["-" * (w - 1) + (":" if right else "-") for w, right in layout])
        padded = (
            [c.rjust(w) if right else c.ljust(w) for c, (w, right) in zip(ln, layout, strict=True)]
            for ln in lines
        )
        return "".join(f"| {' | '.join(line)} |\n" for line in padded)

    def _latex(self) -> str:
        cells = self._cells(_latex_text, r"$\geq$ {:,} (incomplete)")
        head, *body = (" & ".join(line) + " \\\\\n" for line in cells)
        spec = "".join("r" if right else "l" for right in self._numeric())
        rule = "\\hline\n"
        return f"\\begin{{tabular}}{{{spec}}}\n{rule}{head}{rule}{''.join(body)}{rule}" + (
            "\\end{tabular}\n"
        )

    def _csv(self) -> str:
        def plain(cell: Cell) -> object:
            if isinstance(cell, AtLeast):
                return cell.so_far
            return csv_text(cell) if isinstance(cell, str) else str(cell).lower()

        out = io.StringIO()
        rows = ([plain(cell) for cell in row] for row in self.rows)
        csv.writer(out, lineterminator="\n").writerows([self.columns, *rows])
        return out.getvalue()

    def _numeric(self) -> list[bool]:
        return [
            any(not isinstance(row[place], str | bool) for row in self.rows)
            for place in range(len(self.columns))
        ]

    def _cells(self, escape: Callable[[str], str], at_least: str) -> list[list[str]]:
        def shown(cell: Cell) -> str:
            if isinstance(cell, str):
                return escape(re.sub(r"[\x00-\x1f\x7f]", " ", cell))
            if isinstance(cell, bool):
                return "yes" if cell else "no"
            if isinstance(cell, AtLeast):
                return at_least.format(cell.so_far)
            return f"{cell:,}" if isinstance(cell, int) else f"{cell:,.2f}"

        return [[shown(cell) for cell in row] for row in [list[Cell](self.columns), *self.rows]]


def _markdown_text(text: str) -> str:
    # An underscore inside a word is no markup.
    return re.sub(r"[\\`*\[\]<>|$~&]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)


def _latex_text(text: str) -> str:
    return "".join(LATEX.get(letter, letter) for letter in text)
