"""Trials of `estimate`, of local Whittle and of other packages, on noise of known exponent."""

import math
import warnings
from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar

from alphaloc.arrays import Floats, Integers
from alphaloc.estimation import Estimate, estimate
from alphaloc.study.validation_signals import SIGNALS, exists

Row = dict[str, Any]
WHITTLE = "local Whittle"


def trials(case: dict[str, Any], length: int, seed: int, peers: list[str]) -> Iterator[Row]:
    """One row for each signal, alpha0, method and estimator of a case in the config."""
    for signal, alpha0 in product(case["signal"], case["alpha0"]):
        if len(case["signal"]) > 1 and not exists(signal, alpha0):
            continue
        results: dict[str, list[Estimate]] = {method: [] for method in case["methods"]}
        others: dict[str, list[float]] = {name: [] for name in [WHITTLE, *peers]}
        for index in range(case["trials"]):
            u = SIGNALS[signal](alpha0, length, seed, index)
            for method, own in results.items():
                own.append(estimate(u, method, case["fit_range"], case["model"], progress=False))
            others[WHITTLE].append(
                local_whittle(np.diff(u)) + 1 if alpha0 > 1 else local_whittle(u)
            )
            for peer in peers:
                others[peer].append(_quietly(PEERS[peer], u, own[-1].scales))

        cell = {"signal": signal, "model": case["model"], "length": length, "alpha0": alpha0}
        for method, own in results.items():
            yield cell | {"method": method, "estimator": "corrected"} | _corrected(own, alpha0)
            yield cell | {"method": method, "estimator": "slope"} | _slope(own, alpha0)
        for name, values in others.items():
            method = case["methods"][0] if name == WHITTLE else "dfa-1"
            yield cell | {"method": method, "estimator": name} | accuracy(values, alpha0)


def local_whittle(u: Floats) -> float:
    """From the lowest N^0.65 frequencies, as alpha = d + 1/2."""
    count = int(len(u) ** 0.65)
    power = np.abs(np.fft.rfft(u)[1 : count + 1]) ** 2
    x = np.log(np.arange(1, count + 1))
    x -= x.mean()
    return float(
        minimize_scalar(lambda d: np.log(power @ np.exp(2 * d * x)), bounds=(-1, 2)).x + 0.5
    )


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


def _slope(results: list[Estimate], alpha0: float) -> Row:
    """`alpha_interval` is meant to hold the mean of the slope, which is biased, and not alpha0."""
    slopes = np.array([result.alpha for result in results])
    low, high = np.array([result.alpha_interval for result in results]).T
    return accuracy(slopes.tolist(), alpha0) | {
        "holds_mean": float(np.mean((low <= slopes.mean()) & (slopes.mean() <= high))),
        "width_over_spread": float(
            np.sqrt(np.mean((high - low) ** 2)) / (3.92 * slopes.std(ddof=1))
        ),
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
