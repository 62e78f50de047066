from types import SimpleNamespace

import pytest
from hypothesis import settings

from doubletrace.cli.main import main
from doubletrace.tasks import driver
from live import started

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def cli(capfd):
    """Run the command in this process, which saves its start-up time."""

    def call(*words):
        capfd.readouterr()
        code = main([str(word) for word in words])
        out, err = capfd.readouterr()
        return SimpleNamespace(code=code, out=out, err=err)

    return call


@pytest.fixture
def processes(tmp_path):
    with started(tmp_path) as processes:
        yield processes


@pytest.fixture
def budget(monkeypatch):
    """Give every task of this process the same number of nodes."""

    def set_to(nodes):
        monkeypatch.setattr(driver, "LEAST_NODES", nodes)
        monkeypatch.setattr(driver, "MOST_NODES", nodes)

    return set_to
