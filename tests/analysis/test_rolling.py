from datetime import timedelta

import numpy as np
import pytest

from alphaloc import estimate, fluctuation, generate, rolling

U = 0.8 + 0.05 * generate(1.0, 1500, seed=1, periodic=False)
U[[10, 400, 401, 402]] = np.nan


def assert_like_separate_calls(moving, parts, **options):
    alone = [estimate(part, **options) for part in parts]
    for name in "alpha", "alpha_interval", "alpha_corrected", "interval":
        np.testing.assert_allclose(getattr(moving, name), [getattr(r, name) for r in alone], 1e-8)
    np.testing.assert_allclose(moving.removed, [np.isnan(part).mean() for part in parts])


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"fit_range": (4, 16)},
        {"method": "dfa-0", "scales": [4, 8, 16, 32], "fit_range": (8, 32)},
        {"method": "dfa-5", "model": "fgn"},
        {"method": "sgdma-2", "fit_range": (6, 30)},
        {"boxes": "overlap"},
    ],
)
def test_windows_in_samples(options):
    moving = rolling(U, 300, 100, **options)
    assert moving.start.tolist() == list(range(0, 1201, 100))
    assert_like_separate_calls(moving, [U[i : i + 300] for i in moving.start], **options)


@pytest.mark.parametrize("fit_range", [None, (4, 16)])
@pytest.mark.parametrize("as_dates", [False, True])
def test_windows_in_time(as_dates, fit_range):
    t = np.cumsum(np.nan_to_num(U, nan=0.8)).round(6)
    times = np.datetime64("2020-01-01") + np.rint(t * 1e6).astype("m8[us]") if as_dates else t
    moving = rolling(U, 120, 50, fit_range=fit_range, times=times)
    parts = [U[(t >= a) & (t < a + 120)] for a in np.arange(t[0], t[-1] - 119.2, 50)]
    assert len({len(part) for part in parts}) > 3
    assert_like_separate_calls(moving, parts, fit_range=fit_range)


def test_even_times_give_the_windows_in_samples():
    by_time = rolling(U, 30, 0.7, times=np.arange(1500) / 10)
    np.testing.assert_array_equal(by_time.alpha, rolling(U, 300, 7).alpha)


@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_the_unit_changes_nothing(unit):
    np.testing.assert_allclose(rolling(U * unit, 300).alpha, rolling(U, 300).alpha)


def test_a_huge_spike_costs_no_digits():
    u = np.nan_to_num(U, nan=1e9)
    moving = rolling(u, 300, 100, fit_range=(4, 16))
    alone = [estimate(u[i : i + 300], fit_range=(4, 16)).alpha for i in moving.start]
    np.testing.assert_allclose(moving.alpha, alone, 1e-8)


def test_a_function_as_the_method():
    moving = rolling(U, 300, method=lambda u, n: fluctuation(u, "dma", n).values, fit_range=(4, 16))
    np.testing.assert_allclose(moving.alpha, rolling(U, 300, None, "dma", (4, 16)).alpha)


def test_an_empty_or_constant_window_does_not_cost_the_others():
    u = U.copy()
    u[500:790], u[1000:1200] = np.nan, 1.0
    moving = rolling(u, 100, 100)
    assert np.flatnonzero(np.isnan(moving.alpha)).tolist() == [5, 6, 7, 10, 11]
    np.testing.assert_array_equal(np.isnan(moving.interval[:, 0]), np.isnan(moving.alpha))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"window": 2000}, "a window that fits"),
        ({"window": 20}, "at least 32"),
        ({"window": 100, "step": 0}, "step"),
        ({"window": 100.5}, "window"),
        ({"window": 100, "fit_range": (4, 200)}, "Scale 200 is longer"),
        ({"window": 100, "fit_range": [(4, 16), (8, 20)]}, "one fit range"),
        ({"window": 100, "model": "pink"}, "Unknown model"),
        ({"window": 100, "times": np.arange(10)}, "one time for each"),
        ({"window": 100, "times": -np.arange(1500)}, "never fall"),
        ({"window": 100, "step": 1e-9, "times": np.arange(1500)}, "longer step"),
    ],
)
def test_bad_input_names_its_cause(options, message):
    with pytest.raises(ValueError, match=message):
        rolling(U, **options)


def test_lengths_may_be_timedeltas():
    dates = np.datetime64("2000-01-01") + np.arange(len(U)).astype("m8[D]")
    moving = rolling(U, np.timedelta64(300, "D"), timedelta(days=100), times=dates)
    np.testing.assert_array_equal(moving.alpha, rolling(U, 300, 100).alpha)
    with pytest.raises(ValueError, match="The window is"):
        rolling(U, np.timedelta64(300, "D"))
