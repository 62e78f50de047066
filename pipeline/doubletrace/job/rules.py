"""Kind and direction: the conditions that a double trace must meet."""

import re
from dataclasses import dataclass

from doubletrace.errors import InputError, suggestion

DIRECTIONS = ("any", "parallel", "antiparallel")


@dataclass(frozen=True)
class Rules:
    kind: str = "strong"  # "double", "strong" or "D-stable"
    direction: str = "any"

    @classmethod
    def parse(cls, kind: object, direction: object) -> "Rules":
        """Check the user's words and spell them the standard way.

        >>> Rules.parse("2-Stable", "any")
        Rules(kind='2-stable', direction='any')
        """
        kind, direction = str(kind).strip().lower(), str(direction).strip().lower()
        if kind not in ("strong", "double") and not re.fullmatch(r"[1-9][0-9]{0,8}-stable", kind):
            raise InputError(
                f"Unknown kind '{kind}'. Use strong, double, or 1-stable, 2-stable and so on."
                + suggestion(kind, ["strong", "double", "1-stable", "2-stable"])
            )
        if direction not in DIRECTIONS:
            raise InputError(
                f"Unknown direction '{direction}'. Use any, parallel or antiparallel."
                + suggestion(direction, DIRECTIONS)
            )
        return cls(kind, direction)

    @property
    def forbidden_order(self) -> int:
        """Repetitions of this order or less are forbidden. No degree reaches 256."""
        if self.kind in ("double", "strong"):
            return 0 if self.kind == "double" else 256
        return min(256, int(self.kind.removesuffix("-stable")))

    def strong_up_to(self, degree: int) -> bool:
        """Whether the kind allows no repetition at any vertex of at most this degree.

        Repetitions come at least two at a time, and the smaller has at most half the neighbours.
        """
        return self.forbidden_order >= degree // 2

    def convention_note(self, name: str, least_degree: int) -> str | None:
        """A warning for where the two definitions of D-stable in the literature differ."""
        if self.kind.endswith("-stable") and least_degree <= self.forbidden_order:
            return (
                f"{name} has a vertex of degree {least_degree}. A whole neighbourhood is not a "
                f"repetition here; under the convention where it is, the {self.kind} count is 0."
            )
        return None
