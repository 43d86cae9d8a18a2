"""The spectrum of power-law noise once each realization is scaled to unit sample variance."""

import numpy as np
from scipy.interpolate import CubicSpline

from alphaloc.arrays import Floats
from alphaloc.theory.sums import SmoothSums

_STEP = 0.3  # of the trapezoid rule in log t, whose error is about exp(-pi^2 / step)
_LOG_T = np.arange(-32, 64, _STEP)
_BLOCKS = 256  # enough to resolve the few large modes of a piece


def normalized_spectrum(alpha: float, length: int, period: int) -> Floats:
    """The variance on each harmonic 0..period/2 of u / std(u), for `length` samples of u.

    The sample variance is V = sum v_j z_j^2 over independent modes with standard normal z_j.
    Dividing by it keeps the modes uncorrelated and multiplies each variance by E[z_j^2 / V].
    The modes of a whole period are its harmonics, so that case is exact. In a piece, a harmonic
    takes the factor of a mode of its own spectral density, or of the largest mode if that is less.
    """
    slope = 1 - 2 * alpha
    power = np.arange(1.0, period // 2 + 1) ** slope
    if period == length:
        harmonics = np.full(len(power), 2.0)  # a sine and a cosine, but for the Nyquist frequency
        harmonics[-1] -= period % 2 == 0
        j, count = SmoothSums(harmonics).rule(0, len(power))
        modes, own = (j + 1) ** slope, power
    else:
        gamma = np.fft.irfft(np.concatenate([[0.0], power]), period, norm="forward")[:length]
        modes, count = _modes_of_piece(gamma)
        own = np.minimum(power * period / length, modes.max())
    return np.concatenate([[0.0], power * _inverse_variance(own, modes, count)])


def _modes_of_piece(gamma: Floats) -> tuple[Floats, Floats]:
    """The v_j and how often each occurs: the eigenvalues of Cov(u - mean(u)) / N.

    The large ones come from sums of u over blocks. The many small ones share the rest equally.
    """
    length = len(gamma)
    edges = np.linspace(0, length, min(length, _BLOCKS) + 1).round().astype(int)
    sizes = np.diff(edges)
    half_variance = np.concatenate([[0.0], np.cumsum(np.cumsum(gamma) - gamma[0] / 2)])  # of k u's
    blocks = -np.diff(np.diff(half_variance[abs(np.subtract.outer(edges, edges))]), axis=0)
    centre = (np.eye(len(sizes)) - sizes[:, None] / length) / np.sqrt(length * sizes[:, None])
    large = np.linalg.eigvalsh(centre @ blocks @ centre.T)
    rest = gamma[0] - 2 * half_variance[-1] / length**2 - large.sum()
    small = length - len(sizes)
    # Rounding leaves the tiniest ones at either side of zero.
    modes = np.append(large, rest / max(small, 1))
    modes[modes < 1e-13 * gamma[0]] = 0
    return modes, np.append(np.ones(len(large)), small)


def _inverse_variance(v: Floats, modes: Floats, count: Floats) -> Floats:
    """E[z^2 / V] = integral dt (1 + 2 t v)^-1 prod_j (1 + 2 t v_j)^(-1/2), for modes of variance v.

    It follows from 1 / V = integral dt exp(-t V). `count` says how often each v_j occurs.
    """
    t = np.exp(_LOG_T) / (count @ modes)
    measure = _STEP * t * np.exp(-np.log1p(2 * np.outer(t, modes)) @ count / 2)
    # The integral is smooth in log v, so a table of it serves a million harmonics.
    log_v = np.log(v)
    grid = np.arange(log_v.min() - 0.1, log_v.max() + 0.1, 0.01)
    table = (1 / (1 + 2 * np.outer(np.exp(grid), t))) @ measure
    return CubicSpline(grid, table)(log_v)
