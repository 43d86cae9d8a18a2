"""A change reruns what depends on it, and nothing else."""

import shutil

import pytest
from small_study import FIGURES, configure, copy_checkout, pending, products, run

METHODS = ("dma", "dfa-1")
SIGNALS = {f"signals/noise-{alpha0}/0-3" for alpha0 in (0.5, 0.8)}
PLOTS = {figure.removesuffix(".png") for figure in FIGURES}


def kernels(batches=("0.5/0-3", "0.8/0-3"), methods=METHODS):
    return {f"fluctuations/{method}/noise-{batch}" for method in methods for batch in batches}


def summaries(selection="0.5to0.8", methods=METHODS):
    local = {f"local_exponents/{method}/noise-{selection}" for method in methods}
    return local | {f"histograms/{m}/noise-{selection}/delta-0.01" for m in methods} | PLOTS


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, set()),
        ({"keep_signals": False}, set()),
        (
            {"narrow_delta": 0.05},
            {f"histograms/{method}/noise-0.5to0.8/delta-0.05" for method in METHODS}
            | {"figures/fig12_probability_narrow"},
        ),
        ({"window_octaves": 2}, summaries()),
        ({"window_ends": "whole"}, summaries()),
        (
            {"alpha0": [0.5, 0.6, 0.8]},
            {"signals/noise-0.6/0-3"} | kernels(["0.6/0-3"]) | summaries(),
        ),
        (
            {"methods": [*METHODS, "dfa-0"]},
            kernels(methods=["dfa-0"])
            | {"local_exponents/dfa-0/noise-0.5to0.8", "figures/fig03_local_exponents"},
        ),
        (
            {"realizations": 8},
            {"signals/noise-0.5/4-7", "signals/noise-0.8/4-7"}
            | kernels(["0.5/4-7", "0.8/4-7"])
            | summaries(),
        ),
        ({"methods": ["dma"]}, PLOTS),
        ({"realizations": 4, "batch_size": 9}, set()),
        ({"scales_per_octave": 32}, kernels() | summaries()),
        ({"seed": 1}, SIGNALS | kernels() | summaries()),
        ({"length": 1024}, SIGNALS | kernels() | summaries()),
    ],
)
def test_a_changed_config(study, changes, expected):
    configure(study, **changes)
    assert pending(study) == expected


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("src/alphaloc/plots/alphaloc.mplstyle", PLOTS),
        ("src/alphaloc/plots/panels.py", PLOTS),
        ("src/alphaloc/readers/__init__.py", set()),
        ("src/alphaloc/kernels/dfa.py", kernels(methods=["dfa-1"]) | summaries(methods=["dfa-1"])),
        ("src/alphaloc/kernels/blocks.py", kernels() | summaries()),
        ("src/alphaloc/kernels/lags.py", kernels() | summaries()),
        ("src/alphaloc/signals.py", SIGNALS | kernels() | summaries()),
        ("scripts/derive_local_exponents.py", summaries()),
        ("src/alphaloc/tables.py", PLOTS),
        ("src/alphaloc/study/pooling.py", summaries()),
        ("src/alphaloc/estimation/fit.py", set()),
    ],
)
def test_an_edit(study, tmp_path, file, expected):
    checkout = tmp_path / "checkout"
    edited = copy_checkout(checkout)
    with (checkout / file).open("a") as stream:
        stream.write("# edited\n")
    assert pending(study, env=edited) == expected


def test_dropping_an_alpha0_from_the_middle_reruns_the_summaries(study):
    configure(study, alpha0=[0.5, 0.6, 0.8])
    run(study)
    configure(study)
    assert pending(study) == summaries()


def test_a_change_counts_without_snakemakes_metadata_or_the_signals(study):
    shutil.rmtree(study / ".snakemake")
    shutil.rmtree(study / "results/signals")
    configure(study, seed=1)
    assert pending(study) == SIGNALS | kernels() | summaries()


def test_figures_without_their_cache_are_really_computed(study):
    shutil.rmtree(study / ".snakemake")
    shutil.rmtree(study / "results")
    assert pending(study) == SIGNALS | kernels() | summaries()


def test_one_figure_needs_only_its_own_data(tmp_path):
    configure(tmp_path)
    figure = "figures/fig05_realizations_uncorrelated"
    local = {f"local_exponents/{method}/noise-0.5" for method in METHODS}
    needed = {"signals/noise-0.5/0-3", figure} | kernels(["0.5/0-3"]) | local
    assert pending(tmp_path, targets=[f"{figure}.pdf"]) == needed


def test_cores_batches_and_unkept_signals_change_no_byte(finished, tmp_path):
    configure(tmp_path, batch_size=3, keep_signals=False)
    run(tmp_path, "--cores", "1")
    assert len(products(finished)) == 6
    assert products(tmp_path) == products(finished)
    assert not (tmp_path / "results/signals").exists()
