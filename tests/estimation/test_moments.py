"""The moments that the estimator is calibrated on, against the exact mean and simulation."""

import numpy as np
import pytest

from alphaloc import expected_fluctuation, fluctuation, generate
from alphaloc.methods import parse_method
from alphaloc.theory.moments import LogMoments
from alphaloc.theory.noise import FAMILIES

LENGTH = 1024
SCALES = np.array([9, 11, 17, 33, 65, 129])
METHODS = [
    "dfa-0",
    "dfa-1",
    "dfa-2",
    "dfa-5",
    "dma",
    "cdma",
    "wdma-1",
    "wdma-3",
    "wcdma",
    "sgdma-4",
]


def neglected(method):
    """Terms of order n / N, which matter to the methods that see the mean of the record."""
    return SCALES[1:] / LENGTH * (parse_method(method).ceiling == 1)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("noise", "alpha"), [("power-law", 0.2), ("power-law", 0.8), ("fgn", 0.3)])
def test_the_slopes_are_those_of_the_exact_theory(method, noise, alpha):
    theory = LogMoments(parse_method(method), "forward", SCALES, LENGTH)
    ours = np.log(theory.mean_square(FAMILIES[noise].spectrum(theory.f, alpha))) / 2
    exact = expected_fluctuation(alpha, LENGTH, method, SCALES, model=noise, periodic=False)
    assert np.all(np.abs(np.diff(ours - np.log(exact.values))) < 0.004 + neglected(method) / 4)


@pytest.mark.parametrize(
    ("method", "boxes"), [*((name, "forward") for name in METHODS), ("dfa-1", "overlap")]
)
def test_the_spread_is_that_of_simulated_noise(method, boxes):
    signals = np.array([generate(0.7, LENGTH, 1, index=i, periodic=False) for i in range(600)])
    scales = SCALES + (boxes == "overlap")  # an odd box has no exact half
    rises = np.diff(np.log(fluctuation(signals, method, scales, boxes=boxes).values))
    theory = LogMoments(parse_method(method), boxes, scales, LENGTH)
    mean, covariance = theory.of(lambda f: f**-0.4)
    spread = np.sqrt(np.diff(np.diff(covariance), axis=0).diagonal())
    ratio = spread / rises.std(axis=0)
    assert np.all((ratio > 0.85) & (ratio < 1.25 + 3 * neglected(method)))
    assert np.all(np.abs(np.diff(mean) - rises.mean(axis=0)) < 0.2 * spread)


def test_the_highest_order():
    scales = np.array([110, 200, 400])
    signals = np.random.default_rng(1).standard_normal((20, 8000))
    measured = np.mean(fluctuation(signals, "dfa-100", scales).values ** 2, axis=0)
    theory = LogMoments(parse_method("dfa-100"), "forward", scales, 8000)
    np.testing.assert_allclose(theory.mean_square(np.ones_like(theory.f)), measured, rtol=0.05)
