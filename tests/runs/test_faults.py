"""Real processes are killed, and the result must be that of an undisturbed run."""

import json
import random
import signal
import time

import pytest

from live import counts, expected, goes_on, listening, records, stored, until


def looks_unfinished(cli, out):
    in_parquet = not (out / "counts.parquet").exists() or not counts(out)[0]["complete"]
    exported = cli("export", out)
    refused = exported.code == 1 and not exported.out
    return in_parquet and refused and "incomplete" in cli("table", out).out


@pytest.mark.parametrize("kills", [10, pytest.param(30, marks=pytest.mark.slow)])
def test_the_driver_is_killed_again_and_again(cli, processes, tmp_path, kills):
    out, seeded = tmp_path / "out", random.Random(kills)
    for kill in range(kills):
        words = ["run", "Y10", "--out", out, "--workers", seeded.randint(1, 3)]
        words += ["--depth", seeded.randint(1, 14)]
        if kill % 2:
            driver = processes.driver(*words, nodes=100_000)
            goes_on(out, 1)
            time.sleep(seeded.uniform(0, 0.05))
            driver.kill()
        else:
            driver = processes.driver(*words, nodes=100_000, die_at=seeded.randint(1, 25))
        assert driver.wait() == -signal.SIGKILL, driver.said()
        assert not (out / "plan.json").exists() or looks_unfinished(cli, out)
    assert records(out) > kills
    assert cli("run", "Y10", "--out", out).code == 0
    assert stored(out) == expected("prism:10")
    assert cli("verify", out).code == 0


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_live_run_can_be_watched_and_stopped(cli, processes, tmp_path, stop):
    out = tmp_path / "out"
    driver = processes.driver("run", "Y14", "--no-traces", "--out", out, "--workers", 1)
    goes_on(out)
    assert listening(driver) <= {"127.0.0.1"}
    until(lambda: json.loads(cli("status", out, "--json").out)["seconds_left"])
    status = cli("status", out).out
    assert all(word in status for word in ("running", "alive", "traces a second", "time left"))
    second = cli("resume", out)
    assert second.code == 2 and f"process {driver.pid}" in second.err
    assert cli("verify", out).code == 1

    driver.send_signal(stop)
    assert driver.wait(20) == 128 + stop
    assert "doubletrace run Y14" in driver.said() and "Traceback" not in driver.said()
    status = json.loads(cli("status", out, "--json").out)
    assert not status["driver_alive"] and not status["complete"]
    assert counts(out)[0]["classes"] == status["classes"] > 0


def test_a_write_fails(cli, processes, tmp_path):
    out = tmp_path / "out"
    driver = processes.driver("run", "Y8", "--out", out, nodes=3000, file_size=8000)
    assert driver.wait() == 1
    assert "Cannot write" in driver.said() and "Traceback" not in driver.said()
    assert records(out) and looks_unfinished(cli, out)
    assert cli("resume", out).code == 0
    assert stored(out) == expected("prism:8")


def test_workers_come_and_go(processes, tmp_path):
    out, scheduler = tmp_path / "out", processes.scheduler()
    driver = processes.driver("run", "Y10", "--out", out, "--scheduler", scheduler.address)
    until(lambda: "No workers" in driver.said())
    for round in range(6):  # more deaths than Dask allows a task
        workers = [processes.worker(scheduler, 1 + round % 2) for _ in range(1 + (round == 3))]
        goes_on(out, 4)
        for worker in workers:
            worker.kill()
        assert driver.poll() is None, driver.said()
    processes.worker(scheduler), processes.worker(scheduler, 2)
    assert driver.wait() == 0, driver.said()
    assert stored(out) == expected("prism:10")
    assert not any(any(home.iterdir()) for home in tmp_path.glob("home-*"))


def test_the_scheduler_is_killed(cli, processes, tmp_path):
    out, scheduler = tmp_path / "out", processes.scheduler()
    processes.worker(scheduler)
    words = ["run", "Y9", "--out", out, "--scheduler", scheduler.address]
    driver = processes.driver(*words, nodes=20_000)
    goes_on(out, 5)
    scheduler.kill()
    assert driver.wait(60) == 1
    assert "scheduler" in driver.said() and "Traceback" not in driver.said()
    assert looks_unfinished(cli, out)
    assert cli("run", "Y9", "--out", out).code == 0
    assert stored(out) == expected("prism:9")
