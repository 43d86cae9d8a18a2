"""The paper's equations, transcribed literally and slowly. Indices run from 1, as printed.

`u` is one signal, or has one signal a column.
"""

import numpy as np
from numpy.polynomial.legendre import legfit, legval


def profile(u):
    u = np.asarray(u, dtype=np.float64)
    return np.insert(np.cumsum(u - u.mean(axis=0), axis=0), 0, np.nan, axis=0)


def dfa(u, n, order, starts=None):
    y, x = profile(u), np.linspace(-1, 1, n)
    if starts is None:
        starts = range(1, len(u) - n + 2, n)
    boxes = [y[start : start + n] for start in starts]
    trends = [legval(x, legfit(x, box, order)).T for box in boxes]
    return rms(np.concatenate(boxes) - np.concatenate(trends))


def dma(u, n):
    y = profile(u)
    return rms([y[i] - sum(y[i - k] for k in range(n)) / n for i in range(n, len(u) + 1)])


def cdma(u, n):
    y, window = profile(u), range(-((n + 1) // 2) + 1, n // 2 + 1)
    return rms([y[i] - sum(y[i + k] for k in window) / n for i in centred_range(len(u), n)])


def wdma(u, n, order):
    y, lam = profile(u), n / (n + order)
    trend = y.copy()
    for i in range(order + 1, len(u) + 1):
        trend[i] = (1 - lam) / order * sum(y[i - k] for k in range(order)) + lam * trend[i - order]
    return rms([y[i] - trend[i] for i in range(n, len(u) + 1)])


def wcdma(u, n):
    y, lam = profile(u), n / (n + 1)
    left, right = y.copy(), y.copy()
    for i in range(2, len(u) + 1):
        left[i] = (1 - lam) * y[i] + lam * left[i - 1]
    for i in range(len(u) - 1, 0, -1):
        right[i] = (1 - lam) * y[i] + lam * right[i + 1]
    return rms([y[i] - (left[i] + right[i]) / 2 for i in centred_range(len(u), n)])


def centred_range(length, n):
    return range((n + 1) // 2, length - n // 2 + 1)


def rms(residuals):
    return np.sqrt(np.mean(np.square(residuals), axis=0))


def fluctuation(u, method, scales):
    family, _, order = method.partition("-")
    equation = {"dfa": dfa, "dma": dma, "cdma": cdma, "wdma": wdma, "wcdma": wcdma}[family]
    return np.array([equation(u, int(n), *map(int, order and [order])) for n in scales])
