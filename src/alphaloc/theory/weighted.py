"""E[F^2] of the exponentially weighted moving averages, with their start-up transients.

With L the map from u to the residuals, E[F^2] = mean(L gamma L') - 2 mean(L1 Lq). Both terms are
sums of gamma or q with weights that geometric series give in closed form.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from alphaloc.arrays import Floats, Integers
from alphaloc.theory.noise import Noise
from alphaloc.theory.sums import SmoothSums


@dataclass(frozen=True)
class _Decay:
    """The recursion C_T = lambda C_(T-1) + x_T from C_0 = 0, with lambda = exp(-rate)."""

    rate: float

    def power(self, k: Floats) -> Floats:
        # The cap keeps clear of subnormal numbers, which are slow.
        return np.exp(-np.minimum(self.rate * k, 100))

    def series(self, count: Floats, step: int) -> Floats:
        """sum_{t < count} lambda^(step t)."""
        return np.expm1(-step * self.rate * count) / math.expm1(-step * self.rate)

    def squares(self, k: Floats, last: int) -> Floats:
        """The weight of Cov(x_t, x_(t+k)) in sum_{T <= last} Var(C_T), for one sign of k."""
        count = np.maximum(last - k, 0)
        settled = count - math.exp(-2 * self.rate) * self.series(count, 2)
        return self.power(k) * settled / -math.expm1(-2 * self.rate)

    def with_constant(self, t: Floats, last: int) -> Floats:
        """The weight of x_t in sum_{T <= last} C_T D_T, where D is C for x = 1."""
        count = np.maximum(last - t + 1, 0)
        weight = self.series(count, 1) - self.power(t) * self.series(count, 2)
        return weight / -math.expm1(-self.rate)


def wdma(noise: Noise, scales: Integers, order: int) -> Floats:
    """The residual is 0 up to i = l, then C(i) = lambda C(i - l) + sum_{j<l} b_j u(i - j).

    Here l is the order, lambda = n / (n + l) and b_j = 1 - (j + 1) / (n + l). The samples
    i = l T + r, counted from 0, form one first-order recursion in T for each remainder r.
    """
    length = noise.length
    if order >= length:
        return np.zeros(len(scales))
    gamma = _strided(noise.gamma, order)
    gamma[:, 0] /= 2  # lag 0 has no mirror image
    gamma_sums = SmoothSums(gamma)
    q_sums = None if noise.periodic else SmoothSums(_strided(noise.mean_share(), order))

    def total(n: int) -> float:
        decay = _Decay(math.log1p(order / n))
        b = 1 - np.arange(1, order + 1) / (n + order)
        # The sum over i = n..N is that over the first N samples less that over the first n - 1.
        # In each, some remainders run one step further than the others.
        runs = []
        for sign, samples in ((1, length), (-1, n - 1)):
            last, extra = divmod(samples, order)
            further = np.arange(order) < extra
            runs += [(last, sign * further), (last - 1, sign * ~further)]
        runs = [(last, signs) for last, signs in runs if signs.any()]
        kink, end = (n - 1) // order, gamma.shape[1]

        k, w = gamma_sums.rule(0, kink, end)
        w = 2 * np.correlate(b, b, "full") @ w
        result = sum(signs.sum() * w @ decay.squares(k, last) for last, signs in runs)
        if q_sums:
            t, w = q_sums.rule(1, max(kink, 1), end)
            for last, signs in runs:
                result -= (
                    2 * b.sum() * np.convolve(signs, b[::-1]) @ w @ decay.with_constant(t, last)
                )
        return float(result)

    return np.array([total(n) for n in scales.tolist()]) / (length - scales + 1)


def _strided(x: Floats, order: int) -> Floats:
    """table[j, T] = x(|l T + j|) for |j| < l, and 0 past the end of x."""
    padded = np.concatenate([x[order - 1 : 0 : -1], x, np.zeros(order - 1)])
    return sliding_window_view(padded, 2 * order - 1)[::order].T.copy()


def wcdma(noise: Noise, scales: Integers, order: int) -> Floats:
    """C(i) = (A(i) - B(i)) / 2 for the samples i = first..last, counted from 0, where

    A(i) = sum_{0<j<=i} lambda^(i-j+1) u(j) and B(i) = sum_{i<j<N} lambda^(j-i) u(j).
    """
    length = noise.length
    gamma_sums = SmoothSums(np.concatenate([noise.gamma[:1] / 2, noise.gamma[1:]]))
    q_sums = None if noise.periodic else SmoothSums(noise.mean_share())

    def total(n: int) -> float:
        first, last = (n - 1) // 2, length - 1 - n // 2
        k, w = gamma_sums.rule(0, first, last, length)
        result = w @ _centred_lag_weights(k, n, first, last, length - 1)
        if q_sums:
            j, w = q_sums.rule(1, max(first, 1), max(last, 1), length)
            result -= 2 * w @ _centred_mean_weights(j, n, first, last, length - 1)
        return float(result)

    return np.array([total(n) for n in scales.tolist()]) / (length - scales + 1)


def _centred_lag_weights(k: Floats, n: int, first: int, last: int, end: int) -> Floats:
    """The weight of gamma(k) in sum_i (A^2 + B^2 - 2 A B) / 4, that of lag 0 doubled.

    A has i terms and B has end - i. Of their products, k - (k - i)+ - (k - end + i)+ have lag k.
    """
    decay, lam = _Decay(math.log1p(1 / n)), n / (n + 1)
    squares, pairs = np.zeros_like(k), (last - first + 1) * k
    for fewest, most in ((first, last), (end - last, end - first)):
        squares += decay.squares(k, most) - decay.squares(k, fewest - 1)
        pairs -= _triangle(k - fewest) - _triangle(k - most - 1)
    return (lam**2 * squares - lam * decay.power(k) * pairs) / 2


def _triangle(x: Floats) -> Floats:
    """1 + 2 + ... + x, or 0 for negative x."""
    return np.maximum(x, 0) * (x + 1) / 2


def _centred_mean_weights(j: Floats, n: int, first: int, last: int, end: int) -> Floats:
    """The weight of q(j) in sum_i L1 Lq, where L1(i) = n (lambda^(end - i) - lambda^i) / 2."""
    decay = _Decay(math.log1p(1 / n))
    low, high = np.maximum(j, first), np.minimum(j - 1, last)
    in_a, in_b = np.maximum(last - low + 1, 0), np.maximum(high - first + 1, 0)  # how many i
    a = in_a * decay.power(end - j + 1) - decay.power(2 * low - j + 1) * decay.series(in_a, 2)
    b = decay.power(end + j - 2 * high) * decay.series(in_b, 2) - in_b * decay.power(j)
    return n * (a - b) / 4
