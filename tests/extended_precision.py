"""F(n) with rounding errors far below the kernels', for the tests and the benchmark.

Floats are fractions with a power of two below the line, so the profile is held exactly in Python
integers. Polynomial fits stay in integers. The paper's moving averages, which need a full pass a
scale, run in double-double arithmetic (32 digits).
"""

from fractions import Fraction
from functools import cached_property
from math import comb

import numpy as np
from numba import njit


class Reference:
    def __init__(self, u):
        ratios = [value.as_integer_ratio() for value in np.asarray(u, dtype=float).tolist()]
        common = max(below for _, below in ratios)
        steps = np.array([above * (common // below) for above, below in ratios], dtype=object)
        self.length = len(steps)
        self.y = np.cumsum(steps * self.length - steps.sum())  # the profile, times `unit`
        self.unit = common * self.length
        self._moments = []

    def fluctuation(self, method, scales):
        family, _, order = method.partition("-")
        scales = np.asarray(scales, dtype=np.int64)
        if family in ("dfa", "sgdma"):
            mean_square = self._dfa if family == "dfa" else self._sgdma
            return np.sqrt([float(mean_square(int(n), int(order)) / self.unit**2) for n in scales])
        if family == "wdma":
            energy = _wdma(*self._pairs, scales, int(order))
        elif family == "wcdma":
            parts = np.array_split(scales, -(-len(scales) // 32))
            energy = np.concatenate([_wcdma(*self._pairs, part) for part in parts])
        else:
            behind = scales - 1 if family == "dma" else (scales - 1) // 2
            energy = _windows(*self._pairs, *self._pair_sums, scales, behind)
        return np.sqrt(energy / (self.length - scales + 1))

    def _dfa(self, n, order):
        starts = np.arange(0, self.length - n + 1, n)
        energy = Fraction(self._squares[starts[-1] + n])
        for _, norm, inner in self._projections(starts, n, order):
            energy -= Fraction(np.dot(inner, inner), norm)
        return energy / (len(starts) * n)

    def _sgdma(self, n, order):
        starts = np.arange(self.length - n + 1)
        trend, below = 0, 1
        for at_centre, norm, inner in self._projections(starts, n, order, every=2):
            trend, below = trend * norm + inner * (at_centre * below), below * norm
        residual = self.y[starts + n // 2] * below - trend
        return Fraction(np.dot(residual, residual), below**2 * len(starts))

    def _projections(self, starts, n, order, every=1):
        """(p(centre), <p, p>, <y, p> of each box) for orthogonal p in t = 2 (i - centre)."""
        while len(self._moments) <= order:
            doubled = 2 * np.arange(self.length).astype(object)
            self._moments.append(_prefix(self.y * doubled ** len(self._moments)))
        raw = [sums[starts + n] - sums[starts] for sums in self._moments[: order + 1]]
        shift = -(2 * starts + n - 1).astype(object)
        central = {
            k: sum(comb(k, j) * raw[j] * shift ** (k - j) for j in range(k)) + raw[k]
            for k in range(0, order + 1, every)
        }
        for k in range(0, order + 1, every):
            terms, norm = _chebyshev(n)[k]
            yield terms.get(0, 0), norm, sum(central[j] * c for j, c in terms.items())

    @cached_property
    def _squares(self):
        return _prefix(self.y * self.y)

    @cached_property
    def _pairs(self):
        return _as_pairs(self.y, self.unit)

    @cached_property
    def _pair_sums(self):
        return _as_pairs(_prefix(self.y), self.unit)


def _chebyshev(n):
    """Discrete Chebyshev polynomials as {power of t: coefficient}, with their squared norms."""
    m = n * n
    p1, p2 = n * (m - 1), n * (m - 1) * (m - 4)
    return [
        ({0: 1}, n),
        ({1: 1}, p1 // 3),
        ({2: 3, 0: 1 - m}, 4 * p2 // 5),
        ({3: 5, 1: 7 - 3 * m}, 4 * p2 * (m - 9) // 7),
        (
            {4: 35, 2: 130 - 30 * m, 0: 3 * (m - 1) * (m - 9)},
            64 * p2 * (m - 9) * (m - 16) // 9,
        ),
    ]


def _prefix(values):
    return np.concatenate([np.array([0], dtype=object), np.cumsum(values)])


def _as_pairs(integers, unit):
    high = (integers / unit).astype(float)
    ratios = map(float.as_integer_ratio, high.tolist())
    low = [(i * b - a * unit) / (b * unit) for i, (a, b) in zip(integers, ratios, strict=True)]
    return high, np.array(low)


_inlined = njit(inline="always", error_model="numpy")
_compiled = njit(error_model="numpy")


@_inlined
def _add(a, b):
    total = a[0] + b[0]
    part = total - a[0]
    error = (a[0] - (total - part)) + (b[0] - part) + (a[1] + b[1])
    high = total + error
    return high, error - (high - total)


@_inlined
def _sub(a, b):
    return _add(a, (-b[0], -b[1]))


@_inlined
def _halves(x):
    scaled = 134217729.0 * x
    high = scaled - (scaled - x)
    return high, x - high


@_inlined
def _mul(a, b):
    product = a[0] * b[0]
    (a1, a2), (b1, b2) = _halves(a[0]), _halves(b[0])
    error = ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2
    return product, error + (a[0] * b[1] + a[1] * b[0])


@_compiled
def _ratio(above, below):
    high = above / below
    return high, _sub((above * 1.0, 0.0), _mul((high, 0.0), (below * 1.0, 0.0)))[0] / below


@_compiled
def _windows(y, y_low, sums, sums_low, scales, behind):
    energy, squares = np.zeros(scales.size), np.empty(y.size)
    for k, n in enumerate(scales):
        count = y.size - n + 1
        here, here_low, end, end_low = y[behind[k] :], y_low[behind[k] :], sums[n:], sums_low[n:]
        for i in range(count):
            window = _sub((end[i], end_low[i]), (sums[i], sums_low[i]))
            squares[i] = _sub(_mul((here[i], here_low[i]), (n * 1.0, 0.0)), window)[0] ** 2
        energy[k] = squares[:count].sum() / n**2
    return energy


@_compiled
def _shares(scales, order):
    """1 - lambda."""
    high, low = np.empty(scales.size), np.empty(scales.size)
    for k, n in enumerate(scales):
        high[k], low[k] = _ratio(order, n + order)
    return high, low


@_compiled
def _advance(trend, trend_low, target, share, share_low):
    """trend = (1 - lambda) target + lambda trend, for every scale."""
    for k in range(trend.size):
        old = (trend[k], trend_low[k])
        trend[k], trend_low[k] = _add(old, _mul((share[k], share_low[k]), _sub(target, old)))


@_compiled
def _wdma(y, y_low, scales, order):
    share, share_low = _shares(scales, order)
    trend, trend_low = np.empty((order, scales.size)), np.empty((order, scales.size))
    for i in range(order):
        trend[i], trend_low[i] = y[i], y_low[i]
    energy = np.zeros(scales.size)
    for i in range(order, y.size):
        total = (0.0, 0.0)
        for back in range(order):
            total = _add(total, (y[i - back], y_low[i - back]))
        high, low, here = trend[i % order], trend_low[i % order], (y[i], y_low[i])
        _advance(high, low, _mul(total, _ratio(1, order)), share, share_low)
        for k in range(scales.size):
            energy[k] += ((here[0] - high[k]) + (here[1] - low[k])) ** 2 * (i + 1 >= scales[k])
    return energy


@_compiled
def _wcdma(y, y_low, scales):
    share, share_low = _shares(scales, 1)
    right, right_low = np.empty((y.size, scales.size)), np.empty((y.size, scales.size))
    high, low = np.full(scales.size, y[-1]), np.full(scales.size, y_low[-1])
    for i in range(y.size - 1, -1, -1):
        _advance(high, low, (y[i], y_low[i]), share, share_low)
        for k in range(scales.size):
            right[i, k], right_low[i, k] = high[k], low[k]
    high[:], low[:] = y[0], y_low[0]
    energy = np.zeros(scales.size)
    for i in range(y.size):
        _advance(high, low, (y[i], y_low[i]), share, share_low)
        twice = (2 * y[i], 2 * y_low[i])
        for k in range(scales.size):
            both = _add((high[k], low[k]), (right[i, k], right_low[i, k]))
            inside = ((scales[k] - 1) // 2 <= i) & (i < y.size - scales[k] // 2)
            energy[k] += _sub(twice, both)[0] ** 2 / 4 * inside
    return energy
