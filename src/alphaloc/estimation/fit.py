"""Fit: the exponent whose expected band slopes match the measured ones.

Each hypothesis of the model adds its doubts to the covariance of the slopes, and gives an exponent
by generalized least squares. These are averaged by their probabilities, so nothing ever switches.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc, log_ndtr

from alphaloc.arrays import Floats
from alphaloc.estimation.calibration import Calibration, calibration
from alphaloc.estimation.measurement import Measurement
from alphaloc.estimation.models import PLAIN, Model, Noise

Z_95 = 1.959964
_LEAST_RESPONSE = 0.05  # keeps a step finite where the slope has stopped following the exponent


class PowerLaw(NamedTuple):
    """The one power law whose conventional slope is the measured one."""

    alpha: float
    slopes: Floats
    covariance: Floats  # of the measured slopes about these
    response: float  # how fast the conventional slope grows with alpha


class Fit(NamedTuple):
    alpha: float
    interval: tuple[float, float]
    alpha_interval: tuple[float, float]  # of the conventional slope
    p_value: float  # of the model's usual hypothesis
    power_law: PowerLaw
    bounds: tuple[float, float]  # where the calibration ends


class _Solutions(NamedTuple):
    """One entry a hypothesis."""

    alpha: Floats
    variance: Floats
    log_weight: Floats
    misfit: Floats  # chi-squared


def fit(measured: Measurement, model: Model) -> Fit:
    noises = [noise for noise in model.noises if noise.lowest < measured.detrending.ceiling]
    families = [calibration(measured, noise.family) for noise in noises]
    bounds = families[0].lowest, families[0].highest
    fits = [_fit_family(measured, *pair, model) for pair in zip(families, noises, strict=True)]
    alpha, error = _average(_Solutions(*np.concatenate([own for own, *_ in fits], axis=1)))
    alpha, low, high = np.clip(alpha + Z_95 * error * np.array([0, -1, 1]), *bounds).tolist()

    likeliest, power_law, slope_error = max(fits, key=lambda own: own[0].log_weight.max())
    freedom = len(measured.slopes) - 1
    p_value = float(chdtrc(freedom, likeliest.misfit[0])) if freedom else 1.0
    spread = measured.alpha - Z_95 * slope_error, measured.alpha + Z_95 * slope_error
    return Fit(alpha, (low, high), spread, p_value, power_law, bounds)


def standard_errors(weights: Floats, covariance: Floats) -> Floats:
    """Of weights @ slopes, for each row of weights."""
    return np.sqrt(np.sum(weights @ covariance * weights, axis=-1))


def _fit_family(
    measured: Measurement, family: Calibration, noise: Noise, model: Model
) -> tuple[_Solutions, PowerLaw, float]:
    line, alpha = measured.bands.line, _matching_the_line(measured, family)
    mean, response = family.mean(alpha)
    gaussian, departures = family.spread(alpha, measured.length)
    sampling = _inflated(gaussian, measured)
    allowed = 0 * departures if model.exact else PLAIN[:, None] * departures
    power_law = PowerLaw(alpha, mean, sampling + allowed.T @ allowed, float(line @ response))
    slope_error = float(np.sqrt(line @ sampling @ line + _excess(line, sampling, measured)))

    priors, sizes, wanders = map(np.array, zip(*model.hypotheses, strict=True))
    doubts, x = sizes[:, :, None] * departures, measured.bands.boundaries
    covariances = (gaussian if model.exact else sampling) + doubts.swapaxes(1, 2) @ doubts
    covariances += wanders[:, None, None] ** 2 * np.exp(-np.abs(x[:, None] - x))
    precisions = np.linalg.inv(covariances)
    log_priors = np.log(noise.prior * priors) - np.linalg.slogdet(covariances)[1] / 2
    for _ in range(3):  # the mean is nearly linear in alpha
        mean, response = family.mean(alpha)
        residual, weights = measured.slopes - mean, precisions @ response
        variance = 1 / np.maximum(weights @ response, _LEAST_RESPONSE**2)
        weights *= variance[:, None]
        alphas = np.clip(alpha + weights @ residual, family.lowest, family.highest)
        left = residual - np.outer(alphas - alpha, response)
        misfit = np.einsum("hi,hij,hj->h", left, precisions, left)
        within = np.minimum(alphas - noise.lowest, noise.highest - alphas) / np.sqrt(variance)
        log_weight = log_priors + log_ndtr(within) + (np.log(variance) - misfit) / 2
        if not model.exact:
            # The doubts are generous. They count in full only where they outweigh chance.
            chance = standard_errors(weights, sampling) ** 2
            variance = chance + (variance - chance) ** 2 / variance
            variance += _excess(weights, sampling, measured)
        solutions = _Solutions(alphas, variance, log_weight, misfit)
        alpha = _average(solutions)[0]
    return solutions, power_law, slope_error


def _matching_the_line(measured: Measurement, family: Calibration) -> float:
    """Newton's method, in steps short enough not to leap along a ceiling."""
    line, alpha = measured.bands.line, min(max(measured.alpha, family.lowest), family.highest)
    for _ in range(20):
        mean, response = family.mean(alpha)
        step = float(line @ (measured.slopes - mean)) / max(float(line @ response), _LEAST_RESPONSE)
        step = min(max(step, -0.3, family.lowest - alpha), 0.3, family.highest - alpha)
        alpha += step
        if abs(step) < 1e-5:
            break
    return alpha


def _average(solutions: _Solutions) -> tuple[float, float]:
    weights = np.exp(solutions.log_weight - solutions.log_weight.max())
    alpha = np.average(solutions.alpha, weights=weights)
    variance = np.average(solutions.variance + (solutions.alpha - alpha) ** 2, weights=weights)
    return float(alpha), float(np.sqrt(variance))


def _inflated(covariance: Floats, measured: Measurement) -> Floats:
    """Raised at the scales where the recording's stretches differ by more than it allows."""
    stretches, count = measured.influence.shape
    if not count:
        return covariance
    x = measured.bands.boundaries
    ratio = np.sum(measured.influence**2, axis=0) / covariance.diagonal()[:count]
    near = np.exp(-(np.subtract.outer(np.minimum(x, x[count - 1]), x[:count]) ** 2))
    near /= near.sum(axis=1, keepdims=True)
    chance = np.sqrt(2 / (stretches - 1) * np.sum(near**2, axis=1))
    # Scales too large for a stretch average over more, and so come closer to Gaussian.
    fading = np.exp(0.7 * np.minimum(x[count - 1] - x, 0))
    factor = np.sqrt(1 + fading * np.maximum(near @ ratio - 1 - chance, 0))
    return covariance * np.outer(factor, factor)


def _excess(weights: Floats, covariance: Floats, measured: Measurement) -> Floats:
    """What the stretches show of the variance of weights @ slopes, beyond `covariance`.

    Slopes that rise and fall together, as when the exponent itself changes, show only here.
    """
    stretches, count = measured.influence.shape
    own = weights[..., :count]
    seen = np.sum((own @ measured.influence.T) ** 2, axis=-1)
    allowed = standard_errors(own, covariance[:count, :count]) ** 2
    return np.maximum(seen - allowed * (1 + np.sqrt(2 / (stretches - 1))), 0)
