"""Parse the command line, run the command, and turn failures into messages and exit codes.

A command's module has `add_arguments(parser)` and `execute(args) -> int`. It imports heavy
libraries inside `execute`, so that `--help` is quick.
"""

import argparse
import gc
import importlib
import logging
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

from doubletrace.errors import DoubletraceError, InputError, suggestion
from doubletrace_workers import __version__

COMMANDS = {
    "run": "list one trace of each class into a run directory",
    "resume": "continue a run directory from its own plan",
    "submit": "submit a run to Slurm, driver included",
    "status": "show how far a run has got",
    "verify": "check a run directory",
    "table": "print the counts of a run",
    "export": "print the traces of a run",
    "best": "rank the chains of a run by contact order",
    "count": "count the traces exactly, without listing them",
    "info": "describe a graph and say which kinds of trace it has",
    "check": "describe one trace",
    "draw": "draw one trace",
    "names": "list the graphs that have a name",
}


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        flags = [word for word in message.split() if word.startswith("--")]
        unknown = flags and message.startswith("unrecognized")
        hint = suggestion(flags[0], self._option_string_actions) if unknown else ""
        raise InputError(f"{message}.{hint} See '{self.prog} --help'.")


def parse(words: Sequence[str]) -> argparse.Namespace:
    top = Parser(
        prog="doubletrace",
        description="List, count and rank the non-equivalent double traces of a graph.",
        epilog="commands:\n" + "".join(f"  {name:9}{text}\n" for name, text in COMMANDS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"doubletrace {__version__}")
    top.add_argument("command", metavar="COMMAND", help="one of those below; each has its --help")
    name = top.parse_args(words[:1]).command
    if name not in COMMANDS:
        top.error(f"Unknown command '{name}'.{suggestion(name, COMMANDS)}".rstrip(".?"))
    command = importlib.import_module(f"doubletrace.cli.{name}")
    # No abbreviations: a flag added later would make one that works today ambiguous.
    parser = Parser(prog=f"doubletrace {name}", description=COMMANDS[name], allow_abbrev=False)
    command.add_arguments(parser)
    parser.set_defaults(execute=command.execute, words=list(words))
    return parser.parse_intermixed_args(words[1:])


class Messages(logging.Handler):
    """Write to whatever standard error is now, so that a progress bar can make way."""

    def emit(self, record: logging.LogRecord) -> None:
        with suppress(OSError):  # a closed terminal or a full log must not stop a run
            print(record.getMessage(), file=sys.stderr, flush=True)


def main(words: Sequence[str]) -> int:
    """Run one command and return its exit code."""
    log = logging.getLogger("doubletrace")
    handler = Messages()
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    try:
        args = parse(words)
        code = args.execute(args)
        sys.stdout.flush()
        return code
    except DoubletraceError as error:
        log.error("doubletrace: %s", error)
        return error.exit_code
    except KeyboardInterrupt as stop:
        log.error("doubletrace: %s", str(stop) or "Stopped.")
        return 128 + getattr(stop, "signal", signal.SIGINT)
    except BrokenPipeError:
        # The reader has had enough, as `head` does. Leave nothing for Python to flush at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + signal.SIGPIPE
    except OSError as error:
        log.error("doubletrace: %s: %s.", error.filename or "input or output", error.strerror)
        return 1
    finally:
        log.removeHandler(handler)


def script() -> NoReturn:
    # Idle BLAS threads and collections during imports and at exit are a third of a short run.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000)
    code = main(sys.argv[1:])
    gc.freeze()
    sys.exit(code)
