"""Cluster files and job scripts, with no queue."""

import os
import subprocess

import pytest

from doubletrace.errors import InputError
from doubletrace.tasks.queue.cluster_file import read_cluster
from doubletrace.tasks.queue.scripts import worker_job_class
from support import ROOT

AWKWARD = """a b 'c' "d" $(e) `f` %j č"""
SLURM = 'system = "slurm"\njobs = 2\n'


def cluster(tmp_path, text):
    (tmp_path / "cluster.toml").write_text(text)
    return tmp_path / "cluster.toml"


def echoing_python(tmp_path):
    """A program at an awkward path that prints its arguments, and the TOML line that names it."""
    path = tmp_path / f"{AWKWARD}.sh"
    path.write_text('#!/bin/sh\nprintf "%s\\n" "$@"\n')
    path.chmod(0o755)
    return f"python = '''{path}'''\n"


def test_the_driver_script_keeps_paths_as_text(cli, tmp_path):
    text = SLURM + echoing_python(tmp_path) + '[driver]\nwalltime = "1-02:00:00"\nqueue = "long"'
    out = tmp_path / AWKWARD
    words = ["Y5", "--limit", 7, "--out", out, "--cluster", cluster(tmp_path, text)]
    done = cli("submit", *words, "--dry-run")
    assert done.code == 0 and not out.exists()
    for line in ("--time=26:00:00", "--partition=long", "--signal=B:USR1@120", "--requeue"):
        assert f"#SBATCH {line}\n" in done.out
    (out / "cluster").mkdir(parents=True)
    subprocess.run(["bash"], input=done.out, text=True, check=True)
    given = (out / "cluster" / "driver.log").read_text().splitlines()[1:]
    assert given[:4] == ["-m", "doubletrace", "resume", str(out)] and given[-2:] == ["--limit", "7"]


@pytest.mark.parametrize(
    ("system", "lines"),
    [
        ("slurm", ["#SBATCH --cpus-per-task=4", "#SBATCH -t 04:00:00"]),
        ("pbs", ["ncpus=4", "#PBS -l walltime=04:00:00"]),
        ("sge", ["#$ -l h_rt=04:00:00"]),
        ("lsf", ["#BSUB -n 4", "#BSUB -W 4:00"]),
        ("htcondor", ["MY.DaskWorkerCores = 4"]),
    ],
)
def test_worker_scripts(tmp_path, system, lines):
    text = echoing_python(tmp_path) + (ROOT / "configs" / f"cluster-{system}.toml").read_text()
    out = tmp_path / AWKWARD
    (out / "cluster").mkdir(parents=True)
    job = worker_job_class(read_cluster(cluster(tmp_path, text)), out)
    script = job("tls://127.0.0.1:5", "worker-0").job_script()
    assert all(line in script for line in lines)
    if system != "htcondor":  # the only one that is not a shell script
        subprocess.run(["bash"], input=script, text=True, check=True)
        given = (out / "cluster" / "worker-0.log").read_text().splitlines()
        assert {"tls://127.0.0.1:5", "--no-dashboard", "127.0.0.1:0"} <= set(given)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("jobs = 2", "'system' is missing"),
        ('system = "slurn"\njobs = 2', "Did you mean 'slurm'"),
        (SLURM + 'waltime = "01:00:00"', "Did you mean 'walltime'"),
        (SLURM + 'walltime = "1:00"', "HH:MM:SS"),
        (SLURM + 'memory = "4"', "4GB"),
        (SLURM + "cores = 0", "1 or more"),
        (SLURM + 'queue = "a\\nrm -r"', "one line"),
        (SLURM + 'account = "a b"', "plain name"),
        (SLURM + 'dashboard = "yes"', "port"),
        (SLURM + "[driver]\ntls = false", "above the first"),
        ('system = "htcondor"\njobs = 1\ndirectives = "x"', "name = value"),
    ],
)
def test_a_mistake_is_named(tmp_path, text, said):
    with pytest.raises(InputError, match=said):
        read_cluster(cluster(tmp_path, text))


@pytest.mark.parametrize("word", ["run", "submit"])
def test_no_queue_on_this_machine(cli, tmp_path, monkeypatch, word):
    monkeypatch.setenv("PATH", os.devnull)
    done = cli(word, "cube", "--cluster", cluster(tmp_path, SLURM), "--out", tmp_path / "out")
    assert done.code == 2 and "sbatch" in done.err and not (tmp_path / "out").exists()
