"""The estimate against signals whose exponent is known. `make validate` does so at full size."""

import numpy as np
import pytest
from scipy.linalg import cholesky, toeplitz
from scipy.signal import lfilter

from alphaloc import estimate, fluctuation, generate
from alphaloc.study.validation import local_whittle
from alphaloc.study.validation_signals import SIGNALS


def pieces(alpha, length, count):
    return np.array([generate(alpha, length, 1, index=i, periodic=False) for i in range(count)])


def drawn(signal, alpha, length, count):
    return np.array([SIGNALS[signal](alpha, length, 1, index) for index in range(count)])


def as_power_law(signals, *arguments, **options):
    return estimate(signals, *arguments, model="power-law", progress=False, **options)


def holds(intervals, truth):
    return np.mean((intervals[:, 0] <= truth) & (truth <= intervals[:, 1]))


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
    result = as_power_law(pieces(alpha, length, 500))
    assert check(result, alpha, bias) < rmse
    assert np.mean(list(map(bool, result.warnings))) <= 0.05


def test_a_narrow_range_loses_the_large_bias_of_its_slope():
    result = as_power_law(pieces(0.5, 256, 300), fit_range=(4, 16))
    assert result.alpha.mean() > 0.57
    check(result, 0.5, 0.01)


@pytest.mark.parametrize(
    "method", ["dfa-0", "dfa-2", "dma", "cdma", "wdma-1", "wcdma", "sgdma-0", "sgdma-2", "sgdma-4"]
)
def test_every_method(method):
    check(as_power_law(pieces(0.4, 128, 200), method), 0.4, 0.02)


@pytest.mark.parametrize("boxes", ["both-ends", "overlap"])
def test_other_box_layouts(boxes):
    check(as_power_law(pieces(0.4, 128, 200), boxes=boxes), 0.4, 0.02)


def test_a_function_is_calibrated_too():
    def aggregated_deviation(u, scales):
        return [u[: len(u) // n * n].reshape(-1, n).sum(axis=1).std() for n in scales]

    signals = pieces(0.7, 256, 150)
    result = as_power_law(signals, aggregated_deviation, scales=[2, 4, 8, 16, 32])
    assert result.method == "aggregated_deviation"
    check(result, 0.7, 0.02)


def test_the_noise_model_matters():
    signals = exact_fgn(0.2, 256, 300)
    check(estimate(signals, model="fgn", progress=False), 0.2, 0.01)
    assert as_power_law(signals).alpha_corrected.mean() < 0.15


def test_a_random_walk_is_fractional_brownian_motion():
    walks = np.random.default_rng(1).standard_normal((200, 256)).cumsum(axis=1)
    check(estimate(walks, model="fgn", progress=False), 1.5, 0.02)


@pytest.mark.parametrize(("method", "alpha"), [("dfa-1", 0.25), ("cdma", 1.25)])
def test_a_long_record(method, alpha):
    check(as_power_law(pieces(alpha, 2**16, 40), method, (4, 16)), alpha, 0.002)


def test_white_noise_is_not_mistaken_for_the_start_of_fbm():
    """Its spectrum is also that of fBm as H falls to 0."""
    result = estimate(np.random.default_rng(1).standard_normal((100, 8192)), model="fgn")
    assert check(result, 0.5, 0) < 0.012
    assert np.ptp(result.interval, axis=1).mean() < 0.04


@pytest.mark.parametrize("fit_range", [None, (2000, 16000)])
def test_a_function_on_a_long_record_agrees_with_the_theory_of_the_same_method(fit_range):
    """At alpha = 0.2, plain noise in the place of block sums would be off by 0.02."""
    u = pieces(0.2, 2**17, 16)
    simulated = as_power_law(u, lambda u, n: fluctuation(u, "dfa-1", n).values, fit_range)
    theory = as_power_law(u, "dfa-1", fit_range)
    assert abs(np.mean(simulated.alpha_corrected - theory.alpha_corrected)) < 0.01
    assert 0.7 < np.median(np.diff(simulated.interval) / np.diff(theory.interval)) < 1.4


def test_a_function_on_unknown_noise():
    signals = drawn("ar+0.3", 0.6, 1024, 100)
    result = estimate(signals, lambda u, n: fluctuation(u, "dfa-1", n).values, progress=False)
    assert holds(result.interval, 0.6) > 0.8 > holds(as_power_law(signals).interval, 0.6)


def test_unknown_noise():
    """The test bed at N = 1,024, with few trials."""
    coverages, errors, yardsticks = [], [], []
    for signal in [
        "power-law",
        "fgn",
        "arfima",
        "ar+0.3",
        "ar-0.3",
        "noisy",
        "student",
        "volatile",
    ]:
        for alpha in [0.2, 0.5, 0.8, 1.4][signal == "noisy" :]:
            signals = drawn(signal, alpha, 1024, 100)
            result = estimate(signals, progress=False)
            whittle = [
                local_whittle(np.diff(u)) + 1 if alpha > 1 else local_whittle(u) for u in signals
            ]
            coverages.append(holds(result.interval, alpha))
            errors.append(np.sqrt(np.mean((result.alpha_corrected - alpha) ** 2)))
            yardsticks.append(np.sqrt(np.mean((np.array(whittle) - alpha) ** 2)))
    assert 0.92 < np.mean(coverages) < 0.98
    assert min(coverages) >= 0.85
    assert np.mean(errors) < np.mean(yardsticks)


@pytest.mark.parametrize("fit_range", [None, (4, 16)])
@pytest.mark.parametrize("signal", ["arfima", "ar+0.5", "student", "volatile"])
def test_the_interval_of_alpha_is_its_spread(signal, fit_range):
    result = estimate(drawn(signal, 0.8, 4096, 200), fit_range=fit_range, progress=False)
    assert 0.88 < holds(result.alpha_interval, result.alpha.mean()) < 0.995


def test_the_interval_of_alpha_agrees_with_resampling_a_real_record(reference_data):
    u = np.loadtxt(reference_data / "physionet_dfa/rr-intervals")
    scales = np.arange(4, 17)
    squares = fluctuation(u[:106_000].reshape(53, 2000), "dfa-1", scales).values ** 2
    resampled = squares[np.random.default_rng(1).integers(53, size=(2000, 53))].mean(axis=1)
    slopes = np.polyfit(np.log(scales), np.log(resampled).T / 2, 1)[0]
    result = estimate(u, fit_range=(4, 16))
    assert np.ptp(result.alpha_interval) == pytest.approx(3.92 * slopes.std(), rel=0.3)


def test_a_narrow_range_has_a_wide_interval_and_says_so():
    signals = drawn("ar+0.3", 0.8, 1024, 100)
    narrow, wide = estimate(signals, fit_range=[(4, 16), (4, 256)], progress=False)
    assert holds(narrow.interval, 0.8) > 0.85 > holds(narrow.alpha_interval, 0.8)
    assert all("cannot fix the long-range exponent" in note for (note,) in narrow.notes)
    assert not any(wide.notes)


@pytest.mark.parametrize("model", ["unknown", "power-law", "fgn"])
def test_nothing_jumps_as_a_crossover_appears(model):
    white = np.random.default_rng(1).standard_normal(2048)
    result = estimate([lfilter([1], [1, -a], white) for a in np.arange(0, 0.7, 0.002)], model=model)
    assert result.crossover[0] is None and result.crossover[-1] is not None
    numbers = np.column_stack([result.alpha_corrected, result.interval, result.alpha_interval])
    assert np.abs(np.diff(numbers, axis=0)).max() < 0.015


def test_the_band_holds_the_local_exponents():
    checks = as_power_law(pieces(0.8, 1024, 200)).local
    inside = np.mean([(c.low < c.alpha) & (c.alpha < c.high) for c in checks])
    assert 0.92 < inside < 0.995  # above 95%, because the model is fitted to the same series
