"""Arguments that several commands share."""

import argparse
from collections.abc import Callable

from doubletrace.job.rules import Rules


def at_least(least: int) -> Callable[[str], int]:
    """An argparse type for a whole number with a lower bound."""

    def convert(text: str) -> int:
        try:
            if int(text) >= least:
                return int(text)
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number of {least} or more")

    return convert


def add_rules(parser: argparse.ArgumentParser) -> None:
    """--kind and --direction, None when not given."""
    parser.add_argument(
        "--kind", metavar="K", help="strong (default), double, or 1-stable, 2-stable and so on"
    )
    parser.add_argument("--direction", metavar="D", help="any (default), parallel or antiparallel")


def read_rules(args: argparse.Namespace) -> Rules:
    return Rules.parse(
        "strong" if args.kind is None else args.kind,
        "any" if args.direction is None else args.direction,
    )


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")


def add_directory(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("directory", metavar="DIR", help="a run directory")
