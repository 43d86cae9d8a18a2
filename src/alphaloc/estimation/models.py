"""The noise models that an estimate is calibrated on, as power spectra."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import zeta

from alphaloc.arrays import Floats


class Noise(NamedTuple):
    """A family of Gaussian signals, with the range of exponents that it can be simulated for."""

    spectrum: Callable[[Floats, float], Floats]  # (f in (0, 1/2], alpha) -> power
    lowest: float
    highest: float


def _power_law(f: Floats, alpha: float) -> Floats:
    return f ** (1 - 2 * alpha)


def _fgn(f: Floats, alpha: float) -> Floats:
    """Past alpha = 1 the formula carries on smoothly, so that an interval can reach across 1."""
    return np.sin(np.pi * f) ** 2 * _folded(f, 2 * alpha + 1)


def _fbm(f: Floats, alpha: float) -> Floats:
    """The running sum of fGn with H = alpha - 1."""
    return _folded(f, 2 * alpha - 1)


def _folded(f: Floats, power: float) -> Floats:
    """sum_j |f + j|^-power over all integers j, in its limiting shape where that diverges."""
    power = max(power, 1 + 1e-9)
    return zeta(power, f) + zeta(power, 1 - f)


# Past 3.5, double precision cannot hold both ends of the spectrum.
NOISES = {
    "power-law": Noise(_power_law, -0.5, 3.5),
    "fgn": Noise(_fgn, 0.0, 3.5),
    "fbm": Noise(_fbm, 1.0, 3.5),
}
MODELS = ("power-law", "fgn")


def spectrum_of_sums(noise: str, alpha: float, f: Floats, stride: int) -> Floats:
    """The spectrum of the sums of `stride` samples, which is the profile seen from further away.

    S(f) = sin^2(pi f) sum_{j<stride} P((f + j) / stride), with P the spectrum of the profile.
    """

    def profile(frequency: Floats) -> Floats:
        folded = np.minimum(frequency, 1 - frequency)
        return NOISES[noise].spectrum(folded, alpha) / np.sin(np.pi * folded) ** 2

    grid = np.linspace(0, 0.5, 129)  # the terms with j > 0 are smooth in f
    aliases = profile(np.add.outer(grid, np.arange(1, stride)) / stride).sum(axis=1)
    return np.sin(np.pi * f) ** 2 * (profile(f / stride) + np.interp(f, grid, aliases))
