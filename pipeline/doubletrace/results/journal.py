"""journal.txt: the run's own state, one checksummed line for each event.

A line that is torn or damaged counts for nothing, so its interval is simply searched again.
"""

import json
import os
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from pathlib import Path

from doubletrace.results.ledger import Record

JOURNAL = "journal.txt"

Entry = tuple[str, Record]  # "done", "drop" or "dispute", and the interval


def append(directory: Path, entries: Iterable[Entry]) -> None:
    """Add lines, and return only when they are on the disk."""
    with open(directory / JOURNAL, "ab") as file:
        file.write(b"".join(map(_line, entries)))
        file.flush()
        os.fsync(file.fileno())


def read(directory: Path) -> Iterator[Entry]:
    for line in _content(directory).split(b"\n")[:-1]:
        checksum, _, text = line.rstrip(b"\r").partition(b" ")
        if checksum == b"%08x" % zlib.crc32(text) and text:
            fields = json.loads(text)
            event = fields.pop("event")
            bounds = {key: bytes.fromhex(fields[key]) for key in ("low", "high")}
            yield event, Record(**fields | bounds)


def trim(directory: Path) -> None:
    """Cut off a torn last line, which would spoil the next one."""
    content = _content(directory)
    if content and not content.endswith(b"\n"):
        os.truncate(directory / JOURNAL, content.rfind(b"\n") + 1)


def _content(directory: Path) -> bytes:
    try:
        return (directory / JOURNAL).read_bytes()
    except FileNotFoundError:
        return b""


def _line(entry: Entry) -> bytes:
    event, record = entry
    fields = (
        {"event": event} | asdict(record) | {"low": record.low.hex(), "high": record.high.hex()}
    )
    text = json.dumps(fields).encode()
    return b"%08x %s\n" % (zlib.crc32(text), text)
