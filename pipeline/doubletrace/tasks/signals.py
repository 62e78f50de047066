"""Stop on a signal the way Ctrl-C does, but never in the middle of a commit."""

import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

STOPS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


class Stopped(KeyboardInterrupt):
    signal: int


@contextmanager
def stopping() -> Iterator[None]:
    """Raise `Stopped` on the first signal. Only a second Ctrl-C may cut the clean-up short."""
    stopped = False

    def stop(number: int, _: Any) -> None:
        nonlocal stopped
        if not stopped or number == signal.SIGINT:
            stopped = True
            error = Stopped()
            error.signal = number
            raise error

    under_nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
    with _handling(STOPS[:2] if under_nohup else STOPS, stop):
        yield


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Hold back the signals that would raise, until the end of the block."""
    held: list[int] = []
    raising = [number for number in STOPS if callable(signal.getsignal(number))]
    try:
        with _handling(raising, lambda number, _: held.append(number)):
            yield
    finally:
        if held:
            signal.raise_signal(held[0])


@contextmanager
def _handling(numbers: Iterable[int], handler: Callable[[int, Any], None]) -> Iterator[None]:
    numbers = numbers if threading.current_thread() is threading.main_thread() else ()
    before = {number: signal.signal(number, handler) for number in numbers}
    try:
        yield
    finally:
        for number, old in before.items():
            signal.signal(number, old)
