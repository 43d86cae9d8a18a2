"""E[F^2] of DFA."""

import numpy as np
from scipy.linalg import eigh_tridiagonal, toeplitz

from alphaloc.arrays import Floats, Integers
from alphaloc.theory.noise import Noise
from alphaloc.theory.sums import SmoothSums


def dfa(noise: Noise, scales: Integers, order: int) -> Floats:
    """E[F^2] = -(1/n) sum_j p_j' G p_j over the orthonormal polynomials p_0..p_order of a box.

    The autocorrelation of p_j falls by (2j + 1) B_j(k) / n from lag k to k + 1. Summing by parts,
    E[F^2] = -(1/n^2) sum_{k<n} H(k) sum_j (2j + 1) B_j(k), with H(k) = sum_{|i|<=k} G(i).
    """
    g = noise.profile_covariance(order)
    sums = SmoothSums(2 * np.cumsum(g), max(2 * order, 1))
    result = np.empty(len(scales))
    for index, n in enumerate(scales.tolist()):
        if 4 * n < order**2:  # the recurrence for B_j magnifies rounding by exp(order^2 / n)
            result[index] = _small_box(g[:n], order)
        else:
            k, h = sums.rule(0, n)
            result[index] = -(h @ _lag_weights(k, n, order)) / n**2
    if order == 0 and not noise.periodic:  # higher orders fit away the line that the mean adds
        q = noise.mean_share()
        result -= [_mean_term(q, n) for n in scales.tolist()]
    return result


def _lag_weights(k: Floats, n: int, order: int) -> Floats:
    """sum_j (2j + 1) B_j(k). With c_j = j (n^2 - j^2) and B_0 = 1, the polynomials B_j obey

    c_(j+1) (B_(j+1) - B_j) = c_j (B_j - B_(j-1)) - 2 (2j + 1) k (k + 1) B_j.
    """
    b, total = np.ones_like(k), np.ones_like(k)
    for j in range(1, order + 1):
        b = b - 2 * k * (k + 1) * total / (j * (n**2 - j**2))
        total = total + (2 * j + 1) * b
    return total


def _small_box(g: Floats, order: int) -> float:
    """(1/n) sum_{j>order} p_j' G p_j. The p_j are the rows of the Jacobi matrix's eigenvectors."""
    n = len(g)
    j = np.arange(1.0, n)
    _, p = eigh_tridiagonal(np.zeros(n), j * np.sqrt((n**2 - j**2) / (4 * j**2 - 1)))
    p = (p * np.sign(p[0]))[order + 1 :]
    return float(np.sum(p @ toeplitz(g) * p) / n)


def _mean_term(q: Floats, n: int) -> float:
    """2 mean(L1 Lq), where L takes u to the residuals. In a box, L'L1 at i is i (n - i) / 2."""
    i = np.arange(float(n))
    boxes = q[: len(q) // n * n].reshape(-1, n)
    return float(np.mean(boxes @ (i * (n - i))) / n)
