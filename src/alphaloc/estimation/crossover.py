"""Where F(n) bends, if it does so both clearly and by enough to matter."""

from functools import lru_cache

import numpy as np
from scipy.special import chdtrc, ndtri

from alphaloc.arrays import Floats, Integers
from alphaloc.estimation.bands import Bands
from alphaloc.estimation.fit import PowerLaw, standard_errors
from alphaloc.estimation.measurement import Measurement
from alphaloc.estimation.result import Crossover
from alphaloc.fluctuations import Fluctuation
from alphaloc.scaling import fit_exponent

_FALSE_ALARMS = 0.01
_CERTAIN = 1e-4
_BEND_THAT_MATTERS = 0.1
_SHARP_BEND = 0.5


def find_crossover(measured: Measurement, law: PowerLaw) -> Crossover | None:
    f, bands, residual = measured.fitted, measured.bands, measured.slopes - law.slopes
    x = np.log(f.scales)
    rises = np.diff(x) * np.interp((x[1:] + x[:-1]) / 2, bands.boundaries, law.slopes)
    expected = Fluctuation(f.scales, np.exp(np.cumsum([0, *rises])))

    def clear_corners(first: int, last: int, least: float) -> list[int]:
        """Between two bands, from the best fit down. The fit is unweighted, as the eye's is."""
        scales, bends, misses = _broken_lines(bands[first : last + 1])
        own, covariance = residual[first:last], law.covariance[first:last, first:last]
        # Each octave is about one more chance of a false alarm, unless a misfit is certain anyway.
        certain = chdtrc(len(own), own @ np.linalg.solve(covariance, own)) < _CERTAIN
        needed = -ndtri(_FALSE_ALARMS / 2 / (1 if certain else max(len(own) / 2, 1)))
        clear = np.abs(bends @ own) > np.maximum(needed * standard_errors(bends, covariance), least)
        return scales[clear][np.argsort(np.sum((misses[clear] @ own) ** 2, axis=1))].tolist()

    for scale in clear_corners(0, len(residual), _BEND_THAT_MATTERS):
        if min(np.sum(f.scales <= scale), np.sum(f.scales >= scale)) < 2:
            continue
        sides = (f.scales[0], scale), (scale, f.scales[-1])
        below, above, expected_below, expected_above = (
            float(fit_exponent(curve, side)) for curve in (f, expected) for side in sides
        )
        bend = above - below
        if min(abs(bend), abs(bend - (expected_above - expected_below))) >= _BEND_THAT_MATTERS:
            # A cycle bends F(n) up before its period and down at it, and one corner shows only one.
            band = next(i for i, group in enumerate(bands.groups) if scale in group)
            parts = [part for part in ((0, band), (band, len(residual))) if part[1] - part[0] >= 4]
            others = tuple(n for part in parts for n in clear_corners(*part, _SHARP_BEND)[:1])
            return Crossover(scale, below, above, expected_below, expected_above, others)
    return None


@lru_cache(maxsize=64)
def _broken_lines(bands: Bands) -> tuple[Integers, Floats, Floats]:
    """Each inner scale as a corner, and matrices that give the bend and the misses from slopes."""
    corners = bands.scales[len(bands.groups[0]) : -len(bands.groups[-1])]
    offset = bands.centres - np.log(corners)[:, None]
    design = np.stack([np.ones_like(offset), offset, np.maximum(offset, 0)], axis=2)
    lines = np.linalg.pinv(design) @ bands.levels
    return corners, lines[:, 2], bands.levels - design @ lines
