"""Writes that survive a crash."""

import hashlib
import os
from pathlib import Path


def write_durably(path: Path, data: bytes) -> None:
    with open(path, "wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def draft_of(path: Path) -> Path:
    return path.with_name(f".{path.name}.draft")


def replace(path: Path, data: bytes, durably: bool = True) -> None:
    """A reader sees the old content or the new, never a mixture."""
    draft = draft_of(path)
    try:
        (write_durably if durably else Path.write_bytes)(draft, data)
        os.replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)


def sha256(path: Path) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
