"""Real runs that depart from the reference, and the record of what made a run."""

import json
import platform
import shutil
import subprocess
from importlib import metadata

import pytest
import yaml
from small_study import FIGURES, ROOT, configure, copy_checkout, pending, reproduce, run

from alphaloc import __version__
from alphaloc.study.commit import commit_of
from alphaloc.study.verification.outcome import Stage, Status, verify
from alphaloc.study.verification.runs import NoRunError

pytestmark = pytest.mark.xdist_group("verifying")


@pytest.fixture(scope="module")
def quick(tmp_path_factory):
    reproduce(folder := tmp_path_factory.mktemp("quick"), "--preset", "quick")
    return folder


@pytest.mark.parametrize(
    ("file", "right", "wrong", "stage", "figures"),
    [
        (
            "src/alphaloc/signals.py",
            "u /= u.std()",
            "u[9] += 1e-3; u /= u.std()",
            Stage.SIGNALS,
            10,  # all that need signals, apart from the four maps, whose counts stay
        ),
        (
            "src/alphaloc/fluctuations.py",
            "return Fluctuation(used, compute(signal), name)",
            'return Fluctuation(used, compute(signal) + (name == "wcdma") * (used == 37), name)',
            Stage.FLUCTUATIONS,
            2,
        ),
        ("scripts/derive_histograms.py", '["delta"]', '["delta"] * 2', Stage.LATER, 4),
    ],
    ids=["one sample", "one scale", "delta doubled"],
)
def test_an_error_is_traced_to_its_stage(quick, tmp_path, file, right, wrong, stage, figures):
    checkout = tmp_path / "checkout"
    edited = copy_checkout(checkout)
    (checkout / file).write_text((ROOT / file).read_text().replace(right, wrong))
    folder = shutil.copytree(quick, tmp_path / "run")
    printed = reproduce(folder, "--preset", "quick", env=edited)
    assert "alphaloc verify --results" in printed.splitlines()[-1]
    outcome = verify(folder / "quick/results")
    assert (outcome.status, outcome.first_stage) == (Status.DIFFERENT, stage)
    assert sum("/fig" in table.name for table in outcome.differing_tables) == figures


def test_unkept_signals_and_other_batches_give_the_reference_even_without_their_cache(tmp_path):
    reproduce(tmp_path, "--preset", "quick", "--", "--config", "keep_signals=false", "batch_size=6")
    shutil.rmtree(tmp_path / "quick/results/fluctuations")
    assert verify(tmp_path / "quick/results").status is Status.SAME


def test_the_record_vouches_only_for_a_whole_run(study):
    reproduce(study)
    run(study, "--forcerun", "derive_theory", targets=["results/theory/dma/noise-0.5to0.8.h5"])
    assert verify(study / "results").status is Status.NOT_COMPARABLE
    configure(study, seed=1)
    run(study, targets=FIGURES[:1])
    with pytest.raises(NoRunError):
        verify(study / "results")
    reproduce(study)
    assert ("seed", 1, 2005) in verify(study / "results").other_settings


def test_the_record_says_what_made_the_run_and_its_config_repeats_it(quick, tmp_path):
    made = json.loads((quick / "quick/results/provenance.json").read_bytes())
    assert (made["version"], made["python"]) == (__version__, platform.python_version())
    for name in ("snakemake", "numpy", "scipy", "numba", "h5py", "matplotlib"):
        assert made["libraries"][name] == metadata.version(name)
    (nodes,) = [maker for maker in made["files_made_by"] if maker["name"] == "processor"]
    assert nodes["version"] == made["processor"] != ""
    page = (quick / "quick/results/report/run.html").read_text()
    assert (made["commit"] or "unknown") in page and made["libraries"]["snakemake"] in page

    assert set(made["config"]) == set(yaml.safe_load((ROOT / "config.yaml").read_bytes()))
    assert made["config"]["length"] == 16384
    folder = shutil.copytree(quick, tmp_path / "run")
    (folder / "config.yaml").write_text(json.dumps(made["config"]))
    assert pending(folder, targets=["all"]) == set()


def test_the_citation_has_the_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_bytes())["version"] == __version__


@pytest.mark.parametrize(
    ("file", "edited"),
    [
        ("config.yaml", True),
        ("workflow/methods/my method.py", True),
        ("figures/fig01.png", False),
        ("my data.csv", False),
    ],
)
def test_what_counts_as_an_edit(tmp_path, file, edited):
    def git(*arguments):
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        return subprocess.check_output(["git", *identity, *arguments], cwd=tmp_path, text=True)

    def write(name, text):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)

    write("config.yaml", "")
    write("figures/fig01.png", "")
    git("init", "--quiet")
    assert commit_of(tmp_path) == (None, None)
    git("add", ".")
    git("commit", "--quiet", "--no-gpg-sign", "--message", "Start")
    write(file, "changed")
    assert commit_of(tmp_path) == (git("rev-parse", "HEAD").strip(), edited)
    assert commit_of(tmp_path / "figures") == (None, None)  # a copy within another repository
