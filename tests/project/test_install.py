"""Install into a fresh environment outside the checkout, and run the main job there."""

import subprocess
import sys

import pytest

from live import expected, stored
from support import ROOT

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A clone of what is committed, with an sdist and the wheel built from that."""
    clone = tmp_path_factory.mktemp("clone")
    subprocess.run(["git", "clone", "-q", ROOT, clone], check=True)
    subprocess.run([sys.executable, "-m", "build", clone], check=True)
    return clone


@pytest.mark.parametrize("source", ["dist/*.whl", "dist/*.tar.gz", "git"])
def test_an_installed_copy_runs_the_main_job(built, tmp_path, source):
    def call(program, *words, check=True):
        command = [tmp_path / "env" / "bin" / program, *words]
        return subprocess.run(command, cwd=tmp_path, check=check, capture_output=True, text=True)

    subprocess.run([sys.executable, "-m", "venv", tmp_path / "env"], check=True)
    call("pip", "install", f"git+{built.as_uri()}" if source == "git" else next(built.glob(source)))
    call("doubletrace", "run", "prism:8", "--out", "out")
    assert stored(tmp_path / "out") == expected("prism:8")
    assert "independent count agrees" in call("doubletrace", "verify", "out").stdout
    assert "tco" in call("doubletrace", "best", "out", "--json").stdout
    drawn = call("doubletrace", "draw", "cycle:3", "0 1 2 0 1 2", "--out", "a.svg", check=False)
    assert "needs matplotlib" in drawn.stderr and "Traceback" not in drawn.stderr
