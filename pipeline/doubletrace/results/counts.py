"""counts.parquet: one row a job. It is derived from the plan and the journal."""

import json
from typing import Any

import pyarrow as pa
import pyarrow.json
import pyarrow.parquet as pq

from doubletrace.results import files
from doubletrace.results.directory import RunDirectory

COUNTS = "counts.parquet"
SCHEMA = pa.schema(
    [
        ("job", pa.string()),
        ("graph", pa.string()),
        ("graph6", pa.string()),
        ("labels", pa.list_(pa.string())),
        ("n", pa.int64()),
        ("m", pa.int64()),
        ("automorphisms", pa.int64()),
        ("kind", pa.string()),
        ("direction", pa.string()),
        ("classes", pa.int64()),
        ("labelled", pa.int64()),
        ("complete", pa.bool_()),
        ("cpu_seconds", pa.float64()),
        ("wall_seconds", pa.float64()),
    ]
)
TIMES = ["cpu_seconds", "wall_seconds"]


def rows(run: RunDirectory) -> list[dict[str, Any]]:
    return [
        {
            "job": job.name,
            "graph": job.graph.name,
            "graph6": job.graph.graph6,
            "labels": list(job.graph.labels),
            "n": job.graph.n,
            "m": job.graph.m,
            "automorphisms": job.automorphisms,
            "kind": job.rules.kind,
            "direction": job.rules.direction,
            "classes": ledger.classes,
            "labelled": ledger.labelled,
            "complete": ledger.complete,
            "cpu_seconds": ledger.cpu_seconds,
            "wall_seconds": ledger.wall_seconds,
        }
        for job, ledger in zip(run.plan.jobs, run.ledgers.values(), strict=True)
    ]


def table(run: RunDirectory) -> pa.Table:
    # By way of JSON: given Python objects, pyarrow imports pandas, a quarter of a short run.
    text = "\n".join(map(json.dumps, rows(run))).encode()
    whole = pyarrow.json.ReadOptions(use_threads=False, block_size=len(text) + 1)
    typed = pyarrow.json.ParseOptions(explicit_schema=SCHEMA)
    return pyarrow.json.read_json(pa.BufferReader(text), whole, typed)


def is_current(run: RunDirectory) -> bool:
    try:
        with pq.ParquetFile(pa.BufferReader((run.path / COUNTS).read_bytes())) as file:
            return file.read().equals(table(run))
    except (OSError, pa.ArrowException):
        return False


def write(run: RunDirectory) -> None:
    sink = pa.BufferOutputStream()
    pq.write_table(table(run), sink)
    files.replace(run.path / COUNTS, sink.getvalue().to_pybytes())
