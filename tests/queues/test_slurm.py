"""A real one-node Slurm on 127.0.0.1. `make test-slurm` runs these, as root."""

import os
import shlex
import signal
import subprocess
import sys
import tempfile
import time

import psutil
import pytest

from live import VICTIM, counts, expected, goes_on, listening, stored, until
from support import ROOT

pytestmark = pytest.mark.slurm

AWKWARD = """a b 'c' "d" $(e) %j č"""
CLUSTER = 'system = "slurm"\nhost = "127.0.0.1"\ncores = 1\nmemory = "1GB"\n'


@pytest.fixture(scope="module", autouse=True)
def slurm():
    script = ROOT / "tests" / "one-node-slurm"
    with tempfile.TemporaryDirectory() as folder, pytest.MonkeyPatch.context() as patch:
        patch.setenv("SLURM_CONF", f"{folder}/slurm.conf")
        try:
            subprocess.run([script, "start", folder], check=True)
            yield
        finally:
            subprocess.run([script, "stop", folder], check=True)


@pytest.fixture
def out(tmp_path):
    return tmp_path / AWKWARD


def cluster(tmp_path, text, first=""):
    """A cluster file whose Python has an awkward path too."""
    python = tmp_path / f"{AWKWARD}.sh"
    python.write_text(f'#!/bin/sh\n{first}\nexec "{sys.executable}" "$@"\n')
    python.chmod(0o755)
    path = tmp_path / f"{AWKWARD}.toml"
    path.write_text(f"python = '''{python}'''\n{CLUSTER}{text}")
    return path


def jobs(*options):
    return subprocess.check_output(["squeue", "-h", "-o", "%i", *options], text=True).split()


def test_a_cancelled_worker_job_is_replaced(processes, tmp_path, out):
    file = cluster(tmp_path, "jobs = 1")
    driver = processes.driver("run", "Y10", "--out", out, "--cluster", file)
    goes_on(out, 5)
    assert listening(driver) == {"127.0.0.1"}
    assert "tls://127.0.0.1" in (out / "cluster" / "worker-0.log").read_text()
    assert os.stat(out / "cluster" / "tls.key").st_mode & 0o077 == 0
    (first,) = jobs()
    subprocess.run(["scancel", first], check=True)
    until(lambda: set(jobs()) - {first})
    assert driver.wait() == 0, driver.said()
    assert stored(out) == expected("prism:10") and "Traceback" not in driver.said()
    until(lambda: not jobs())


def test_jobs_that_fail_are_reported_and_tried_again(processes, tmp_path, out):
    mended = tmp_path / "mended"
    file = cluster(tmp_path, f"jobs = 1\nprologue = 'test -e {mended} || exit 1'")
    driver = processes.driver("run", "Y7", "--out", out, "--cluster", file)
    until(lambda: "No workers" in driver.said())
    mended.touch()
    assert driver.wait() == 0, driver.said()
    assert stored(out) == expected("prism:7")


def workers_of(out):
    key = str(out / "cluster" / "tls.key")
    return [p for p in psutil.process_iter(["cmdline"]) if key in (p.info["cmdline"] or ())]


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL])
def test_a_stopped_driver_leaves_no_job(processes, tmp_path, out, stop):
    file = cluster(tmp_path, "jobs = 2")
    driver = processes.driver("run", "Y14", "--no-traces", "--out", out, "--cluster", file)
    goes_on(out)
    until(lambda: len(workers_of(out)) == 2)
    time.sleep(3)  # for both to connect
    driver.send_signal(stop)
    assert driver.wait(20) in (128 + stop, -signal.SIGKILL) and "Traceback" not in driver.said()
    until(lambda: not jobs() and not workers_of(out), 20)


@pytest.mark.parametrize("word", ["run", "submit"])
def test_the_queue_refuses(cli, tmp_path, out, word):
    file = cluster(tmp_path, 'jobs = 1\nqueue = "nowhere"')
    done = cli(word, "cube", "--out", out, "--cluster", file)
    assert done.code == 1 and "nvalid partition" in done.err and "Traceback" not in done.err


def test_a_submitted_driver_gets_workers(cli, tmp_path, out):
    config = tmp_path / "config.toml"
    config.write_text('graphs = "Y9"')
    assert cli("submit", config, "--out", out, "--cluster", cluster(tmp_path, "jobs = 2")).code == 0
    until(lambda: not jobs())
    assert stored(out) == expected("prism:9")


def test_a_submitted_driver_requeues_itself_at_its_wall_time(cli, tmp_path, out):
    # Slurm's warning comes 15 to 45 s into this minute. Tiny tasks make the first try outlast it.
    slowly = (
        f'[ "$SLURM_RESTART_COUNT" ] || {{ shift 2; exec {shlex.join(VICTIM)} 1000 0 0 "$@"; }}'
    )
    file = cluster(tmp_path, 'jobs = 0\nwalltime = "00:01:00"', slowly)
    job = cli("submit", "Y10", "--out", out, "--cluster", file).out.strip()
    log = out / "cluster" / "driver.log"
    until(lambda: log.exists() and "Requeueing" in log.read_text())
    until(lambda: jobs("-t", "PD"))
    assert 0 < counts(out)[0]["classes"] and not counts(out)[0]["complete"]
    again = cli("submit", "Y10", "--out", out, "--cluster", file)
    assert again.code == 2 and f"scancel {job}" in again.err
    # Spare the test Slurm's two-minute pause.
    subprocess.run(["scontrol", "update", f"job={job}", "StartTime=now"], check=True)
    until(lambda: not jobs(), 400)
    assert stored(out) == expected("prism:10")
    assert "Continuing" in log.read_text() and "Traceback" not in log.read_text()
