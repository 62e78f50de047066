"""verify names what is wrong with a run directory, and the next run mends only that."""

import json
import shutil
from dataclasses import replace

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import doubletrace
from doubletrace.prefixes.estimate import Estimate
from doubletrace.results import files, journal
from doubletrace.tasks import driver
from live import counts, expected, parts, stored


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(driver, "MOST_NODES", 60_000)
        return doubletrace.run("Y7", tmp_path_factory.mktemp("original")).path


@pytest.fixture
def out(original, tmp_path):
    return shutil.copytree(original, tmp_path / "out")


def flip(path):
    data = bytearray(path.read_bytes())
    data[len(data) // 2] ^= 1
    path.write_bytes(data)


def truncate(path):
    path.write_bytes(path.read_bytes()[:-40])


def test_a_sound_run_is_verified(cli, out):
    done = cli("verify", out, "--all")
    assert done.code == 0
    assert "all 21,925 traces" in done.out and "independent count agrees" in done.out


@pytest.mark.parametrize("harm", [flip, truncate, lambda path: path.unlink()])
@pytest.mark.parametrize("which", [0, 3, -1])
def test_a_harmed_part_is_named_and_alone_recomputed(cli, out, harm, which):
    victim = parts(out)[which]
    others = {path: path.stat().st_mtime_ns for path in parts(out) if path != victim}
    harm(victim)
    done = cli("verify", out)
    assert done.code == 1 and victim.name in done.out
    exported = cli("export", out)
    assert exported.code == 1 and victim.name in exported.err and not exported.out
    assert victim.name in cli("run", "Y7", "--out", out).err
    assert others == {path: path.stat().st_mtime_ns for path in others}
    assert stored(out) == expected("prism:7") and cli("verify", out).code == 0


@pytest.mark.parametrize("harm", [flip, truncate, lambda path: path.unlink()])
def test_a_harmed_journal(cli, out, harm):
    harm(out / "journal.txt")
    assert cli("verify", out).code == 1 and "incomplete" in cli("table", out).out
    assert cli("resume", out).code == 0
    assert stored(out) == expected("prism:7") and cli("verify", out).code == 0


def test_lost_counts_and_a_foreign_part(cli, out):
    (out / "counts.parquet").write_text("spoilt")
    assert "counts.parquet" in cli("verify", out).out
    assert cli("resume", out).code == 0 and counts(out)[0]["complete"]
    foreign = shutil.copy(parts(out)[0], parts(out)[0].with_name("mine.parquet"))
    assert "mine.parquet" in cli("verify", out).out
    assert cli("resume", out).code == 0 and foreign.exists()


def forge(out, change):
    """Rewrite the first part and its record, as a faulty worker might have made them."""
    path = parts(out)[0]
    table = pq.read_table(path)
    rows = change(table.to_pylist())
    pq.write_table(pa.Table.from_pylist(rows, table.schema), path)
    record = min((record for _, record in journal.read(out)), key=lambda record: record.low)
    labelled = sum(28 * 84 // row["stabiliser"] for row in rows)
    record = replace(record, size=path.stat().st_size, sha256=files.sha256(path))
    journal.append(out, [("done", replace(record, classes=len(rows), labelled=labelled))])


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda rows: [rows[1], rows[0], *rows[2:]], "strict order"),
        (lambda rows: [rows[0], rows[0], *rows[2:]], "strict order"),
        (lambda rows: [rows[0] | {"antiparallel_edges": 0}, *rows[1:]], "row 0"),
        (lambda rows: [rows[0] | {"trace": rows[0]["trace"][:-1] + b"\0"}, *rows[1:]], "row 0"),
        (lambda rows: rows[1:], "independent count is 21,925"),
    ],
)
def test_wrong_traces_with_a_right_checksum(cli, out, change, said):
    forge(out, change)
    done = cli("verify", out, "--all")
    assert done.code == 1 and said in done.out


def test_an_edited_plan_and_a_newer_format_are_refused(cli, out):
    plan = json.loads((out / "plan.json").read_text())
    (out / "plan.json").write_text(json.dumps(plan | {"traces": False}))
    assert "edited" in cli("table", out).err
    (out / "plan.json").write_text(json.dumps(plan | {"doubletrace_format": 999}))
    for words in (["table"], ["status"], ["verify"], ["export"], ["run", "Y7", "--out"]):
        done = cli(*words, out)
        assert done.code == 2 and "Upgrade" in done.err


def test_no_file_is_deleted_with_a_lost_journal(cli, out):
    backup = shutil.copytree(parts(out)[0].parent, out / "traces" / "backup")
    before = sorted(path.read_bytes() for path in backup.iterdir())
    (out / "journal.txt").unlink()
    assert "set-aside" in cli("resume", out, "--limit", 1).err
    assert sorted(path.read_bytes() for path in backup.iterdir()) == before
    assert sorted(path.read_bytes() for path in out.glob("set-aside/*/*/*")) == before


def test_a_copy_in_text_mode_still_verifies(cli, out):
    for path in out / "journal.txt", out / "plan.json":
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert cli("verify", out).code == 0


def test_status_notices_a_missing_part(cli, out):
    parts(out)[1].unlink()
    assert "is missing" in cli("status", out).err


def test_a_total_that_the_counter_disputes_never_looks_complete(cli, tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(
            "doubletrace.launch.estimates",
            lambda jobs, *_: {job.name: Estimate(41, 1, 1, exact=41) for job in jobs},
        )
        assert cli("run", "cube", "--out", tmp_path).code == 1
    for word in ("resume", "verify", "export"):
        done = cli(word, tmp_path)
        assert done.code == 1 and "count is 41" in done.out + done.err
    assert not counts(tmp_path)[0]["complete"] and "incomplete" in cli("table", tmp_path).out
