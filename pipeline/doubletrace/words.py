"""Rough quantities, as people say them."""


def amount(number: float) -> str:
    """
    >>> amount(25), amount(5212520), amount(2.9e17)
    ('25', '5,200,000', '2.9e+17')
    """
    return f"{float(f'{number:.2g}'):,.0f}" if number < 1e12 else f"{number:.1e}"


def duration(seconds: float) -> str:
    """
    >>> duration(0.04), duration(200), duration(9000), duration(4e9)
    ('0.1 s', '3.3 min', '2.5 h', '130 years')
    """
    seconds = max(seconds, 0.1)
    units = ("years", 31_557_600), ("days", 86_400), ("h", 3600), ("min", 60), ("s", 1)
    unit, length = next((u, n) for u, n in units if seconds >= 2 * n or n == 1)
    return f"{_two_digits(seconds / length)} {unit}"


def space(size: float) -> str:
    """
    >>> space(14_300_000), space(2e18)
    ('14 MB', '2,000,000 TB')
    """
    units = ("TB", 1e12), ("GB", 1e9), ("MB", 1e6), ("kB", 1e3)
    unit, length = next((u, n) for u, n in units if size >= n or u == "kB")
    return f"{_two_digits(size / length)} {unit}"


def _two_digits(number: float) -> str:
    return amount(number) if number >= 10 else f"{round(number, 1):g}"
