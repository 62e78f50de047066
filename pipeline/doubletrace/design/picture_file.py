"""Write a picture to a file, whole or not at all, and never over another unless asked to."""

import importlib.util
import logging
import os
from pathlib import Path

from doubletrace.analysis.trace import Walk
from doubletrace.errors import DoubletraceError, InputError
from doubletrace.graph.model import Graph

log = logging.getLogger(__name__)

MOST_EDGES = 1000  # no eye follows more, and the layout's time grows as the square


def picture_format(file: Path) -> str:
    name = file.suffix.lower().removeprefix(".")
    if name not in ("svg", "png", "pdf"):
        raise InputError(f"Cannot tell the format of {file}. End its name in .svg, .png or .pdf.")
    return name


def check_target(file: Path, force: bool) -> None:
    """Refuse, before any work, what would keep a picture from being written."""
    picture_format(file)
    if not file.parent.is_dir():
        raise InputError(f"There is no folder {file.parent}. Make it first.")
    if file.is_dir():
        raise InputError(f"{file} is a folder. Choose another name.")
    if os.path.lexists(file) and not force:
        raise InputError(f"{file} exists. Choose another name, or replace it with --force.")
    if importlib.util.find_spec("matplotlib") is None:
        raise DoubletraceError(
            "Drawing needs matplotlib, the extra 'draw'. Install it with: pip install matplotlib"
        )


def check_size(graph: Graph) -> None:
    if graph.m > MOST_EDGES:
        raise InputError(
            f"{graph.name} has {graph.m:,} edges. Draw a graph with at most {MOST_EDGES:,}."
        )


def save_picture(graph: Graph, walk: Walk, file: Path, force: bool) -> None:
    check_target(file, force)
    check_size(graph)
    from doubletrace.design.picture import picture

    content = picture(graph, walk, picture_format(file))
    draft = file.with_name(f".doubletrace-{os.getpid()}.tmp")
    try:
        draft.write_bytes(content)
        check_target(file, force)  # again, as drawing took a while
        draft.replace(file)
    except OSError as error:
        raise DoubletraceError(f"Cannot write {file}: {error.strerror}.") from None
    finally:
        if draft.exists():
            draft.unlink()
    log.info(f"Wrote {file}")
