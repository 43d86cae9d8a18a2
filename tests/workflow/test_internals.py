"""The workflow leans on a few of Snakemake's internals. Each test fails if one stops working.

`workflow.dag` is behind the check for disk space and the closing lines, and `non_local_exec` and
the profile parser behind the tests of Slurm's requests.
"""

import os
import re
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


LARGE_BATCHES = [f"results/signals/noise-0.5/{first}-{first + 1}.h5" for first in (0, 2, 4)]


def spent_files(folder, *arguments):
    """For three batches of 16 MB on one core, the files whose memory another batch took over."""
    configure(folder, length=2**20, realizations=6, batch_size=2, alpha0=[0.5])
    targets = [f"results/fitted_exponents/{method}.h5" for method in ("dma", "dfa-1")]
    run(folder, "--cores", "1", *arguments, targets=targets)
    logs = [log.read_text() for log in (folder / "results/logs/signals").rglob("*.log")]
    assert len(logs) == len(LARGE_BATCHES)
    return [name for log in logs for name in re.findall(r"memory of (\S+)", log)]


@pytest.mark.skipif(not hasattr(os, "posix_fadvise"), reason="the system takes no advice on files")
def test_each_batch_takes_over_the_memory_of_the_one_measured_before_it(tmp_path):
    spent = spent_files(tmp_path)
    in_order = sorted(LARGE_BATCHES, key=lambda name: (tmp_path / name).stat().st_mtime_ns)
    assert sorted(spent) == sorted(in_order[:-1])


def test_signals_that_are_still_to_be_measured_stay_in_memory(tmp_path):
    assert spent_files(tmp_path, "--prioritize", "generate_signals") == []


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
