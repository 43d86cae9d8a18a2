"""What is asked of Slurm, seen by an sbatch that records each request and turns it down."""

import argparse
import json
import os
import subprocess
import sys
from collections import defaultdict

import numpy as np
import pytest
import yaml
from small_study import add_method, command, configure

pytest.importorskip("snakemake_executor_plugin_slurm")

SIGNALS = "results/signals/noise-0.5/0-3.h5"
ADDED = "results/added/bare/noise-0.5/0-3.h5"
MOCKS = {
    "sbatch": f"""exec '{sys.executable}' -c '
import json, sys
print(json.dumps(sys.argv[1:]), file=open("requests", "a"))
sys.exit("turned down")' "$@" """,
    "sacctmgr": "echo mine; echo theirs",
    "sinfo": "echo 'short*'",
    **dict.fromkeys(["sacct", "squeue", "scontrol", "sshare", "scancel", "srun"], "true"),
}


def submit(folder, *arguments, python=sys.executable, **environment):
    """The requests in order, and what the run printed."""
    (mocks := folder / "mocks").mkdir()
    for name, text in MOCKS.items():
        (mocks / name).write_text(f"#!/bin/sh\n{text}\n")
        (mocks / name).chmod(0o755)
    (record := folder / "requests").touch()
    env = {key: value for key, value in os.environ.items() if not key.startswith("SLURM")}
    env |= {"PATH": f"{mocks}:{env['PATH']}", **environment}
    line = [python, *command(folder, "--slurm", *arguments)[1:], "--keep-going"]
    line += [
        "--seconds-between-status-checks",
        "1",
        "--slurm-init-seconds-before-status-checks",
        "1",
    ]
    done = subprocess.run(line, env=env, capture_output=True, text=True, timeout=300)
    parser = argparse.ArgumentParser(allow_abbrev=False)
    for flag in ("-A", "-p", "--comment"):
        parser.add_argument(flag)
    for flag in ("-t", "--mem", "--cpus-per-task"):
        parser.add_argument(flag, type=int)
    requests = map(json.loads, record.read_text().splitlines())
    return [parser.parse_known_args(request)[0] for request in requests], done.stderr


@pytest.fixture
def with_bare_rule(study):
    """A study with a user's rule that names no resources, and a site's profile."""
    configure(study, extra_methods=["bare"])
    add_method(study, "bare")
    (study / "site").mkdir()
    site = {"default-resources": {"slurm_account": "theirs", "slurm_partition": "long"}}
    (study / "site/config.yaml").write_text(yaml.safe_dump(site))
    return study


@pytest.mark.parametrize(
    ("own", "passed_on", "expected"),
    [
        ("--account mine --partition short", "", ("mine", "short", 2000, 30)),
        ("", "--profile SITE", ("theirs", "long", 2000, 30)),
        ("--account mine", "--profile SITE", ("mine", "long", 2000, 30)),
        (
            "--partition short",
            "--profile SITE --default-resources runtime=7",
            ("theirs", "short", 2000, 7),
        ),
    ],
)
def test_defaults_from_flags_and_profiles_add_up(with_bare_rule, own, passed_on, expected):
    passed_on = [str(with_bare_rule / "site") if a == "SITE" else a for a in passed_on.split()]
    requests, printed = submit(
        with_bare_rule, *own.split(), "--", ADDED, *passed_on, "--retries", "0"
    )
    assert [(r.A, r.p, r.mem, r.t) for r in requests] == [expected], printed
    assert "turned down" in printed


def test_every_submitted_rule_doubles_its_memory_and_time_on_retry(with_bare_rule):
    configure(with_bare_rule, extra_methods=["bare"], recordings=["absent.txt"], alpha0=[0.5, 0.6])
    targets = [ADDED, SIGNALS.replace("0.5", "0.6"), "results/fluctuations/cdma/noise-0.5/0-3.h5"]
    targets += ["results/theory/dma/noise-0.5.h5", "results/validation/main/256.json", "recordings"]
    requests, printed = submit(with_bare_rule, "--account", "mine", "--", *targets)
    by_rule = defaultdict(list)
    for request in requests:
        by_rule[request.comment].append((request.mem, request.t))
    assert len(by_rule) == len(targets), printed
    for rule, asked in by_rule.items():
        memory, minutes = asked[0]
        assert asked == [(factor * memory, factor * minutes) for factor in (1, 2, 4)], rule


def test_a_bundle_asks_for_what_its_jobs_need_in_turn(tmp_path):
    def request(folder, count):
        configure(folder, realizations=4 * count)
        targets = [f"results/signals/noise-0.5/{4 * k}-{4 * k + 3}.h5" for k in range(count)]
        (only,), _ = submit(folder, "--account", "mine", "--", *targets, "--retries", "0")
        return only

    one, bundle = request(tmp_path / "one", 1), request(tmp_path / "bundle", 8)
    assert (bundle.cpus_per_task, bundle.mem, bundle.t) == (1, one.mem, 8 * one.t)


def test_long_recordings_go_alone_with_memory_for_their_samples(tmp_path):
    for index in range(4):  # 800 MB each, of which the disk holds only the header
        np.lib.format.open_memmap(tmp_path / f"{index}.npy", "w+", float, (10**8,))
    configure(tmp_path, recordings=["*.npy"])
    requests, printed = submit(tmp_path, "--account", "mine", "--", "recordings", "--retries", "0")
    assert len(requests) == 4, printed
    assert all(4 * 800 < request.mem < 10 * 800 for request in requests)


def test_an_environment_with_a_space_in_its_path_is_refused_at_the_start(tmp_path):
    (tmp_path / "my env").symlink_to(sys.prefix)
    configure(tmp_path)
    requests, printed = submit(tmp_path, "--", SIGNALS, python=tmp_path / "my env/bin/python")
    assert not requests
    assert "my env/bin/python, because Snakemake does not quote" in printed
