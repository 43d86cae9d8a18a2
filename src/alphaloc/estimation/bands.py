"""The statistic that is calibrated: slopes of log F between neighbouring bands of scales.

Averaging log F over a band evens out where the boxes happen to fall, and leaves few numbers, which
are close to Gaussian. Slopes do not depend on the signal's unit.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from alphaloc.arrays import Floats, Integers

_BANDS_PER_OCTAVE = 2
_FEWEST_BANDS = 4
_MOST_SCALES_A_BAND = 4
_WIDEST_WINDOW = 3 * _BANDS_PER_OCTAVE


@dataclass(frozen=True)
class Bands:
    """Ascending scales in groups. `shares` is each group's weight in an unweighted line."""

    groups: tuple[tuple[int, ...], ...]
    shares: tuple[int, ...]

    def __len__(self) -> int:
        return len(self.groups)

    def __getitem__(self, part: slice) -> "Bands":
        return Bands(self.groups[part], self.shares[part])

    @cached_property
    def scales(self) -> Integers:
        return np.concatenate(self.groups)

    @cached_property
    def centres(self) -> Floats:
        """The mean of log n in each band."""
        return self._averages(np.log(self.scales))

    @cached_property
    def boundaries(self) -> Floats:
        """The log n that each slope belongs to."""
        return (self.centres[1:] + self.centres[:-1]) / 2

    @cached_property
    def slopes(self) -> Floats:
        """The matrix that takes log F at `scales` to the slopes."""
        return (np.diff(self._averages(np.eye(len(self.scales)))) / np.diff(self.centres)).T

    @cached_property
    def levels(self) -> Floats:
        """The matrix that sums slopes back up to log F in each band, less that in the first."""
        return np.tri(len(self), len(self) - 1, -1) * np.diff(self.centres)

    @cached_property
    def line(self) -> Floats:
        """The weights that turn the slopes into the slope of one least-squares line."""
        lever = self.shares * (self.centres - np.average(self.centres, weights=self.shares))
        return lever @ self.levels / (lever @ self.centres)

    @cached_property
    def windows(self) -> tuple[Floats, Floats]:
        """The central scale of each sliding window, and its `line`, one row a window."""
        width = min(max(len(self) // 3, 2), _WIDEST_WINDOW)
        weights = np.zeros((len(self) - width + 1, len(self) - 1))
        for first, row in enumerate(weights):
            row[first : first + width - 1] = self[first : first + width].line
        return np.exp(np.convolve(self.centres, np.ones(width) / width, "valid")), weights

    def _averages(self, x: Floats) -> Floats:
        sizes = np.array([len(group) for group in self.groups])
        return np.add.reduceat(x, np.cumsum(sizes) - sizes, axis=-1) / sizes


@lru_cache(maxsize=256)
def bands_of(*scales: int) -> Bands:
    n = np.array(scales)
    octaves = np.log2(n / n[0])
    count = max(round(_BANDS_PER_OCTAVE * octaves[-1]), _FEWEST_BANDS)
    band = np.minimum((count * octaves / octaves[-1] + 1e-9).astype(int), count - 1)
    groups = [n[band == index] for index in np.unique(band)]
    # More scales in a band would cost time and add next to no information.
    places = np.linspace(0, 1, _MOST_SCALES_A_BAND)
    kept = (np.unique(np.quantile(group, places, method="nearest")) for group in groups)
    return Bands(tuple(tuple(group.tolist()) for group in kept), tuple(map(len, groups)))
