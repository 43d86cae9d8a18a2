import numpy as np
import pytest

from alphaloc import estimate, generate
from alphaloc.readers import read_series

WHITE = np.random.default_rng(1).standard_normal(1024)


def warned(result, words):
    assert np.isfinite([result.alpha, result.alpha_corrected, *result.interval]).all()
    assert result.interval[0] <= result.alpha_corrected <= result.interval[1]
    return any(words in warning for warning in result.warnings)


def test_a_crossover_is_named_with_both_slopes():
    # A moving sum is a random walk within its window and white noise beyond it.
    u = np.convolve(np.random.default_rng(1).standard_normal(1031), np.ones(8), "valid")
    result = estimate(u)
    bend = result.crossover
    assert 8 <= bend.scale <= 64 and bend.alpha_below > 1.1 and bend.alpha_above < 0.8
    assert warned(result, f"crossover near scale {bend.scale}, with slope {bend.alpha_below:.2f}")
    # The weighted fit would give the exponent of the smallest scales, about 1.5.
    assert result.alpha_corrected == pytest.approx(result.alpha, abs=0.05)


@pytest.mark.parametrize(
    ("name", "period"), [("monthly-sunspots.csv", 132), ("daily-min-temperatures.csv", 365)]
)
def test_natural_cycles_are_found(reference_data, name, period):
    result = estimate(read_series(reference_data / name)[0].values, progress=False)
    assert warned(result, "One power law does not fit")
    bends = result.crossover.scale, *result.crossover.others
    assert any(period / 1.5 < scale < period * 1.5 for scale in bends)


def test_the_nile_agrees_with_its_spectral_estimate(reference_data):
    result = estimate(read_series(reference_data / "nile_minima.csv")[0].values, model="fgn")
    assert result.interval[0] < 0.872 < result.interval[1]  # R's longmemo
    assert result.warnings == []


def test_the_slope_agrees_with_physionet(reference_data):
    log_n = np.loadtxt(reference_data / "physionet_dfa/dfa.out")[:, 0]
    u = np.loadtxt(reference_data / "physionet_dfa/rr-intervals")
    result = estimate(u, scales=np.rint(10**log_n), progress=False)
    assert result.alpha == pytest.approx(1.1222, abs=5e-5)


@pytest.mark.parametrize(("method", "sums"), [("dma", 1), ("dfa-1", 2), ("dfa-1", 3)])
def test_past_the_ceiling(method, sums):
    u = WHITE[:256]
    for _ in range(sums):
        u = np.cumsum(u)
    assert warned(estimate(u, method), f"ceiling of {method}")


def test_a_random_walk_is_below_the_ceiling_of_dfa_1():
    assert not warned(estimate(WHITE.cumsum()), "ceiling")


@pytest.mark.parametrize("model", ["power-law", "fgn"])
@pytest.mark.parametrize("differences", [1, 3])
def test_below_zero(model, differences):
    u = np.diff(WHITE, differences)[:256]
    assert warned(estimate(u, model=model), "near or below 0")


def test_too_few_scales_or_boxes():
    assert warned(estimate(WHITE[:256], scales=[8, 16]), "Too few scales")
    assert warned(estimate(WHITE[:256], fit_range=(20, 30)), "Too few scales")
    assert warned(estimate(WHITE[:256], fit_range=(4, 256)), "Too few boxes")
    assert estimate(WHITE[:256], fit_range=(16, 64)).warnings == []


def test_a_flat_stretch_is_reported_but_coarse_rounding_is_not():
    u = generate(0.8, 1024, seed=1, periodic=False)
    assert not warned(estimate(np.rint(u)), "flat")
    u[300:350] = 0
    assert warned(estimate(u), "the longest has 50 equal values from sample 301")


def test_only_many_gaps_are_said_to_matter():
    assert not warned(estimate(np.insert(WHITE, 5, np.nan)), "longest stretch")
    assert warned(estimate(np.insert(WHITE, np.arange(0, 1000, 10), np.nan)), "longest stretch")
