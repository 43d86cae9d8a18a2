"""The exponent whose calibrated slopes match the observed ones."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc, ndtri

from alphaloc.arrays import Floats
from alphaloc.estimation.calibration import Calibration, Moments

Z_95 = float(ndtri(0.975))
# Log F has heavier tails than a Gaussian, so clean noise fails a few times as often as this.
SIGNIFICANCE = 0.004
_LONGEST_STEP = 0.2
_TOLERANCE = 1e-7
_MOST_STEPS = 40
_REACH = 5  # standard errors of the unweighted fit; a weighted fit further off is a misfit


class Correction(NamedTuple):
    alpha: float
    interval: tuple[float, float]
    p_value: float  # of the hypothesis that the model holds
    moments: Moments  # at `alpha`
    highest: float  # where the calibration ends

    @property
    def fits(self) -> bool:
        return self.p_value >= SIGNIFICANCE


def correct(slopes: Floats, calibration: Calibration) -> Correction:
    """Generalized least squares if the model fits, and else the unweighted line less its bias.

    The best weights rest almost wholly on the smallest scales. That is right for one power law,
    but for anything else it would describe those scales alone, with a false precision.
    """
    line = calibration.bands.line

    def around(centre: float, reach: float) -> tuple[float, float]:
        return max(centre - reach, calibration.lowest), min(centre + reach, calibration.highest)

    plain = _solve(slopes, calibration, float(line @ slopes), around(0, math.inf), line)
    best = _solve(slopes, calibration, plain.alpha, around(plain.alpha, _REACH * plain.error), None)
    p_value = _p_value(slopes, best.moments, calibration.bands.centres)
    alpha, error, moments = best if p_value >= SIGNIFICANCE else plain
    return Correction(alpha, around(alpha, Z_95 * error), p_value, moments, calibration.highest)


def noise_or_motion(noise: Correction, as_motion: Callable[[], Correction]) -> Correction:
    """Under the fGn model, exponents above 1 belong to its running sum, fractional Brownian motion.

    That is a family of its own: as its exponent falls to 1, it tends to white noise, not to fGn.
    """
    if noise.alpha < 0.5 or (noise.fits and noise.alpha <= 1):
        return noise
    motion = as_motion()
    if motion.fits != noise.fits:
        return motion if motion.fits else noise
    if noise.interval[0] > 1:
        return motion
    if not noise.fits:
        return noise
    # The series cannot tell them apart. It takes good evidence to prefer the non-stationary one.
    likelier = motion if motion.p_value > 10 * noise.p_value else noise
    ends = (*noise.interval, *motion.interval)
    return likelier._replace(interval=(min(ends), max(ends)))


def _p_value(slopes: Floats, moments: Moments, centres: Floats) -> float:
    """Two tests, joined by Bonferroni's rule: for any misfit, and for a gradual bend.

    The second is far keener on the commonest fault, a spectrum that differs at high frequencies.
    """
    if len(slopes) < 2:
        return 1.0
    columns = np.column_stack([slopes - moments.mean, moments.response, np.exp(-centres[1:] / 2)])
    residual, response, bend = np.linalg.solve(np.linalg.cholesky(moments.covariance), columns).T
    bend = bend - response * (response @ bend) / max(response @ response, 1e-300)
    overall = chdtrc(len(slopes) - 1, residual @ residual)
    gradual = chdtrc(1, (bend @ residual) ** 2 / (bend @ bend))
    return float(min(2 * overall, 2 * gradual, 1))


class _Root(NamedTuple):
    alpha: float
    error: float  # one standard error
    moments: Moments


def _solve(
    slopes: Floats,
    calibration: Calibration,
    start: float,
    bounds: tuple[float, float],
    weights: Floats | None,
) -> _Root:
    """The root of w . (slopes - mean(alpha)), by Newton's method.

    Without `weights`, w is the best choice: covariance^-1 response.
    """
    low, high = bounds
    alpha, longest, previous = min(max(start, low), high), _LONGEST_STEP, 0.0
    for _ in range(_MOST_STEPS):
        moments = calibration.at(alpha)
        w = np.linalg.solve(moments.covariance, moments.response) if weights is None else weights
        response = max(float(w @ moments.response), 1e-12)  # it vanishes past the ceiling
        step = float(w @ (slopes - moments.mean)) / response
        if step * previous < 0:  # the root was passed, so it lies within the last step
            longest = abs(previous) / 2
        previous = min(max(step, -longest, low - alpha), longest, high - alpha)
        alpha = min(max(alpha + previous, low), high)
        if abs(previous) < _TOLERANCE:
            break
    return _Root(alpha, math.sqrt(w @ moments.covariance @ w) / response, moments)
