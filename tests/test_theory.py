import math
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad_vec
from scipy.linalg import toeplitz

import alphaloc
from alphaloc.methods import FAMILIES, parse_method
from alphaloc.theory import expected_fluctuation
from alphaloc.theory.expectation import MEAN_SQUARES
from alphaloc.theory.gains import profile_gain
from alphaloc.theory.spectrum import normalized_spectrum
from alphaloc.theory.sums import SmoothSums

METHODS = [
    *("dfa-0", "dfa-1", "dfa-2", "dfa-5", "dma", "cdma", "wdma-1", "wdma-2", "wdma-5", "wcdma"),
    *("sgdma-0", "sgdma-2", "sgdma-4"),
]


def projection(n, order):
    basis, _ = np.linalg.qr(np.polynomial.legendre.legvander(np.linspace(-1, 1, n), order))
    return basis @ basis.T


def weighted_trend(y, n, order):
    lam, trend = n / (n + order), y.copy()
    for i in range(order, len(y)):
        trend[i] = (1 - lam) * y[i - order + 1 : i + 1].mean(axis=0) + lam * trend[i - order]
    return trend


def residuals(u, name, n):
    """The paper's equations, applied to each column of u."""
    method, y = parse_method(name), np.cumsum(u - u.mean(axis=0), axis=0)
    length, order = len(y), method.order
    if method.family == "dfa":
        boxes = y[: length // n * n].reshape(-1, n, y.shape[1])
        return (boxes - projection(n, order) @ boxes).reshape(-1, y.shape[1])
    point = n - 1 if method.family in ("dma", "wdma") else (n + 1) // 2 - 1
    kept = slice(point, point + length - n + 1)
    if method.family == "wdma":
        return (y - weighted_trend(y, n, order))[kept]
    if method.family == "wcdma":
        return (y - (weighted_trend(y, n, 1) + weighted_trend(y[::-1], n, 1)[::-1]) / 2)[kept]
    row = np.concatenate([projection(n, order)[point], np.zeros(length - n)])
    return y[kept] - np.triu(toeplitz(row))[: length - n + 1] @ y


def dense(factor, name, scales):
    """sqrt(E[F^2]) for u = factor @ (white noise)."""
    return np.sqrt([np.mean(np.sum(residuals(factor, name, n) ** 2, axis=1)) for n in scales])


def fgn_factor(alpha, length):
    if alpha > 1:
        return np.cumsum(fgn_factor(alpha - 1, length), axis=0)
    k = np.arange(length)
    gamma = (abs(k + 1) ** (2 * alpha) - 2 * k ** (2 * alpha) + abs(k - 1) ** (2 * alpha)) / 2
    return np.linalg.cholesky(toeplitz(gamma))


def power_law_factor(alpha, length, period):
    """The independent modes of generate's noise, each scaled by sqrt(E[z^2 / V])."""
    gain = np.concatenate([[0], np.arange(1, period // 2 + 1) ** (0.5 - alpha)])
    response = np.fft.irfft(gain, period)
    factor = response[np.subtract.outer(np.arange(length), np.arange(period))]
    modes, size, _ = np.linalg.svd(factor - factor.mean(axis=0), full_matrices=False)
    modes, v = modes[:, :-1], size[:-1] ** 2 / np.sum(size**2)

    def integrand(log_t):
        terms = 1 + 2 * np.exp(log_t) * v
        return np.exp(log_t - np.log(terms).sum() / 2) / terms

    return modes * np.sqrt(length * v * quad_vec(integrand, -35, 70, epsrel=1e-11)[0])


def some_scales(name, length):
    least = parse_method(name).min_scale
    return [least, least + 1, 17, 30, length // 3, length // 2 + 1, length - 2, length - 1]


def test_every_family_has_a_theory():
    assert set(MEAN_SQUARES) == set(FAMILIES)


@pytest.mark.parametrize(
    ("method", "closed_form"),
    [
        ("dfa-1", lambda n: (n**2 - 4) / (15 * n)),
        ("dfa-2", lambda n: 3 * (n**2 - 9) / (70 * n)),
        ("sgdma-0", lambda n: (n**2 - 1) / (12 * n)),
        # The second terms are the share of the sample mean.
        ("dfa-0", lambda n: (n**2 - 1) / (6 * n) - (n**2 - 1) / (12 * 2**20)),
        ("dma", lambda n: (n - 1) * (2 * n - 1) / (6 * n) - (n - 1) ** 2 / (4 * 2**20)),
    ],
)
@pytest.mark.parametrize("model", ["fgn", "power-law"])
def test_white_noise_at_full_size(method, closed_form, model):
    length = 2**20
    e = expected_fluctuation(0.5, length, method, [4, 5, 100, 4097, 300_000], model=model)
    # Scaling to unit sample variance undoes the 1/N of variance that leaves with the mean.
    variance = 1 if model == "fgn" else length / (length - 1)
    assert_allclose(e.values**2, variance * closed_form(e.scales.astype(float)), rtol=1e-9)


@pytest.mark.parametrize("alpha", [0.1, 0.8, 1.7])
def test_fgn_matches_dense_matrices(alpha):
    factor = fgn_factor(alpha, 101)
    for method in METHODS:
        e = expected_fluctuation(alpha, 101, method, [*some_scales(method, 101), 101], model="fgn")
        assert_allclose(e.values, dense(factor, method, e.scales), rtol=1e-8, err_msg=method)


@pytest.mark.parametrize("method", ["dfa-0", "dfa-12", "cdma", "wdma-1", "wdma-3", "wcdma"])
def test_lengths_that_are_summed_in_blocks_match_dense_matrices(method):
    e = expected_fluctuation(0.9, 800, method, [14, 301, 640], model="fgn")
    assert_allclose(e.values, dense(fgn_factor(0.9, 800), method, e.scales), rtol=1e-8)


@pytest.mark.parametrize(("alpha", "length"), [(0.1, 96), (1.0, 97), (1.5, 96), (3.5, 96)])
def test_power_law_matches_dense_matrices(alpha, length):
    factor = power_law_factor(alpha, length, length)
    for method in METHODS:
        e = expected_fluctuation(alpha, length, method, some_scales(method, length))
        assert_allclose(e.values, dense(factor, method, e.scales), rtol=1e-8, err_msg=method)


@pytest.mark.parametrize(("alpha", "error"), [(0.5, 1e-8), (1.0, 0.01), (1.5, 0.04)])
def test_piece_of_power_law_is_within_the_documented_error(alpha, error):
    factor = power_law_factor(alpha, 96, 8 * 96)
    for method in METHODS:
        e = expected_fluctuation(alpha, 96, method, [8, 20, 48], periodic=False)
        assert_allclose(e.values, dense(factor, method, e.scales), rtol=error, err_msg=method)


@pytest.mark.parametrize(("method", "zeros"), [("dfa-2", 3), ("cdma", 2), ("sgdma-4", 6)])
def test_small_scales_keep_their_digits_at_full_size(method, zeros):
    """Against a sum of positive terms over the harmonics, in which nothing can cancel."""
    length, n = 2**20, 7
    rows = np.eye(n) - projection(n, parse_method(method).order)
    rows = rows if method.startswith("dfa") else rows[[n // 2]]
    for _ in range(zeros):  # divide each filter by its zeros at f = 0
        rows = np.cumsum(rows, axis=1)[:, :-1]
    difference = 4 * np.sin(np.pi * np.fft.rfftfreq(length)) ** 2
    gain = np.mean(abs(np.fft.rfft(rows, length)) ** 2, axis=0) * difference ** (zeros - 1)
    gain[1:-1] *= 2
    for alpha in (0.1, 2.2, 3.5):
        e = expected_fluctuation(alpha, length, method, [n])
        assert_allclose(e.values**2, normalized_spectrum(alpha, length, length) @ gain, rtol=1e-8)


def assert_is_mean_of(signals, **model):
    for method in METHODS:
        e = expected_fluctuation(
            length=signals.shape[1], method=method, scales=[8, 21, 64], **model
        )
        f = alphaloc.fluctuation(signals, method, [8, 21, 64], threads=1)
        standard_error = np.std(f.values**2, axis=0) / np.sqrt(len(signals))
        assert np.array_equal(e.scales, f.scales)
        assert np.all(abs(np.mean(f.values**2, axis=0) - e.values**2) < 4.5 * standard_error), (
            method
        )


@pytest.mark.parametrize(("alpha", "periodic"), [(0.2, True), (1.5, True), (0.8, False)])
def test_is_the_mean_over_generated_signals(alpha, periodic):
    signals = [alphaloc.generate(alpha, 128, 1, index=i, periodic=periodic) for i in range(2000)]
    assert_is_mean_of(np.array(signals), alpha=alpha, periodic=periodic)


def test_is_the_mean_over_fgn():
    white = np.random.default_rng(1).standard_normal((2000, 128))
    assert_is_mean_of(white @ fgn_factor(0.9, 128).T, alpha=0.9, model="fgn")


@pytest.mark.parametrize("width", [3, 200, 50_000])
def test_smooth_sums_match_plain_sums(width):
    table = np.random.default_rng(1).random((2, 100_003))

    def f(k):
        return np.exp(-abs(k - 40_001) / width) + np.exp((5 - k) / width)

    k, w = SmoothSums(table).rule(5, 40_001, 100_003)
    assert len(k) < 3000
    assert_allclose(w @ f(k), table[:, 5:] @ f(np.arange(5, 100_003)), rtol=1e-12)


@pytest.mark.parametrize("length", [2, 3, 5])
@pytest.mark.parametrize("method", ["dma", "cdma", "wdma-1", "wdma-4", "wcdma"])
def test_shortest_signals(method, length):
    scales = range(parse_method(method).min_scale, length + 1)
    e = expected_fluctuation(0.7, length, method, scales)
    expected = dense(power_law_factor(0.7, length, length), method, scales)
    assert_allclose(e.values, expected, rtol=1e-8, atol=1e-7)


def test_default_scales_and_name_are_those_of_fluctuation():
    e = alphaloc.expected_fluctuation(alpha=0.8, length=500, method="SGDMA-2")
    f = alphaloc.fluctuation(alphaloc.generate(0.8, 500, 1), "SGDMA-2")
    assert (e.method, e.scales.tolist()) == (f.method, f.scales.tolist())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"alpha": float("nan")}, "finite number"),
        ({"alpha": 5.5}, "from 0 to 5"),
        ({"alpha": 1, "model": "fgn"}, "0 < alpha < 1"),
        ({"alpha": 2, "model": "fgn"}, "0 < alpha < 1"),
        ({"model": "arfima"}, "Choose 'power-law' or 'fgn'"),
        ({"length": 10.5}, "whole number"),
        ({"method": np.std}, "Unknown method"),
        ({"scales": [2]}, "too small for dfa-1"),
        ({"scales": [101]}, "longer than the series"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(ValueError, match=message):
        expected_fluctuation(**{"alpha": 0.5, "length": 100} | arguments)


def test_needs_only_numpy_and_scipy():
    code = (
        "import sys, alphaloc.theory; assert not {'numba', 'h5py', 'matplotlib'} & {*sys.modules}"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("order", [0, 1, 2, 5])
def test_the_gain_of_dfa_keeps_its_digits_at_the_lowest_frequencies(order):
    """Otherwise the predicted scatter, and so its picture, depends on the processor."""
    # In a box of order + 2 samples, the residual is one difference of order + 1.
    n, f = order + 2, 0.5 * 2 ** -(np.arange(1, 800) / 32)
    exact = (2 * np.sin(np.pi * f)) ** (2 * n - 2) / (n * math.comb(2 * n - 2, n - 1))
    gain = profile_gain(parse_method(f"dfa-{order}"), np.array([n]), f)
    assert_allclose(gain[0], exact, rtol=1e-11)


@pytest.mark.parametrize(("method", "alpha0"), [("dma", 1), ("dfa-0", 1), ("dfa-1", 1.5)])
def test_the_last_digit_of_a_frequency_hardly_moves_the_expected_square(method, alpha0):
    n, f = np.array([4, 50, 10_000]), 0.5 * 2 ** -(np.arange(1, 800) / 32)
    squares = [
        profile_gain(parse_method(method), n, each) @ f ** (-2.0 * alpha0)
        for each in (f, np.nextafter(f, 1))
    ]
    assert_allclose(*squares, rtol=1e-11)
