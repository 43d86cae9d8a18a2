"""The workflow leans on a few of Snakemake's internals. Each test fails if one stops working.

`workflow.dag` is behind the check for disk space and the closing lines, and `non_local_exec` and
the profile parser behind the tests of Slurm's requests.
"""

import os
import subprocess
import time

import psutil
import pytest
from small_study import command, configure, pending, run


def most_threads(folder, *arguments):
    configure(folder, realizations=20, batch_size=1)
    target = "results/local_exponents/dfa-1/noise-0.5to0.8.h5"
    line = command(folder, "--", target, "--cores", "1", *arguments)
    with subprocess.Popen(line, env=os.environ | {"OMP_NUM_THREADS": "1"}) as process:
        most = 0
        while process.poll() is None:
            most = max(most, psutil.Process(process.pid).num_threads())
            time.sleep(0.02)
    assert process.returncode == 0
    return most


def test_finished_jobs_leave_no_timers(tmp_path):
    assert most_threads(tmp_path / "default") < 15
    # Once this fails, Snakemake has mended the leak and stop_rate_limiter can go.
    assert most_threads(tmp_path / "limited", "--max-jobs-per-timespan", "99/1s") > 15


def test_settings_written_after_their_folder_was_listed_are_found(tmp_path):
    configure(tmp_path)
    assert {job for job in pending(tmp_path) if job.startswith("figures/")} == {
        "figures/fig03_local_exponents",
        "figures/fig12_probability_narrow",
    }


@pytest.mark.parametrize("mode", ["remote", "subprocess"])
def test_a_submitted_job_neither_takes_the_lock_nor_rewrites_its_settings(study, mode):
    settings = study / "results/settings/signals/noise-0.5.json"
    before = settings.read_bytes()
    (study / "results/.lock").unlink()
    configure(study, seed=1)
    run(study, "--mode", mode, "--cores", "1", targets=["results/signals/noise-0.5/0-3.h5"])
    assert settings.read_bytes() == before
    assert not (study / "results/.lock").exists()
