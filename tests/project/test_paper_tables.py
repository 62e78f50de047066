import runpy

import pytest

from support import ROOT

regenerate = runpy.run_path(str(ROOT / "results" / "paper_tables.py"))["regenerate"]


@pytest.fixture
def tables(tmp_path):
    def make(published):
        (tmp_path / "a.toml").write_text('graphs = "cube"')
        (tmp_path / "a.csv").write_text(f"table,graph,direction,classes\n1,cube,any,{published}\n")
        return regenerate(tmp_path / "a.toml", tmp_path / "a.csv", tmp_path / "run", tmp_path)

    return make


def test_tables_are_computed_afresh_and_come_out_the_same(tables, tmp_path, capfd):
    assert tables(40) == 0
    kept = {path: path.read_bytes() for path in tmp_path.glob("paper.*")}
    journal = (tmp_path / "run" / "journal.txt").read_bytes()
    assert tables(40) == 0
    assert (tmp_path / "run" / "journal.txt").read_bytes() != journal
    assert len(kept) == 2 and kept == {path: path.read_bytes() for path in kept}


def test_a_difference_fails_and_keeps_nothing(tables, tmp_path, capfd):
    assert tables(41) == 1
    assert "cube_strong_any" in capfd.readouterr().err and not list(tmp_path.glob("paper.*"))
