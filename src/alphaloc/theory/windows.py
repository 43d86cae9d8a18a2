"""E[F^2] of the methods whose trend is a least-squares polynomial in a sliding window."""

from functools import cache
from math import comb

import numpy as np
from numpy.polynomial.polynomial import polyval, polyvander

from alphaloc.arrays import Floats, Integers
from alphaloc.theory.noise import Noise
from alphaloc.theory.sums import SmoothSums


def dma(noise: Noise, scales: Integers, order: int) -> Floats:
    """The point of interest is the window's last."""
    return _mean_squares(noise, scales, scales - 1, order)


def cdma(noise: Noise, scales: Integers, order: int) -> Floats:
    """It is the window's centre, or for even n the sample before. Order 2 or 4 gives SGDMA."""
    return _mean_squares(noise, scales, (scales - 1) // 2, order)


def _mean_squares(noise: Noise, scales: Integers, points: Integers, order: int) -> Floats:
    """Var(y_c - sum h_i y_i) = sum h_i h_j G(i - j) - 2 sum h_i G(i - c), less the mean's part."""
    sums = cache(lambda degree: SmoothSums(noise.profile_covariance(degree), 2 * order + 1))
    twice_summed_q = cache(lambda: np.cumsum(np.cumsum(np.concatenate([[0], noise.mean_share()]))))
    result = np.empty(len(scales))
    for index, (n, c) in enumerate(zip(scales.tolist(), points.tolist(), strict=True)):
        centred = 2 * c == n - 1
        g = sums(order + centred)  # by symmetry, a centred window cancels one more degree
        h = _filter(n, order)
        k, w = g.rule(0, n)
        result[index] = 2 * w @ _autocorrelation(h, n, k)
        for side in (c, n - 1 - c):
            k, w = g.rule(0, side + 1)
            result[index] -= 2 * w @ polyval(k, h)
        if not (centred or noise.periodic):
            result[index] -= _mean_term(twice_summed_q(), n, c)
    return result


def _filter(n: int, order: int) -> Floats:
    """The coefficients of h(t), the weight of the sample t from the centre in the fit at t = 0."""
    powers = np.arange(order + 1)
    unit = float(n) ** -powers
    normal = _power_sums(np.array([float(n)]), order)[0] * np.outer(unit, unit)
    return np.linalg.solve(normal, powers == 0) * unit


def _autocorrelation(h: Floats, n: int, k: Floats) -> Floats:
    """sum_t h(t - k/2) h(t + k/2) over the n - k centred points t, for an even polynomial h."""
    size = len(h)
    shift = [
        [comb(a + b, a) * h[a + b] if a + b < size else 0 for a in range(size)] for b in range(size)
    ]
    taylor = polyvander(k / 2, size - 1) @ np.array(shift)  # h(t + k/2) in powers of t
    mirrored = taylor * (-1) ** np.arange(size)
    return np.einsum("ka,kab,kb->k", mirrored, _power_sums(n - k, size - 1), taylor)


def _power_sums(m: Floats, order: int) -> Floats:
    """S[., a, b] = sum t^(a + b) over m points t, one apart and centred on 0. m may be real."""
    powers = np.arange(order + 1)
    sums = m[:, None] * polyvander(m, 2 * order) @ _power_sum_coefficients(2 * order)
    return sums[:, np.add.outer(powers, powers)]


@cache
def _power_sum_coefficients(degree: int) -> Floats:
    """Solves m^(p+1) = sum_{j even} C(p+1, j) 2^j S_j for even p. Odd powers sum to zero."""
    even = range(0, degree + 1, 2)
    coefficients = np.zeros((degree + 1, degree + 1))
    coefficients[::2, ::2] = np.linalg.inv([[comb(p + 1, j) * 2**j for p in even] for j in even])
    return coefficients


def _mean_term(twice_summed_q: Floats, n: int, c: int) -> float:
    """2 mean(L1 Lq), where L takes u to the residuals. L1 is c - (n - 1)/2 in every window."""
    windows = len(twice_summed_q) - n
    mean_profile = (twice_summed_q[windows:] - twice_summed_q[:n]) / windows  # at each place
    return float((2 * c - n + 1) * (mean_profile[c] - mean_profile.mean()))
