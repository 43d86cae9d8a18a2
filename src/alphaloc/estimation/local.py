"""The local exponent of a recording, beside what the fitted model expects of it."""

import numpy as np

from alphaloc.arrays import Floats
from alphaloc.estimation.bands import BANDS_PER_OCTAVE, Bands
from alphaloc.estimation.calibration import Moments
from alphaloc.estimation.correction import Z_95
from alphaloc.estimation.result import LocalCheck

_WIDEST_WINDOW = 3 * BANDS_PER_OCTAVE


def sliding_windows(bands: Bands) -> tuple[Floats, Floats]:
    """The central scale of each window, and the weights that give its slope, one row a window."""
    width = min(max(len(bands) // 3, 2), _WIDEST_WINDOW)
    count = len(bands) - width + 1
    weights = np.zeros((count, len(bands) - 1))
    for first in range(count):
        weights[first, first : first + width - 1] = bands[first : first + width].line
    return np.exp(np.convolve(bands.centres, np.ones(width) / width, "valid")), weights


def local_check(slopes: Floats, windows: tuple[Floats, Floats], expected: Moments) -> LocalCheck:
    scales, weights = windows
    centre = weights @ expected.mean
    reach = Z_95 * np.sqrt(np.sum(weights @ expected.covariance * weights, axis=1))
    return LocalCheck(scales, weights @ slopes, centre - reach, centre + reach)
