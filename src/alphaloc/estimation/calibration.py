"""What the band slopes should be at any exponent, interpolated between a few."""

import math
from functools import cache, lru_cache

import numpy as np

from alphaloc.arrays import Floats
from alphaloc.estimation.bands import Bands
from alphaloc.estimation.measurement import Detrending, Measurement
from alphaloc.estimation.models import departures
from alphaloc.estimation.simulation import simulated
from alphaloc.methods import parse_method
from alphaloc.theory.moments import LogMoments
from alphaloc.theory.noise import FAMILIES

_NODES_PER_UNIT = 10
_TO_CUBIC = np.linalg.inv(np.vander(np.arange(4.0), increasing=True))
_PAST_CEILING = 0.5
_HIGHEST = 3.5  # past it, double precision cannot hold both ends of a spectrum
_LENGTH_BITS = 5


def calibration(measured: Measurement, noise: str) -> "Calibration":
    """Lengths within a few per cent share one, made for the longest of them."""
    step = 1 << max(measured.length.bit_length() - _LENGTH_BITS, 0)
    return _shared(-(-measured.length // step) * step, measured.bands, measured.detrending, noise)


class Calibration:
    def __init__(self, length: int, bands: Bands, detrending: Detrending, noise: str) -> None:
        self.length, self.lowest = length, FAMILIES[noise].lowest
        self.highest = min(detrending.ceiling + _PAST_CEILING, _HIGHEST)
        self._bands, self._detrending, self._noise = bands, detrending, noise
        # Short-range structure is taken to bend a function's F as it does that of centred DMA.
        method = detrending.builtin or parse_method("sgdma-0")
        scales = bands.scales if detrending.builtin else np.maximum(bands.scales, 3) | 1
        self._theory = LogMoments(method, detrending.boxes, scales, length)
        self._node = cache(self._compute_node)

    def mean(self, alpha: float) -> tuple[Floats, Floats]:
        """The mean and its derivative by alpha, from a cubic through four nodes."""
        first, t = self._place(alpha, before=1, after=2)
        cubic = _TO_CUBIC @ [self._node(first + i)[0] for i in range(4)]
        return [1, t, t**2, t**3] @ cubic, [0, 1, 2 * t, 3 * t**2] @ cubic * _NODES_PER_UNIT

    def spread(self, alpha: float, length: int) -> tuple[Floats, Floats]:
        """The covariance, which goes as 1 / N, and how each departure changes the mean."""
        first, t = self._place(alpha, before=0, after=1)  # linear, so that it stays positive
        pairs = zip(self._node(first)[1:], self._node(first + 1)[1:], strict=True)
        covariance, changes = ((1 - t) * below + t * above for below, above in pairs)
        return covariance * self.length / length, changes

    def _place(self, alpha: float, before: int, after: int) -> tuple[int, float]:
        position = alpha * _NODES_PER_UNIT
        lowest, highest = (round(end * _NODES_PER_UNIT) for end in (self.lowest, self.highest))
        first = min(max(math.floor(position) - before, lowest), highest - before - after)
        return first, position - first

    def _compute_node(self, index: int) -> tuple[Floats, Floats, Floats]:
        alpha, theory, to_slopes = index / _NODES_PER_UNIT, self._theory, self._bands.slopes
        levels = np.log(theory.mean_square(departures(theory.f, alpha))) / 2
        changes = (levels[1:] - levels[0]) @ to_slopes.T
        if not self._detrending.builtin:
            trials = simulated(self._detrending.run, self._noise, alpha, self.length, self._bands)
            return *trials, changes
        mean, covariance = theory.of(lambda f: FAMILIES[self._noise].spectrum(f, alpha))
        return to_slopes @ mean, to_slopes @ covariance @ to_slopes.T, changes


_shared = lru_cache(maxsize=512)(Calibration)
