"""A config file: many jobs, and how to run them."""

import itertools
import os
from dataclasses import dataclass
from pathlib import Path

from doubletrace.errors import InputError
from doubletrace.graph.model import Graph
from doubletrace.graph.sources import read_graphs
from doubletrace.job.rules import Rules
from doubletrace.job.settings import Settings

JOB_KEYS = ("graphs", "kind", "direction", "merge_coplanar")
RUN_KEYS = ("out", "traces", "limit", "depth", "jobs")


@dataclass(frozen=True)
class Config:
    wanted: list[tuple[Graph, Rules]]
    out: Path | None = None
    traces: bool = True
    limit: int | None = None
    depth: int | None = None


def is_config(source: str) -> bool:
    return source.lower().endswith(".toml")


def read_config(path: Path, merge_coplanar: bool = False) -> Config:
    """Paths in a config start at its own folder, so it means the same from anywhere."""
    top = Settings.read(path, RUN_KEYS + JOB_KEYS)
    out = path.parent / os.path.expanduser(top.text("out")) if top.text("out") else None
    traces, limit, depth = top.flag("traces", True), top.number("limit", 1), top.number("depth", 0)
    sections = [top] * ("graphs" in top.table) + top.sections("jobs", JOB_KEYS)
    if not sections:
        top.fail('there are no jobs. Add a [[jobs]] table with a line such as graphs = "cube".')
    merge_coplanar = top.flag("merge_coplanar", merge_coplanar)
    _rules(top, top)
    wanted = [
        pair
        for section in sections
        for pair in itertools.product(
            _graphs(section, path.parent, merge_coplanar), _rules(section, top)
        )
    ]
    return Config(wanted, out, traces, limit, depth)


def _rules(section: Settings, top: Settings) -> list[Rules]:
    kinds = section.texts("kind", top.texts("kind", ["strong"]))
    directions = section.texts("direction", top.texts("direction", ["any"]))
    if not kinds or not directions:
        section.fail(f"'{'direction' if kinds else 'kind'}' is empty. Name at least one.")
    try:
        return [Rules.parse(kind, direction) for kind in kinds for direction in directions]
    except InputError as error:
        section.fail(str(error))


def _graphs(section: Settings, base: Path, merge_coplanar: bool) -> list[Graph]:
    section.require("graphs")
    sources, merge = section.texts("graphs"), section.flag("merge_coplanar", merge_coplanar)
    if not sources:
        section.fail("'graphs' is empty. Name at least one.")
    try:
        return [graph for source in sources for graph in read_graphs(source, merge, base)]
    except InputError as error:
        section.fail(str(error))
