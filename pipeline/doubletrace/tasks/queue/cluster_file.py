"""A cluster file: which queue gives the workers, and how large they are."""

import re
import sys
from dataclasses import dataclass, replace
from pathlib import Path

from dask.utils import parse_bytes

from doubletrace.errors import suggestion
from doubletrace.job.settings import Settings

SYSTEMS = ("slurm", "pbs", "sge", "lsf", "htcondor")
REQUEST_KEYS = ("queue", "account", "cores", "memory", "walltime", "directives")
NETWORK_KEYS = ("interface", "host", "tls", "dashboard")
KEYS = ("system", "jobs", *REQUEST_KEYS, *NETWORK_KEYS, "python", "prologue", "driver")


@dataclass(frozen=True)
class Request:
    """What one job asks of the queue."""

    queue: str = ""
    account: str = ""
    cores: int = 1
    memory: int = 0  # bytes
    seconds: int = 3600
    directives: tuple[str, ...] = ()

    @property
    def walltime(self) -> str:
        minutes, seconds = divmod(self.seconds, 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


@dataclass(frozen=True)
class ClusterFile:
    path: Path
    system: str
    jobs: int  # worker jobs at a time; with none, a submitted driver uses its own cores
    worker: Request
    driver: Request
    python: str
    prologue: tuple[str, ...]  # shell lines
    interface: str
    host: str
    tls: bool
    dashboard: str


def read_cluster(path: Path) -> ClusterFile:
    top = Settings.read(path, KEYS)
    top.require("system", "jobs")
    system = top.text("system").lower()
    if system not in SYSTEMS:
        top.fail(
            f"unknown system '{system}'. Use {', '.join(SYSTEMS)}.{suggestion(system, SYSTEMS)}"
        )
    if top.text("interface") and top.text("host"):
        top.fail("'interface' and 'host' both say where to listen. Keep one.")
    if top.text("dashboard") and not re.fullmatch(r"[\w.-]*:[0-9]{1,5}", top.text("dashboard")):
        top.fail("'dashboard' must be an address and port, such as \"127.0.0.1:8787\".")
    jobs = top.number("jobs", 0) or 0
    if jobs > 10_000:
        top.fail("'jobs' is at most 10,000. Ask for fewer, with more cores each.")
    worker = _request(top, Request(), spare=1 << 29)
    if system == "htcondor":
        if "walltime" in top.table or worker.queue or worker.account:
            top.fail("HTCondor has no queue, account or walltime. Use your site's 'directives'.")
        if any("=" not in directive for directive in worker.directives):
            top.fail("each of HTCondor's 'directives' must read \"name = value\".")
    # A driver that has workers elsewhere needs little of its own.
    like = replace(worker, cores=2, memory=0) if jobs else worker
    return ClusterFile(
        path,
        system,
        jobs,
        worker,
        _request(top.section("driver", REQUEST_KEYS), like, spare=3 << 30),
        top.text("python", sys.executable),
        tuple(top.texts("prologue")),
        _word(top, "interface"),
        _word(top, "host"),
        top.flag("tls", True),
        top.text("dashboard"),
    )


def _request(settings: Settings, like: Request, spare: int) -> Request:
    cores = settings.number("cores", 1) or like.cores
    return Request(
        _word(settings, "queue") or like.queue,
        _word(settings, "account") or like.account,
        cores,
        _memory(settings) or like.memory or spare + (cores << 28),
        _seconds(settings) or like.seconds,
        tuple(settings.texts("directives", like.directives)),
    )


def _word(settings: Settings, key: str) -> str:
    """A name that goes into a job script as it is."""
    word = settings.text(key)
    if not re.fullmatch(r"[\w.,:@+/-]*", word):
        settings.fail(f"'{key}' must be a plain name, without spaces or quotes, not {word!r}.")
    return word


def _memory(settings: Settings) -> int:
    text = settings.text("memory")
    if text and not re.fullmatch(r"(?i)[0-9]{1,7}(\.[0-9]+)? ?[MGT](i?B)?", text):
        settings.fail(f"'memory' must be a size with its unit, such as \"4GB\", not {text!r}.")
    if text and parse_bytes(text) < 2e8:
        settings.fail(f"'memory' is {text}, too little to start in. Give at least 500MB.")
    return parse_bytes(text) if text else 0


def _seconds(settings: Settings) -> int:
    text = settings.text("walltime")
    if not text:
        return 0
    match = re.fullmatch(r"(?:([0-9]{1,3})-)?([0-9]{1,4}):([0-5][0-9]):([0-5][0-9])", text)
    days, hours, minutes, seconds = map(int, match.groups("0") if match else "0000")
    seconds += 60 * (minutes + 60 * (hours + 24 * days))
    if seconds < 60:
        settings.fail(
            f'\'walltime\' must be a minute or more, as "HH:MM:SS" or "D-HH:MM:SS", not {text!r}.'
        )
    return seconds
