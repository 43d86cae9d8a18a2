import numpy as np
import pytest

from alphaloc.fluctuations import Fluctuation
from alphaloc.study.pooling import pooled_exponents

SCALES = np.array([4, 8])
ONE_WINDOW = {"window": 2, "step": 1, "per_octave": 1}


def test_it_is_the_slope_of_the_mean_square_not_the_mean_slope():
    f = Fluctuation(SCALES, np.array([[1.0, 1.0], [1.0, 7.0]]))
    slope, _ = pooled_exponents(f, **ONE_WINDOW)
    assert slope == pytest.approx([np.log2(5)])


def test_its_standard_error_is_the_scatter_between_ensembles():
    ensembles = np.sqrt(np.random.default_rng(1).chisquare(6, size=(500, 50, 2)))
    slopes, errors = zip(
        *(pooled_exponents(Fluctuation(SCALES, rows), **ONE_WINDOW) for rows in ensembles),
        strict=True,
    )
    assert np.mean(errors) == pytest.approx(np.std(slopes), rel=0.1)


def test_several_ensembles_give_the_digits_of_each_alone():
    ensembles = np.random.default_rng(1).uniform(1, 2, size=(3, 50, 2))
    slopes, errors = pooled_exponents(Fluctuation(SCALES, ensembles), **ONE_WINDOW)
    for index, rows in enumerate(ensembles):
        alone = pooled_exponents(Fluctuation(SCALES, rows), **ONE_WINDOW)
        assert np.array_equal(alone, (slopes[index], errors[index]))


def test_the_jackknife_of_two_signals_is_half_the_gap_between_their_slopes():
    _, error = pooled_exponents(Fluctuation(SCALES, np.array([[1.0, 2], [1, 8]])), **ONE_WINDOW)
    assert error == pytest.approx([1])
