"""status.json: the driver's latest view of its progress. No result depends on it."""

import json
import math
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from doubletrace.results import files

STATUS = "status.json"


@dataclass(frozen=True)
class Pulse:
    share: float = 0.0
    workers: int = 0
    traces_a_second: float | None = None
    seconds_left: float | None = None

    @property
    def percent(self) -> str:
        """Rounded down, so that only a finished run shows 100%."""
        return f"{math.floor(self.share * 1000) / 10:g}%"

    def write(self, directory: Path) -> None:
        with suppress(OSError):
            files.replace(directory / STATUS, json.dumps(asdict(self)).encode(), durably=False)

    @classmethod
    def read(cls, directory: Path) -> "Pulse | None":
        try:
            stored = json.loads((directory / STATUS).read_bytes())
            return cls(**stored)
        except (OSError, ValueError, TypeError):
            return None
