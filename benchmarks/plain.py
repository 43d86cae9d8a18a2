"""A good plain version of each method: one vectorized NumPy or SciPy pass per scale."""

import numpy as np
from scipy.signal import lfilter

from alphaloc.arrays import Floats, Integers
from alphaloc.methods import parse_method


def fluctuation(u: Floats, method: str, scales: Integers) -> Floats:
    spec = parse_method(method)
    y = np.cumsum(u - u.mean())
    sums = np.concatenate([[0.0], np.cumsum(y)])
    recent_mean = np.convolve(y, np.ones(spec.order) / spec.order, "valid") if spec.order else y
    residual = {
        "dfa": lambda n: _box_residual(y, n, spec.order),
        "dma": lambda n: _window_residual(y, sums, n, n - 1),
        "cdma": lambda n: _window_residual(y, sums, n, (n - 1) // 2),
        "wdma": lambda n: _weighted_residual(y, recent_mean, n, spec.order),
        "wcdma": lambda n: _two_sided_residual(y, n),
    }[spec.family]
    return np.array([np.sqrt(r @ r / r.size) for r in map(residual, scales)])


def _box_residual(y: Floats, n: int, order: int) -> Floats:
    boxes = y[: y.size // n * n].reshape(-1, n)
    if order == 0:
        return (boxes - boxes.mean(axis=1, keepdims=True)).ravel()
    basis = np.linalg.qr(np.vander(np.linspace(-1, 1, n), order + 1))[0]
    fit = boxes @ basis @ basis.T
    fit -= boxes
    return fit.ravel()


def _window_residual(y: Floats, sums: Floats, n: int, behind: int) -> Floats:
    trend = sums[n:] - sums[:-n]
    trend /= n
    trend -= y[behind : behind + trend.size]
    return trend


def _weighted_residual(y: Floats, recent_mean: Floats, n: int, order: int) -> Floats:
    lam = n / (n + order)
    feedback = np.r_[1.0, np.zeros(order - 1), -lam]
    trend = lfilter([1 - lam], feedback, recent_mean[1:], zi=lam * y[:order])[0]
    trend -= y[order:]
    # The residual is zero up to i = l.
    return trend[n - 1 - order :] if n > order else np.r_[np.zeros(order + 1 - n), trend]


def _two_sided_residual(y: Floats, n: int) -> Floats:
    lam = n / (n + 1)
    trend = lfilter([1 - lam], [1, -lam], y, zi=[lam * y[0]])[0]
    trend += lfilter([1 - lam], [1, -lam], y[::-1], zi=[lam * y[-1]])[0][::-1]
    trend /= 2
    trend -= y
    return trend[(n - 1) // 2 : y.size - n // 2]
