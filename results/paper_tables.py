"""Compute Tables 1 to 3 of the paper afresh, compare them, and keep them in this folder."""

import csv
import shutil
import sys
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

import doubletrace
from doubletrace.cli.main import main as command
from doubletrace.results import counts, lock
from doubletrace.results.layout import Table
from doubletrace.results.plan import Plan

HERE = Path(__file__).resolve().parent
TITLES = {"1": "Platonic solids", "2": "Prisms", "3": "A pyramid and a bipyramid"}
HEAD = """\
# The paper's tables

Classes of strong traces, as `make tables` lists them. Each count equals the one published by
Bašić, Bokal, Boothby and Rus, and the one that `doubletrace count` gives without listing.
"""

Row = dict[str, Any]


def regenerate(config: Path, published: Path, run: Path, target: Path) -> int:
    """Returns the exit code. Nothing in `target` changes unless every count agrees."""
    if Plan.is_in(run) and not lock.holder(run):
        shutil.rmtree(run)
    if code := command(["run", str(config), "--out", str(run)]):
        return code
    listed = pq.read_table(run / counts.COUNTS)
    found = {(row["graph"], row["direction"]): row for row in listed.to_pylist()}
    with open(published, encoding="utf-8") as file:
        rows = [compared(found[p["graph"], p["direction"]], p) for p in csv.DictReader(file)]

    kept = HEAD
    for number in dict.fromkeys(row["table"] for row in rows):
        title = f"\n## Table {number}: {TITLES[number]}\n\n"
        own = [row for row in rows if row["table"] == number]
        shown = ["graph", "direction", "classes", "published", "counted", "agrees", "cpu_seconds"]
        print(
            title + Table(shown, [[row[c] for c in shown] for row in own]).text("markdown"), end=""
        )
        kept += title + side_by_side(own).text("markdown")
    if wrong := [row["job"] for row in rows if not row["agrees"]]:
        print(f"\nFAILED: the counts differ for {', '.join(wrong)}.", file=sys.stderr)
        return 1
    (target / "paper.md").write_text(kept, encoding="utf-8")
    keep(listed.drop_columns(counts.TIMES), target / "paper.parquet")
    print(f"\nAll {len(rows)} counts agree with the paper and with the independent count.")
    return 0


def compared(row: Row, published: Row) -> Row:
    counted = doubletrace.count(row["graph"], kind=row["kind"], direction=row["direction"])
    in_paper = int(published["classes"])
    agrees = row["classes"] == in_paper and counted == (row["classes"], row["labelled"])
    return row | {
        "table": published["table"],
        "published": in_paper,
        "counted": counted.classes,
        "agrees": agrees and row["complete"],
    }


def side_by_side(rows: list[Row]) -> Table:
    """One line a graph and one column a direction, as in the paper."""
    directions = list(dict.fromkeys(row["direction"] for row in rows))
    lines: dict[str, list[Any]] = {}
    for row in rows:
        start = [row["graph"], row["n"], row["m"], row["automorphisms"]]
        lines.setdefault(row["graph"], start).append(row["classes"])
    heads = ["strong" if direction == "any" else f"{direction} strong" for direction in directions]
    return Table(["graph", "n", "m", "automorphisms", *heads], list(lines.values()))


def keep(table: pa.Table, path: Path) -> None:
    # The bytes name the version of pyarrow, so write only when the content is new.
    try:
        same = pq.read_table(path).equals(table)
    except (OSError, pa.ArrowException):
        same = False
    if not same:
        pq.write_table(table, path)


if __name__ == "__main__":
    config, run = HERE.parent / "configs" / "paper.toml", HERE.parent / "runs" / "make-tables"
    sys.exit(regenerate(config, HERE / "published.csv", run, HERE))
