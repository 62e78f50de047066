"""Stop on a signal the way Ctrl-C does, but never in the middle of a commit or of Dask's start."""

import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

STOPS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


class Stopped(KeyboardInterrupt):
    signal: int


_stops: list[Stopped] = []


@contextmanager
def stopping() -> Iterator[None]:
    """Raise `Stopped` on the first signal. Only a second Ctrl-C may cut the clean-up short."""

    def stop(number: int, _: Any) -> None:
        if not _stops or number == signal.SIGINT:
            _stops.append(Stopped())
            _stops[-1].signal = number
            raise _stops[-1]

    under_nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
    try:
        with _handling(STOPS[:2] if under_nohup else STOPS, stop):
            yield
    finally:
        _stops.clear()


def heed_stop() -> None:
    """Raise again a stop that was swallowed, as it is in a finaliser."""
    if _stops:
        raise _stops[0]


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Hold back the signals that would raise, until the end of the block or a third Ctrl-C."""
    held: list[int] = []

    def hold(number: int, _: Any) -> None:
        held.append(number)
        if held.count(signal.SIGINT) > 2:
            raise KeyboardInterrupt

    try:
        with _handling([number for number in STOPS if callable(signal.getsignal(number))], hold):
            yield
    finally:
        if held:
            signal.raise_signal(held[0])


@contextmanager
def closing_calmly() -> Iterator[ExitStack]:
    """An ExitStack whose clean-up no signal interrupts. Dask cannot recover from that."""
    stack = ExitStack()
    try:
        yield stack
    finally:
        with uninterrupted():
            stack.close()


@contextmanager
def _handling(numbers: Iterable[int], handler: Callable[[int, Any], None]) -> Iterator[None]:
    numbers = numbers if threading.current_thread() is threading.main_thread() else ()
    before = {number: signal.signal(number, handler) for number in numbers}
    try:
        yield
    finally:
        for number, old in before.items():
            signal.signal(number, old)
