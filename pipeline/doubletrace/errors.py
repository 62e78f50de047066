"""The errors that users see: one message that names the cause and the fix."""

import difflib
from collections.abc import Iterable
from numbers import Integral


class DoubletraceError(Exception):
    """Work that could not be finished, or results that cannot be trusted."""

    exit_code = 1


class InputError(DoubletraceError, ValueError):
    """Bad input. Nothing was changed."""

    exit_code = 2


class Disputed(DoubletraceError):
    """Two methods gave different counts. Running again in the same folder cannot settle it."""


def whole_number(name: str, value: object, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of {least} or more, not {value!r}.")
    return int(value)


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence to append to a message, naming the known word nearest to `word`, if one is near.

    >>> suggestion("stong", ["strong", "double"])
    " Did you mean 'strong'?"
    """
    near = difflib.get_close_matches(word.lower(), list(known), n=1)
    return f" Did you mean '{near[0]}'?" if near else ""
