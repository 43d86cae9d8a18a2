"""The moving averages as linear filters (Appendix II). Frequencies are in cycles per sample."""

import numpy as np
from numpy.typing import NDArray

from alphaloc.arrays import Floats, Integers

Complex = NDArray[np.complex128]


def simple_kernel(n: int, lags: Integers) -> Floats:
    """h(k) = 1/n for 0 <= k < n."""
    return np.where((lags >= 0) & (lags < n), 1 / n, 0.0)


def weighted_kernel(n: int, order: int, lags: Integers) -> Floats:
    """h(k) = (1 - lambda) / l * lambda^floor(k / l) for k >= 0, with lambda = n / (n + l)."""
    lam = n / (n + order)
    return np.where(lags >= 0, (1 - lam) / order * lam ** (np.abs(lags) // order), 0.0)


def simple_transfer(n: int, f: Floats, *, exact: bool = False) -> Complex:
    """H_n(f) = sin(n pi f) / (n pi f) exp(-i n pi f), the continuous limit that the paper prints.

    With `exact`, the sampled filter's sin(n pi f) / (n sin(pi f)) exp(-i (n - 1) pi f), |f| < 1.
    """
    if exact:
        return np.sinc(n * f) / np.sinc(f) * np.exp(-1j * (n - 1) * np.pi * f)
    return np.sinc(n * f) * np.exp(-1j * n * np.pi * f)


def weighted_transfer(n: int | Floats, order: int, f: Floats, *, exact: bool = False) -> Complex:
    """H_(n,l)(f) = (1 - lambda) / (1 - lambda exp(-2 pi i l f)) H_l(f)."""
    lam = n / (n + order)
    feedback = (1 - lam) / (1 - lam * np.exp(-2j * np.pi * order * f))
    return feedback * simple_transfer(order, f, exact=exact)
