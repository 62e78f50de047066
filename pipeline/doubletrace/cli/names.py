"""`doubletrace names`: the graphs that have a name."""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command takes no arguments."""


def execute(args: argparse.Namespace) -> int:
    from doubletrace.graph.names import FAMILIES, SINGLE, named_graphs

    for name in SINGLE:
        [graph] = named_graphs(name)
        print(f"{name:30}{graph.n} vertices, {graph.m} edges")
    for name, family in FAMILIES.items():
        spelling = f"{name}:{family.parameters}"
        print(f"{spelling:30}{family.description} ({family.parameters} from {family.least})")
    return 0
