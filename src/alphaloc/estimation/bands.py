"""The statistic that is calibrated: slopes of log F between neighbouring bands of scales.

Averaging log F over a band evens out where the boxes happen to fall, and leaves few enough
numbers for a simulation to give their covariance. Slopes do not depend on the signal's unit.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alphaloc.arrays import Floats, Integers

BANDS_PER_OCTAVE = 2
_FEWEST_BANDS = 4
_MOST_SCALES_A_BAND = 4


@dataclass(frozen=True)
class Bands:
    """Ascending scales in groups. `shares` is each group's weight in an unweighted line."""

    groups: tuple[tuple[int, ...], ...]
    shares: tuple[int, ...]

    @classmethod
    def of(cls, scales: Integers) -> "Bands":
        octaves = np.log2(scales / scales[0])
        count = max(round(BANDS_PER_OCTAVE * octaves[-1]), _FEWEST_BANDS)
        band = np.minimum((count * octaves / octaves[-1] + 1e-9).astype(int), count - 1)
        groups = [scales[band == index] for index in np.unique(band)]
        return cls(tuple(map(_thinned, groups)), tuple(map(len, groups)))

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

    def slopes(self, values: Floats) -> Floats:
        """From F at `scales`, along the last axis."""
        return np.diff(self._averages(np.log(values))) / np.diff(self.centres)

    @cached_property
    def levels(self) -> Floats:
        """The matrix that sums slopes back up to log F in each band, less that in the first."""
        return np.tri(len(self), len(self) - 1, -1) * np.diff(self.centres)

    @cached_property
    def line(self) -> Floats:
        """The weights that turn the slopes into the slope of one least-squares line."""
        lever = self.shares * (self.centres - np.average(self.centres, weights=self.shares))
        return lever @ self.levels / (lever @ self.centres)

    def _averages(self, x: Floats) -> Floats:
        sizes = np.array([len(group) for group in self.groups])
        return np.add.reduceat(x, np.cumsum(sizes) - sizes, axis=-1) / sizes


def _thinned(group: Integers) -> tuple[int, ...]:
    """More scales in a band would cost simulation time and add next to no information."""
    kept = np.linspace(0, len(group) - 1, min(len(group), _MOST_SCALES_A_BAND))
    return tuple(group[np.rint(kept).astype(int)].tolist())
