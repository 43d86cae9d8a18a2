"""The estimate against signals whose exponent is known. `make validate` does so at full size."""

import numpy as np
import pytest
from scipy.linalg import cholesky, toeplitz

from alphaloc import estimate, expected_fluctuation, fluctuation, generate
from alphaloc.estimation.bands import Bands
from alphaloc.estimation.calibration import Calibration
from alphaloc.estimation.models import spectrum_of_sums
from alphaloc.scales import log_scales
from alphaloc.study import validation


def pieces(alpha, length, count):
    return np.array([generate(alpha, length, 1, index=i, periodic=False) for i in range(count)])


def exact_fgn(hurst, length, count):
    gamma = np.diff(np.abs(np.arange(-1.0, length + 1)) ** (2 * hurst), 2) / 2
    return np.random.default_rng(1).standard_normal((count, length)) @ cholesky(toeplitz(gamma))


def check(result, alpha, bias):
    """The bias and the 92% to 98% coverage, each give or take three standard errors."""
    error, (low, high) = result.alpha_corrected - alpha, result.interval.T
    assert abs(error.mean()) < bias + 3 * error.std() / np.sqrt(len(error))
    slack = 3 * np.sqrt(0.95 * 0.05 / len(error))
    assert 0.92 - slack < np.mean((low <= alpha) & (alpha <= high)) < 0.98 + slack
    assert np.mean([bend is not None for bend in result.crossover]) < 0.05 + slack
    return np.sqrt(np.mean(error**2))


@pytest.mark.parametrize("alpha", [0.2, 1.2])
@pytest.mark.parametrize(("length", "bias", "rmse"), [(256, 0.02, 0.075), (1024, 0.01, 0.035)])
def test_short_records(length, bias, rmse, alpha):
    result = estimate(pieces(alpha, length, 500), progress=False)
    assert check(result, alpha, bias) < rmse
    assert np.mean(list(map(bool, result.warnings))) <= 0.05


def test_a_narrow_range_loses_the_large_bias_of_its_slope():
    result = estimate(pieces(0.5, 256, 300), fit_range=(4, 16), progress=False)
    assert result.alpha.mean() > 0.57
    check(result, 0.5, 0.01)


@pytest.mark.parametrize(
    "method", ["dfa-0", "dfa-2", "dma", "cdma", "wdma-1", "wcdma", "sgdma-0", "sgdma-2", "sgdma-4"]
)
def test_every_method(method):
    check(estimate(pieces(0.4, 128, 200), method, progress=False), 0.4, 0.02)


@pytest.mark.parametrize("boxes", ["both-ends", "overlap"])
def test_other_box_layouts(boxes):
    check(estimate(pieces(0.4, 128, 200), boxes=boxes, progress=False), 0.4, 0.02)


def test_a_function_is_calibrated_too():
    def aggregated_deviation(u, scales):
        return [u[: len(u) // n * n].reshape(-1, n).sum(axis=1).std() for n in scales]

    signals = pieces(0.7, 256, 150)
    result = estimate(signals, aggregated_deviation, scales=[2, 4, 8, 16, 32], progress=False)
    assert result.method == "aggregated_deviation"
    check(result, 0.7, 0.02)


def test_the_noise_model_matters():
    signals = exact_fgn(0.2, 256, 300)
    check(estimate(signals, model="fgn", progress=False), 0.2, 0.01)
    assert estimate(signals, progress=False).alpha_corrected.mean() < 0.15


def test_a_random_walk_is_fractional_brownian_motion():
    walks = np.random.default_rng(1).standard_normal((200, 256)).cumsum(axis=1)
    check(estimate(walks, model="fgn", progress=False), 1.5, 0.02)


@pytest.mark.parametrize(("method", "alpha"), [("dfa-1", 0.25), ("cdma", 1.25)])
def test_a_record_longer_than_its_simulation(method, alpha):
    check(estimate(pieces(alpha, 2**16, 40), method, (4, 16), progress=False), alpha, 0.002)


def test_block_sums_stand_in_for_large_scales():
    """Against the theory: at alpha = 0.2, plain noise in their place would be off by 0.02."""
    length, bands = 2**19, Bands.of(log_scales(1024, 4096, 4))
    mean = Calibration(length, bands, "dfa-1", "forward", "power-law", 2).at(0.25).mean
    theory = bands.slopes(expected_fluctuation(0.25, length, "dfa-1", bands.scales).values)
    assert bands.line @ mean == pytest.approx(bands.line @ theory, abs=0.006)


def test_block_sums_of_fgn_are_fgn():
    f = np.linspace(0.001, 0.5, 50)
    ratio = spectrum_of_sums("fgn", 0.3, f, 20) / spectrum_of_sums("fgn", 0.3, f, 1)
    np.testing.assert_allclose(ratio, ratio[0], rtol=1e-3)


def test_the_band_holds_the_local_exponents():
    checks = estimate(pieces(0.8, 1024, 200), progress=False).local
    inside = np.mean([(c.low < c.alpha) & (c.alpha < c.high) for c in checks])
    assert 0.92 < inside < 0.995  # above 95%, because the model is fitted to the same series


@pytest.mark.parametrize("alpha", [0.2, 0.9, 1.5])
def test_the_validation_draws_true_fgn(alpha):
    signals = np.array([validation.fgn(alpha, 128, 1, index) for index in range(1000)])
    measured = np.sqrt(np.mean(fluctuation(signals, scales=[4, 8, 32]).values ** 2, axis=0))
    expected = expected_fluctuation(alpha, 128, scales=[4, 8, 32], model="fgn").values
    np.testing.assert_allclose(measured, expected, rtol=0.03)
