"""The signals of an experiment, and what a job stores of a method's work on them."""

import json
from dataclasses import asdict

import numpy as np
import pytest
import xarray
from finished_study import run_script
from numpy.testing import assert_allclose, assert_array_equal

from alphaloc import generate
from alphaloc.plugins.places import SIGNAL
from alphaloc.plugins.variants import methods_in, plugins_in
from alphaloc.study.ensembles import Ensemble

LENGTH = 100


def ensemble(conditions=("clean",), in_experiment=True, **more):
    return Ensemble(3, LENGTH, [0.3, 0.7], list(conditions), in_experiment, code="", **more)


def standardized(u):
    return (u - u.mean()) / u.std()


def test_an_experiment_disturbs_the_first_half_of_a_record_that_is_not_periodic():
    clean, with_trend, *_ = ensemble(["clean", "linear 2"]).signals(range(4, 5))
    record = generate(0.3, 2 * LENGTH, seed=3, index=4, periodic=False)
    assert_allclose(clean, standardized(record[:LENGTH]))
    assert_allclose(with_trend - clean, np.linspace(0, 2, LENGTH), atol=1e-12)


@pytest.mark.parametrize("kind", ["generator", "files"])
def test_another_source_is_asked_for_a_longer_record_only_to_cut_it(kind):
    asked = []

    def source(alpha0, realization, length):
        asked.append(length)
        return np.arange(length) ** 2.0

    other = ensemble(["clean", "linear 2", "linear 3", "cut 0.2"], **{kind: ["any"]})
    clean, with_trend, _, cut, *_ = other.signals_from(source, range(1))
    assert asked == [LENGTH, 2 * LENGTH] * 2
    assert_array_equal(clean, np.arange(LENGTH) ** 2)
    assert_allclose(with_trend, standardized(clean) + np.linspace(0, 2, LENGTH))
    assert len(cut) == LENGTH


def test_files_give_only_as_many_rows_as_they_hold():
    rows = ensemble(counts=[1, 9]).rows(range(2))
    assert [row[:2] for row in rows] == [(0.3, 0), (0.7, 0), (0.7, 1)]


def test_an_added_generator_gets_the_stream_of_the_releases(tmp_path):
    (tmp_path / "own.py").write_text(
        "def generate(alpha, length, rng):\n    return rng.standard_normal(length)"
    )
    (generator,) = plugins_in("own", SIGNAL, tmp_path)
    u, _ = ensemble(generator=generator).signals(range(4, 5))
    stream = np.random.SeedSequence(3, spawn_key=(300_000, 4, LENGTH, 1))
    assert_array_equal(u, np.random.default_rng(stream).standard_normal(LENGTH))


def measure(folder, method, signals, scales):
    """`method` is a built-in one's name, or the text of a method's file."""
    plugin = None
    if "def" in method:
        (folder / "own.py").write_text(method)
        (plugin,) = methods_in("own", folder)
    settings = {"method": "own" if plugin else method, "plugin": plugin, "scales": scales}
    settings |= {"ensemble": asdict(signals), "script": "scripts/compute_fluctuations.py"}
    (folder / "results").mkdir(exist_ok=True)
    (folder / "results/settings.json").write_text(json.dumps(settings))
    run_script(folder, "results/settings.json", [], ["results/0-1.h5"])
    return xarray.load_dataset(folder / "results/0-1.h5")


def test_a_method_that_gives_only_an_exponent(tmp_path):
    signals = ensemble()
    stored = measure(tmp_path, "def exponent(u):\n    return u[0]", signals, [])
    assert stored.kind == "estimates"
    assert_array_equal(stored.alpha, [u[0] for u in signals.signals(range(2))])
    assert "h5py" not in json.loads(stored.libraries)  # they are the method's own


def test_an_experiment_times_each_signal(tmp_path):
    stored = measure(tmp_path, "dma", ensemble(), [4, 8])
    assert ((stored.seconds > 0) & (stored.seconds < 60)).all()
    assert set(stored.failure.values) == {""}
    assert "h5py" in json.loads(stored.libraries)


def test_a_failure_is_counted_in_an_experiment_and_stops_the_papers_study(tmp_path, capsys):
    stored = measure(tmp_path, "dma", ensemble(), [4, LENGTH + 1])
    assert stored["values"].shape == (4, 2) and stored["values"].isnull().all()
    assert all(stored.failure.values)
    assert capsys.readouterr().err.count("Traceback") == 1
    with pytest.raises(SystemExit, match="failed"):
        measure(tmp_path, "dma", ensemble(in_experiment=False), [4, LENGTH + 1])
