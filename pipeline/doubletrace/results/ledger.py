"""Which stretches of a job's search are finished.

Work is an interval of byte strings: the traces t with low <= t < high. So what is left to do is
just the gaps between finished intervals, whatever depth or workers the earlier drivers used.
"""

import copy
from bisect import bisect_left
from dataclasses import dataclass

from doubletrace_workers.problem import FIRST, LAST


@dataclass(frozen=True)
class Record:
    """A finished interval."""

    job: str
    low: bytes
    high: bytes
    classes: int = 0
    labelled: int = 0
    cpu_seconds: float = 0.0
    wall_seconds: float = 0.0  # the job's time on the clock since its previous record
    size: int = 0  # of the part that holds its traces
    sha256: str | None = None  # of that part, if there is one
    under_limit: bool = False  # the job was running with a limit
    limited: bool = False  # it ends where that limit stopped the job


class Ledger:
    def __init__(self) -> None:
        self.records: list[Record] = []  # in order, and never overlapping
        self.classes = self.labelled = 0
        self.cpu_seconds = self.wall_seconds = 0.0
        # How many traces come before a record. Known once no gap precedes it, and then for good.
        self.offsets: dict[bytes, int] = {}
        self.unbroken = 0  # the records before the first gap
        self.unbroken_classes = 0
        self.disputed_by: int | None = None  # an independent count that the total failed to match

    @property
    def reached(self) -> bytes:
        """Where the first gap begins."""
        return self.records[self.unbroken - 1].high if self.unbroken else FIRST

    @property
    def complete(self) -> bool:
        return self.reached == LAST and self.disputed_by is None

    @property
    def dispute(self) -> str | None:
        if self.disputed_by is None:
            return None
        return (
            f"The search found {self.classes:,} classes, but the independent count is "
            f"{self.disputed_by:,}. Use neither. Run again into a new folder, and please report "
            "this."
        )

    @property
    def limited(self) -> bool:
        """Whether the job stopped where the user's limit told it to."""
        return self.unbroken > 0 and self.records[self.unbroken - 1].limited

    def copy(self) -> "Ledger":
        twin = copy.copy(self)
        twin.records, twin.offsets = self.records.copy(), self.offsets.copy()
        return twin

    def gaps(self) -> list[tuple[bytes, bytes]]:
        lows = [FIRST, *(record.high for record in self.records)]
        highs = [*(record.low for record in self.records), LAST]
        return [(low, high) for low, high in zip(lows, highs, strict=True) if low < high]

    def add(self, record: Record) -> list[Record]:
        """Enter a record in place of any that it overlaps. Returns those that gain an offset."""
        self.records.insert(self.drop(record.low, record.high), record)
        self._tally(record, 1)
        placed = []
        while self.unbroken < len(self.records) and self.records[self.unbroken].low == self.reached:
            record = self.records[self.unbroken]
            if record.low not in self.offsets:
                placed.append(record)
            self.offsets[record.low] = self.unbroken_classes
            self.unbroken += 1
            self.unbroken_classes += record.classes
        return placed

    def drop(self, low: bytes, high: bytes) -> int:
        """Forget the records that overlap an interval. Returns where the interval belongs."""
        first = stop = bisect_left(self.records, high, key=lambda record: record.low)
        while first and self.records[first - 1].high > low:
            first -= 1
        if first < self.unbroken:
            self.unbroken, self.unbroken_classes = first, self.offsets[self.records[first].low]
        for record in self.records[first:stop]:
            self._tally(record, -1)
            self.offsets.pop(record.low, None)
        del self.records[first:stop]
        return first

    def _tally(self, record: Record, sign: int) -> None:
        self.classes += sign * record.classes
        self.labelled += sign * record.labelled
        self.cpu_seconds += sign * record.cpu_seconds
        self.wall_seconds += sign * record.wall_seconds
