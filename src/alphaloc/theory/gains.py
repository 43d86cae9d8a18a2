"""The methods as filters: how much of a sine of each frequency is left after detrending.

Scales run down the rows and frequencies, in cycles per sample and descending, along them.
"""

from functools import lru_cache

import numpy as np

from alphaloc.arrays import Floats, Integers
from alphaloc.filters import weighted_transfer
from alphaloc.methods import Method

_SMALLEST_GAIN = 1e-9  # a gain is 1 less a fit, so that smaller ones are mostly rounding error
_SMALL_DFA_GAIN = 1e-3  # above it, 1 less the fit has 13 correct digits
_FURTHER_ORDERS = 8  # below that gain, they hold all but a negligible part of the residual
_PHASES = 8


def profile_gain(method: Method, scales: Integers, f: Floats) -> Floats:
    """The mean squared residual of the profile exp(2 pi i f t), far from the signal's ends."""
    n = scales[:, None].astype(np.float64)
    if method.family == "wcdma":
        lam, step = n / (n + 1), (2 * np.sin(np.pi * f)) ** 2
        return (lam * (1 + lam) / 2 * step / ((1 - lam) ** 2 + lam * step)) ** 2
    if method.family == "wdma":
        return _continued(np.abs(1 - weighted_transfer(n, method.order, f, exact=True)) ** 2)
    terms, at_centre = _polynomial_terms(n, method.order, f)
    if method.family == "dfa":
        gain = 1 - np.sum(terms**2, axis=0)
        is_large = np.logical_and.accumulate(gain > _SMALL_DFA_GAIN, axis=1)
        return np.where(is_large, gain, terms[0] ** 2 * _higher_orders(n, method.order, f))
    trend = np.sum(terms * at_centre, axis=0)
    twice_off_centre = n - 1 if method.family == "dma" else 1 - n % 2
    angle = np.pi * f * twice_off_centre
    return _continued((np.cos(angle) - trend) ** 2 + np.sin(angle) ** 2)


def start_up_gain(scales: Integers, f: Floats, length: int) -> Floats:
    """What WCDMA's start from zero at each end adds to the mean square of u = exp(2 pi i f t)."""
    n, turn = scales[:, None].astype(np.float64), np.exp(2j * np.pi * f)
    lam, mean = n / (n + 1), np.sinc(f * length) * np.exp(1j * np.pi * f * length)
    left = 1 / (1 - lam / turn)
    steady, missing = left - turn * left.conj(), left - mean / (1 - lam)
    alone = np.abs(missing) ** 2 * lam**n / (1 - lam**2)
    with_steady = (steady.conj() * missing * (lam / turn) ** (n / 2) * left).real
    return lam**2 / 2 * (alone - 2 * with_steady) / (length - n + 1)


@lru_cache(maxsize=256)
def box_coupling(n: int, order: int, overlap: bool) -> tuple[Floats, Floats]:
    """Boxes in fixed places mix frequencies that lie a multiple of 1 / n apart.

    Returns sets of such frequencies, one a row, and for each set the squared mixing of each pair.
    """
    f = ((np.arange(_PHASES)[:, None] + 0.5) / (2 * _PHASES) + np.arange(n)) / n
    basis = np.linalg.qr(np.polynomial.legendre.legvander(np.linspace(-1, 1, n), order))[0]
    fits = np.exp(2j * np.pi * f[..., None] * np.arange(n)) @ basis
    apart = np.subtract.outer(np.arange(n), np.arange(n))
    mixed = (apart != 0) & (apart % (2 if overlap else 1) == 0)
    return np.minimum(f, 1 - f), mixed * np.abs(fits @ fits.conj().transpose(0, 2, 1) / n) ** 2


def _polynomial_terms(n: Floats, order: int, f: Floats) -> tuple[Floats, Floats]:
    """P_k(f) and |p_k(0)| in  exp(2 pi i f t) = sum_k i^k P_k(f) p_k(t),  for k up to `order`.

    The p_k are the orthogonal polynomials of unit mean square on n points centred on t = 0. With
    c_k^2 = (n^2 - k^2) / (4 k^2 - 1),  c_(k+1) P_(k+1) + c_k P_(k-1) = cot(pi f) P_k.
    """
    sine, cotangent = np.sin(np.pi * f), 1 / np.tan(np.pi * f)
    terms, at_centre = [np.sin(np.pi * f * n) / (n * sine)], [np.ones_like(n)]
    behind, c = np.cos(np.pi * f * n) / sine, np.zeros_like(n)
    for k in range(1, order + 1):
        previous_c, c = c, np.sqrt((n**2 - k**2) / (4 * k**2 - 1))
        # The recurrence runs away at the low frequencies that `profile_gain` replaces.
        terms.append(np.clip((cotangent * terms[-1] - behind) / c, -1, 1))
        at_centre.append(at_centre[-2] * (k - 1) * previous_c / (k * c) if k > 1 else 0 * n)
        behind = c * terms[-2]
    return np.array(terms), np.array(at_centre)


def _higher_orders(n: Floats, order: int, f: Floats) -> Floats:
    """The sum of (P_k / P_0)^2 over k > order, at frequencies that the fit almost wholly removes.

    Unlike 1 less the fit, this sum keeps its digits however small it is. Run backwards, the
    recurrence of `_polynomial_terms` gives each ratio P_k / P_(k-1) stably.
    """
    cotangent = 1 / np.tan(np.pi * f)
    total = ratio = next_c = np.zeros_like(n)
    # At the higher frequencies, which the caller does not use, a ratio can be infinite.
    with np.errstate(all="ignore"):
        for k in range(order + _FURTHER_ORDERS, 0, -1):
            c = np.sqrt(np.maximum(n**2 - k**2, 0) / (4 * k**2 - 1))
            ratio = c / (cotangent - next_c * ratio)
            total = ratio**2 * (total + (k > order))
            next_c = c
    return total


def _continued(gain: Floats) -> Floats:
    """On a logarithmic grid of frequencies, carry on as a power law where the digits run out."""
    rows, steps = np.arange(len(gain))[:, None], np.arange(gain.shape[1])
    last = np.logical_and.accumulate(gain > _SMALLEST_GAIN, axis=1).sum(axis=1, keepdims=True) - 1
    ratio = gain[rows, last] / gain[rows, last - 1]
    return gain[rows, np.minimum(steps, last)] * ratio ** np.maximum(steps - last, 0)
