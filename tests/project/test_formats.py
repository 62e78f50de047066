"""Run directories that released versions stored. They must open for good."""

import shutil
import subprocess
import sys

import pytest

import doubletrace
from doubletrace.results.plan import FORMAT
from live import expected, stored
from support import DATA

VERSIONS = [DATA / "formats" / str(version) for version in range(1, FORMAT + 1)]


@pytest.mark.parametrize("version", VERSIONS, ids=lambda path: path.name)
def test_a_finished_run_opens_whole(cli, tmp_path, version):
    out = shutil.copytree(version / "finished", tmp_path / "out")
    assert cli("verify", out, "--all").code == 0
    results = doubletrace.load(out)
    assert list(results.counts.classes) == [3, 0, 25, 2] and results.complete
    assert list(results.traces("prism-3_strong_any").trace) == list(doubletrace.traces("Y3"))


@pytest.mark.parametrize("version", VERSIONS, ids=lambda path: path.name)
def test_an_unfinished_run_goes_on_without_nauty(cli, tmp_path, version):
    out = shutil.copytree(version / "unfinished", tmp_path / "out")
    before = doubletrace.load(out)
    assert 0 < before.counts.classes[0] < 634 and not before.complete
    with pytest.raises(doubletrace.DoubletraceError, match="unfinished"):
        before.traces()
    kept = {path.read_bytes() for path in out.rglob("*.par*") if path.name != "counts.parquet"}
    code = "import sys; sys.modules['pynauty'] = None; import doubletrace.__main__"
    subprocess.run([sys.executable, "-c", code, "resume", out], check=True)
    assert stored(out) == expected("prism:5")
    assert kept < {path.read_bytes() for path in out.rglob("*.parquet")}
    assert "Continuing" not in cli("run", "prism:5", "--out", out).err
