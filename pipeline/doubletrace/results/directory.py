"""A run directory as its plan and journal describe it. Reading it changes nothing."""

import hashlib
from pathlib import Path

from doubletrace.results import files, journal
from doubletrace.results.ledger import Ledger, Record
from doubletrace.results.plan import Plan

TRACES = "traces"
STAGING = "staging"  # parts that wait for the gap before them to close

SET_ASIDE = "set-aside"  # parts that the journal no longer vouches for


class RunDirectory:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.plan = Plan.read(path)
        self.ledgers = {job.name: Ledger() for job in self.plan.jobs}
        for event, record in journal.read(path):
            if record.job not in self.ledgers:
                continue
            if event == "done":
                self.ledgers[record.job].add(record)
            elif event == "dispute":
                self.ledgers[record.job].disputed_by = record.classes
            else:
                self.ledgers[record.job].drop(record.low, record.high)

    @property
    def complete(self) -> bool:
        return all(ledger.complete for ledger in self.ledgers.values())

    def parts(self, job: str) -> list[Record]:
        """The records that have a part, in order."""
        return [record for record in self.ledgers[job].records if record.sha256]

    def staged_path(self, record: Record) -> Path:
        key = hashlib.sha256(record.job.encode() + record.low).hexdigest()
        return self.path / STAGING / f"{key[:32]}.part"

    def part_path(self, record: Record) -> Path:
        """Where a part belongs. Its name is the index of its first trace, once that is known."""
        offset = self.ledgers[record.job].offsets.get(record.low)
        if offset is None:
            return self.staged_path(record)
        return self.path / TRACES / record.job / f"part-{offset:015}.parquet"

    def damage(self, record: Record, quick: bool = False) -> str | None:
        """What is wrong with a part, as a sentence that names it. `quick` does not read it."""
        path = self.part_path(record)
        try:
            if (size := path.stat().st_size) != record.size:
                return f"{path} is damaged: it has {size:,} bytes, not {record.size:,}."
            if not quick and files.sha256(path) != record.sha256:
                return f"{path} is damaged: its checksum is wrong."
        except FileNotFoundError:
            return f"{path} is missing."
        return None
