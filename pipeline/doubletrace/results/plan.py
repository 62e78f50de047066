"""plan.json: what a run directory is for. It is written once and never changes."""

import hashlib
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from doubletrace.errors import DoubletraceError, InputError, suggestion
from doubletrace.graph.model import Graph
from doubletrace.job.model import Job
from doubletrace.job.rules import Rules
from doubletrace.results import files
from doubletrace_workers import __version__

FORMAT = 1
PLAN = "plan.json"


@dataclass(frozen=True)
class Plan:
    jobs: tuple[Job, ...]
    traces: bool  # whether they are stored, or only counted

    def write(self, directory: Path) -> None:
        body = {"traces": self.traces, "jobs": [_encode(job) for job in self.jobs]}
        head = {"doubletrace_format": FORMAT, "program": __version__, "sha256": _digest(body)}
        files.replace(directory / PLAN, json.dumps(head | body).encode() + b"\n")

    @staticmethod
    def is_in(directory: Path) -> bool:
        """Whether the folder has a plan of ours, rather than some other file of that name."""
        path = directory / PLAN
        return path.is_file() and b"doubletrace_format" in path.read_bytes()

    @classmethod
    def read(cls, directory: Path) -> "Plan":
        path = directory / PLAN
        if not cls.is_in(directory):
            raise InputError(
                f"{directory} is not a run directory: "
                + ("it has no plan of a run." if directory.exists() else "it does not exist.")
                + " Give the folder that 'doubletrace run' wrote."
            )
        try:
            stored = json.loads(path.read_bytes())
            if stored["doubletrace_format"] > FORMAT:
                raise InputError(
                    f"{directory} has format version {stored['doubletrace_format']}, which is "
                    f"newer than this doubletrace ({__version__}) reads. Upgrade doubletrace."
                )
            intact = stored["sha256"] == _digest({key: stored[key] for key in ("traces", "jobs")})
        except InputError:
            raise
        except (ValueError, KeyError, TypeError):
            intact = False
        if not intact:
            raise DoubletraceError(
                f"{path} is damaged or was edited. Restore it, or run again into a new folder."
            )
        return cls(tuple(map(_decode, stored["jobs"])), stored["traces"])

    def difference(self, wanted: "Plan") -> str | None:
        """How this plan differs from the one wanted, as the end of "DIR holds ..."."""
        have = {job.identity: job for job in self.jobs}
        want = {job.identity: job for job in wanted.jobs}
        if missing := [job.name for key, job in want.items() if key not in have]:
            if missing[0] in {job.name for job in self.jobs}:
                return f"a run in which {missing[0]} is of another graph or other labels"
            return f"a run of {self.summary()}, without {missing[0]}"
        if extra := [job.name for key, job in have.items() if key not in want]:
            return f"a run that also has {extra[0]}"
        if self.traces != wanted.traces:
            return "these jobs " + ("with traces" if self.traces else "run with --no-traces")
        return None

    def summary(self) -> str:
        more = len(self.jobs) - 1
        return self.jobs[0].name + f" and {more:,} more" * (more > 0)

    def find(self, name: str | None) -> Job:
        """A job by its name, or by its graph's name if that is enough."""
        found = [job for job in self.jobs if name in (None, job.name)]
        found = found or [job for job in self.jobs if name == job.graph.name]
        if not found and (short := re.fullmatch(r"[Yy]([0-9]+)", str(name))):
            found = [job for job in self.jobs if job.graph.name == f"prism:{short[1]}"]
        if len(found) == 1:
            return found[0]
        names = [job.name for job in found or self.jobs]
        listed = ", ".join(names[:8]) + ", ..." * (len(names) > 8)
        if found:
            raise InputError(
                f"There are {len(found):,} jobs. Choose one with --job (in Python, job=): {listed}"
            )
        hint = suggestion(str(name), names)
        raise InputError(f"There is no job '{name}'.{hint} The jobs are: {listed}")


def _digest(body: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(body, sort_keys=True).encode()).hexdigest()


def _encode(job: Job) -> dict[str, Any]:
    return {
        "job": job.name,
        "graph": job.graph.name,
        "labels": job.graph.labels,
        "edges": job.graph.edges,
        "mesh_numbers": job.graph.mesh_numbers,
        "kind": job.rules.kind,
        "direction": job.rules.direction,
        "automorphisms": job.automorphisms,
        "generators": job.generators,
    }


def _decode(stored: dict[str, Any]) -> Job:
    graph = Graph(
        stored["graph"],
        tuple(stored["labels"]),
        tuple((u, v) for u, v in stored["edges"]),
        stored["mesh_numbers"] and tuple(stored["mesh_numbers"]),
    )
    rules = Rules(stored["kind"], stored["direction"])
    generators = tuple(map(tuple, stored["generators"]))
    return Job(stored["job"], graph, rules, stored["automorphisms"], generators)
