"""Where F(n) bends, once it is known not to follow one power law."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alphaloc.arrays import Floats, Integers
from alphaloc.estimation.bands import Bands
from alphaloc.estimation.calibration import Moments
from alphaloc.estimation.result import Crossover
from alphaloc.fluctuations import Fluctuation
from alphaloc.scaling import fit_exponent

_CLEAR_BEND = 3.5  # standard errors
_SHARP_BEND = 0.5  # change of slope


class _Corner(NamedTuple):
    """Ordered from worst to best."""

    clarity: float  # of the bend, in standard errors up to _CLEAR_BEND
    closeness: float  # minus the squared distance of the broken line from the data
    scale: int
    band: int
    bend: float


def find_crossover(f: Fluctuation, bands: Bands, expected: Moments) -> Crossover:
    """`f` spans the fit range, and has all scales of the bands."""
    residual = bands.slopes(f.values[np.searchsorted(f.scales, bands.scales)]) - expected.mean

    def best_corner(first: int, last: int) -> _Corner:
        own = slice(first, last)
        return max(_corners(residual[own], expected.covariance[own, own], bands[first : last + 1]))

    corner = best_corner(0, len(bands) - 1)
    # A cycle bends F(n) up before its period and down at it, and a broken line finds only one.
    parts = (0, corner.band), (corner.band, len(bands) - 1)
    further = [best_corner(first, last) for first, last in parts if last - first >= 4]
    others = [c.scale for c in further if c.clarity == _CLEAR_BEND and abs(c.bend) > _SHARP_BEND]

    sides = (f.scales[0], corner.scale), (corner.scale, f.scales[-1])
    below, above = (float(fit_exponent(f, side)) for side in sides)
    model = _expected_curve(f.scales, bands, expected.mean)
    model_below, model_above = (float(fit_exponent(model, side)) for side in sides)
    return Crossover(corner.scale, below, above, model_below, model_above, tuple(others))


def _corners(residual: Floats, covariance: Floats, bands: Bands) -> Iterator[_Corner]:
    """Broken lines through log F less the model's own curve, with the corner at each inner scale.

    The fit is unweighted, as the eye's is. Clarity comes first, to keep the choice off the noise
    at the largest scales.
    """
    x, levels = bands.centres, bands.levels @ residual
    for band in range(1, len(bands) - 1):
        for scale in bands.groups[band]:
            offset = x - np.log(scale)
            design = np.column_stack([np.ones_like(x), offset, np.maximum(offset, 0)])
            solver = np.linalg.pinv(design)
            bend = solver[2] @ bands.levels
            clarity = abs(bend @ residual) / np.sqrt(bend @ covariance @ bend)
            distance = np.sum((levels - design @ solver @ levels) ** 2)
            yield _Corner(min(clarity, _CLEAR_BEND), -distance, scale, band, bend @ residual)


def _expected_curve(scales: Integers, bands: Bands, slopes: Floats) -> Fluctuation:
    x = np.log(scales)
    rises = np.diff(x) * np.interp(_midpoints(x), _midpoints(bands.centres), slopes)
    return Fluctuation(scales, np.exp(np.concatenate([[0], np.cumsum(rises)])))


def _midpoints(x: Floats) -> Floats:
    return (x[1:] + x[:-1]) / 2
