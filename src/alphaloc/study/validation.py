"""Trials of `estimate`, and of other packages, on signals whose exponent is known.

The signals share no code and no random stream with those of the calibration.
"""

import math
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from alphaloc.arrays import Floats, Integers
from alphaloc.estimation import Estimate, estimate
from alphaloc.signals import generate, random_stream

Row = dict[str, Any]


def power_law(alpha: float, length: int, seed: int, index: int) -> Floats:
    return generate(alpha, length, seed, index=index, periodic=False)


def fgn(alpha: float, length: int, seed: int, index: int) -> Floats:
    """Exact, by Davies and Harte's circulant embedding. Above 1, fractional Brownian motion."""
    if alpha == 1 or not 0 < alpha < 2:
        raise ValueError(f"There is no fGn or fBm with alpha0 = {alpha}. Use 0 to 2, except 1.")
    gamma = np.diff(np.abs(np.arange(-1.0, length + 2)) ** (2 * (alpha % 1)), 2) / 2
    eigenvalues = np.fft.hfft(gamma)[: length + 1]
    white = random_stream(seed, alpha, index, 1).standard_normal(2 * length)
    noise = np.fft.irfft(np.fft.rfft(white) * np.sqrt(np.maximum(eigenvalues, 0)))[:length]
    return noise if alpha < 1 else np.cumsum(noise)


def heavy_tailed(alpha: float, length: int, seed: int, index: int) -> Floats:
    """The spectrum of `power_law`, driven by Student's t with 3 degrees of freedom."""
    spectrum = np.fft.rfft(random_stream(seed, alpha, index, 2).standard_t(3, 8 * length))
    spectrum[1:] *= np.arange(1.0, len(spectrum)) ** (0.5 - alpha)
    return np.fft.irfft(spectrum)[:length]


SIGNALS = {"power-law": power_law, "fgn": fgn, "heavy-tailed": heavy_tailed}


def trials(case: dict[str, Any], length: int, seed: int, peers: list[str]) -> Iterator[Row]:
    """One row for each alpha0, method and estimator of a case in the config."""
    for alpha0 in case["alpha0"]:
        results: dict[str, list[Estimate]] = {method: [] for method in case["methods"]}
        others: dict[str, list[float]] = {peer: [] for peer in peers}
        for index in range(case["trials"]):
            u = SIGNALS[case["signal"]](alpha0, length, seed, index)
            for method, own in results.items():
                own.append(estimate(u, method, case["fit_range"], case["model"], progress=False))
            for peer, values in others.items():
                values.append(_quietly(PEERS[peer], u, own[-1].scales))

        cell = {"length": length, "alpha0": alpha0}
        for method, own in results.items():
            yield cell | {"method": method, "estimator": "corrected"} | _corrected(own, alpha0)
            slopes = [result.alpha for result in own]
            yield cell | {"method": method, "estimator": "slope"} | accuracy(slopes, alpha0)
        for peer, values in others.items():
            yield cell | {"method": "dfa-1", "estimator": peer} | accuracy(values, alpha0)


def accuracy(estimates: list[float], alpha0: float) -> Row:
    """Bias and root-mean-square error, each with its standard error."""
    error, root_count = np.array(estimates) - alpha0, math.sqrt(len(estimates))
    rmse = math.sqrt(np.mean(error**2))
    return {
        "trials": len(error),
        "bias": float(error.mean()),
        "bias_se": float(error.std() / root_count),
        "rmse": rmse,
        "rmse_se": float(np.std(error**2) / (2 * rmse * root_count)),
    }


def _corrected(results: list[Estimate], alpha0: float) -> Row:
    low, high = np.array([result.interval for result in results]).T
    coverage = float(np.mean((low <= alpha0) & (alpha0 <= high)))
    return accuracy([result.alpha_corrected for result in results], alpha0) | {
        "coverage": coverage,
        "coverage_se": math.sqrt(coverage * (1 - coverage) / len(results)),
        "misfit_warnings": float(np.mean([result.crossover is not None for result in results])),
        "any_warning": float(np.mean([bool(result.warnings) for result in results])),
    }


def _quietly(peer: Callable[[Floats, Integers], float], u: Floats, scales: Integers) -> float:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return float(peer(u, scales))


def _antropy(u: Floats, _: Integers) -> float:
    import antropy

    return antropy.detrended_fluctuation(u)


def _nolds(u: Floats, _: Integers) -> float:
    import nolds

    np.random.seed(0)  # noqa: NPY002, since its RANSAC fit draws from the global stream
    return nolds.dfa(u)


def _mfdfa(u: Floats, scales: Integers) -> float:
    """It has no default scales and no fit, so it gets ours."""
    from MFDFA import MFDFA

    n, f = MFDFA(u, scales, order=1, q=2)
    return float(np.polyfit(np.log(n), np.log(f[:, 0]), 1)[0])


PEERS = {"antropy": _antropy, "nolds": _nolds, "MFDFA": _mfdfa}
