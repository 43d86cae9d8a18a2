import numpy as np
import pytest
from numpy.testing import assert_allclose
from paper_study import printed_transfer

from alphaloc import filters, local_exponents
from alphaloc.fluctuations import Fluctuation
from alphaloc.scaling import fit_exponent, probability_map, slope_windows

GRID = np.array([round(4 * 2 ** (i / 64)) for i in range(1089)])
SCALES = np.unique(GRID)


def curved(n):
    return n**0.7 * (2 + np.sin(np.log(n)))


def test_local_exponents_are_slopes_over_192_grid_points_with_repeats():
    local = local_exponents(Fluctuation(SCALES, curved(SCALES)))
    windows = [GRID[start : start + 192] for start in range(0, 1089 - 191, 16)]
    assert len(windows) == 57
    assert_allclose(local.alpha, [np.polyfit(np.log(n), np.log(curved(n)), 1)[0] for n in windows])
    assert_allclose(local.scales, 4 * 2 ** ((np.arange(57) * 16 + 95.5) / 64))


@pytest.mark.parametrize(
    ("place", "before", "points"),
    [
        ("centre", 96, range(0, 1089, 16)),
        ("start", 0, range(0, 1088, 16)),
        ("end", 191, range(16, 1089, 16)),
    ],
)
def test_cut_windows_stand_at_each_quarter_octave_that_has_a_slope(place, before, points):
    local = local_exponents(Fluctuation(SCALES, curved(SCALES)), ends="cut", place=place)
    windows = [GRID[max(point - before, 0) : point - before + 192] for point in points]
    assert_allclose(local.alpha, [np.polyfit(np.log(n), np.log(curved(n)), 1)[0] for n in windows])
    assert_allclose(local.scales, 4 * 2 ** (np.array(points) / 64))


@pytest.mark.parametrize("keyword", ["ends", "place"])
def test_an_unknown_reading_of_the_window(keyword):
    with pytest.raises(ValueError, match=keyword):
        local_exponents(Fluctuation(SCALES, curved(SCALES)), **{keyword: "middle"})


def test_local_exponents_on_other_scales_and_several_series():
    n = 2 ** np.arange(2, 11)
    alpha = local_exponents(Fluctuation(n, np.array([n**0.3, n**1.2]))).alpha
    assert_allclose(alpha, [[0.3] * 21, [1.2] * 21])


def test_the_fit_includes_both_ends_of_its_range():
    n = np.arange(10, 21)
    fitted = fit_exponent(Fluctuation(SCALES, curved(SCALES)), (10, 20))
    assert fitted == pytest.approx(np.polyfit(np.log(n), np.log(curved(n)), 1)[0])


def test_what_has_no_slope_is_an_error():
    with pytest.raises(ValueError, match="zero"):
        local_exponents(Fluctuation(SCALES, 0.0 * SCALES))
    with pytest.raises(ValueError, match="one window"):
        local_exponents(Fluctuation(SCALES[:9], 1.0 * SCALES[:9]))
    with pytest.raises(ValueError, match="Widen"):
        fit_exponent(Fluctuation(SCALES, 1.0 * SCALES), (5, 5.5))


def test_probability_map():
    alpha = np.array([[[0.51, 0.4], [0.53, 0.6]], [[0.81, 0.79], [0.8, 0.5]]])
    assert probability_map(alpha, np.array([0.5, 0.8]), 0.02).tolist() == [[0.5, 0], [1, 0.5]]


@pytest.mark.parametrize("order", [1, 2, 4])
def test_kernels_and_transfer_functions_are_those_of_the_recursion(order):
    lags, lam = np.arange(400), 4 / (4 + order)
    response = np.zeros(400)
    for i in lags:
        response[i] = (1 - lam) / order * (i < order) + (
            lam * response[i - order] if i >= order else 0
        )
    f = np.fft.rfftfreq(400)
    assert_allclose(filters.weighted_kernel(4, order, lags), response)
    exact = filters.weighted_transfer(4, order, f, exact=True)
    assert_allclose(exact, np.fft.rfft(response), atol=1e-12)
    box = np.fft.rfft(filters.simple_kernel(4, lags))
    assert_allclose(filters.simple_transfer(4, f, exact=True), box, atol=1e-12)


def test_the_printed_transfer_function():
    assert_allclose(
        filters.simple_transfer(4, np.array([0, 1 / 8, 1 / 4])), [1, -2j / np.pi, 0], atol=1e-12
    )


@pytest.mark.parametrize("n", [np.array([4, 9]), np.array([4, 9, 20, 50])])
def test_the_fit_takes_all_scales_by_default_and_needs_only_two(n):
    expected = np.polyfit(np.log(n), np.log(curved(n)), 1)[0]
    assert fit_exponent(Fluctuation(n, curved(n))) == pytest.approx(expected)


def test_the_default_windows_are_the_papers():
    assert_allclose(slope_windows(SCALES).weights, slope_windows(SCALES, 3, 1 / 4).weights)


@pytest.mark.parametrize("too_small", [{"window": 1 / 64}, {"step": 1 / 200}])
def test_a_window_needs_two_points_and_a_step_one(too_small):
    with pytest.raises(ValueError, match="too small"):
        slope_windows(SCALES, **too_small)


def test_an_exponent_just_delta_away_is_not_accurate():
    alpha = np.array([[[0.75, 0.5, 0.5], [0.25, 0.5, 1]]])
    assert probability_map(alpha, np.array([0.5]), 0.25).tolist() == [[0, 1, 0.5]]


def test_the_weighted_filter_is_causal_and_by_default_as_printed():
    assert filters.weighted_kernel(4, 2, np.array([-3, -1])).tolist() == [0, 0]
    f = np.linspace(0, 0.5, 11)
    assert_allclose(filters.weighted_transfer(4, 2, f), printed_transfer(f, 4, 2), atol=1e-12)
