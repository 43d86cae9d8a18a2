import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from alphaloc import generate
from alphaloc.study.disturbances import DISTURBANCES


@pytest.mark.parametrize("alpha", [0.1, 0.5, 1.0, 1.5, 3.5])
@pytest.mark.parametrize("length", [2**15, 30_011])
def test_spectrum_mean_and_variance(alpha, length):
    u = generate(alpha, length, seed=1)
    power = np.abs(np.fft.rfft(u))[1:] ** 2
    slope = np.polyfit(np.log(np.arange(1, power.size + 1)), np.log(power), 1)[0]
    # The slope's standard error is 1.28 / sqrt(15,000) = 0.01.
    assert slope == pytest.approx(1 - 2 * alpha, abs=0.04)
    assert_allclose([u.size, u.mean(), u.var()], [length, 0, 1], atol=1e-12)


def test_the_stream_depends_on_seed_alpha_and_index():
    u = generate(0.5, 4000, seed=1)
    assert_array_equal(u, generate(0.5, 4000, seed=1))
    for other in (
        generate(0.5, 4000, 2),
        generate(0.5, 4000, 1, index=1),
        generate(0.501, 4000, 1),
    ):
        assert abs(np.mean(u * other)) < 0.07


def test_a_non_periodic_signal_does_not_join_up():
    def gap(periodic):
        signals = (generate(1.5, 999, seed, periodic=periodic) for seed in range(20))
        return np.mean([abs(u[-1] - u[0]) for u in signals])

    assert gap(periodic=False) > 5 * gap(periodic=True)


@pytest.mark.parametrize("bad", [{"alpha": np.nan}, {"length": 1}, {"length": 9.5}, {"seed": -1}])
def test_bad_arguments(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        generate(**{"alpha": 0.5, "length": 99} | bad)


def test_added_disturbances_have_the_stated_strength():
    record = generate(0.7, 8000, seed=1)

    def added(name):
        clean, disturbed = (
            DISTURBANCES[kind](record, 3.0, np.random.default_rng(1)) for kind in ("clean", name)
        )
        return disturbed - clean

    assert_allclose(added("linear")[[0, 2000, -1]], [0, 1.5, 3], atol=1e-3)
    assert_allclose(added("quadratic")[[0, 2000, -1]], [0, 0.75, 3], atol=1e-3)
    assert_allclose(np.abs(np.fft.rfft(added("periodic")))[40], 3 * 2000)
    assert_allclose(np.sort(np.abs(added("spikes")))[-41:], [0] + [3] * 40, atol=1e-12)
    assert added("noise").std() == pytest.approx(3, rel=0.05)


@pytest.mark.parametrize("length", [64, 256, 4096])
@pytest.mark.parametrize("share", [0.2, 0.5])
def test_cutting_removes_that_share_in_whole_segments(length, share):
    u = DISTURBANCES["cut"](np.arange(2.0 * length), share, np.random.default_rng(1))
    steps = np.rint(np.diff(u) / np.diff(u).min())
    assert u.size == length
    assert np.all((steps - 1) % 10 == 0)
    assert 1 - length / steps.sum() == pytest.approx(share, abs=25 / length)


def test_the_default_length_is_the_papers():
    assert generate(0.5).size == 2**20
    assert generate(0.5, 2).size == 2


def test_a_non_periodic_signal_is_the_first_eighth_of_a_periodic_one():
    start = generate(1.2, 800, seed=1)[:100]
    assert_allclose(
        generate(1.2, 100, seed=1, periodic=False), (start - start.mean()) / start.std()
    )


@pytest.mark.parametrize("alpha", [-300, 300])
def test_no_exponent_overflows(alpha):
    assert generate(alpha, 1000, seed=1).std() == pytest.approx(1)


def test_a_negative_exponent_has_the_stream_of_the_releases():
    stream = np.random.SeedSequence(1, spawn_key=(2**32 - 500_000, 0))
    white = np.fft.rfft(np.random.default_rng(stream).standard_normal(64))
    u = np.fft.irfft(white * np.arange(33))
    assert_allclose(generate(-0.5, 64, seed=1), u / u.std())
