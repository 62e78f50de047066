"""Hand the driver's script to Slurm."""

import subprocess
from pathlib import Path

from doubletrace.errors import DoubletraceError, InputError
from doubletrace.tasks.queue.cluster_file import ClusterFile
from doubletrace.tasks.queue.scripts import CLUSTER

JOB_ID = "driver-job.txt"


def submit(script: str, cluster: ClusterFile, directory: Path) -> str:
    """Returns the job's number."""
    answer = _slurm(["sbatch", "--parsable"], script)
    if answer.returncode:
        said = " ".join(answer.stderr.split()).rstrip(".")
        raise DoubletraceError(f"Slurm refused the job: {said}. Mend {cluster.path}.")
    job = answer.stdout.strip().partition(";")[0]
    (directory / CLUSTER / JOB_ID).write_text(job + "\n")
    return job


def refuse_a_second_driver(directory: Path) -> None:
    """A driver that waits in the queue holds no lock yet."""
    path = directory / CLUSTER / JOB_ID
    if path.exists():
        job = path.read_text().strip()
        live = ["--states=PENDING,RUNNING", "--name=doubletrace"]
        if job in _slurm(["squeue", "--noheader", "--format=%i", *live]).stdout.split():
            raise InputError(
                f"{directory} already has a driver in the queue, job {job}. "
                f"Wait for it, or first run 'scancel {job}'."
            )


def _slurm(command: list[str], text: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, input=text, capture_output=True, errors="surrogateescape")
