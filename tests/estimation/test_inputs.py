"""What `estimate` takes, returns and refuses."""

from dataclasses import dataclass

import numpy as np
import pytest

from alphaloc import estimate, fluctuation, generate

U = generate(0.8, 256, seed=1, periodic=False)


def plain_dfa(u, scales):
    y = np.cumsum(u - np.mean(u))
    values = []
    for n in scales:
        boxes = y[: len(y) // n * n].reshape(-1, n).T
        line = np.vander(np.arange(n), 2)
        values.append(np.sqrt(np.mean((boxes - line @ np.linalg.lstsq(line, boxes)[0]) ** 2)))
    return np.array(values)


def numbers(result):
    return pytest.approx([result.alpha, result.alpha_corrected, *result.interval], abs=1e-6)


def test_alpha_is_the_conventional_slope():
    result = estimate(U)
    assert result.fit_range == (4, 64)
    f = plain_dfa(U, result.scales)
    np.testing.assert_allclose(result.values, f)
    assert result.alpha == pytest.approx(np.polyfit(np.log(result.scales), np.log(f), 1)[0])
    assert result.interval[0] < result.alpha_corrected < result.interval[1]
    assert (result.length, result.warnings, result.crossover) == (256, [], None)


def test_several_ranges_take_every_whole_scale():
    short, long = estimate(U, fit_range=[(4, 16), (16, 64)])
    assert short.scales.tolist() == list(range(4, 17))
    assert long.scales.tolist() == list(range(16, 65))
    assert long.alpha_corrected == estimate(U, fit_range=(16, 64)).alpha_corrected


def test_listed_scales_are_all_reported_and_fitted_within_the_range():
    result = estimate(U, scales=[4, 8, 16, 32], fit_range=(8, 16))
    assert result.scales.tolist() == [4, 8, 16, 32]
    assert result.alpha == pytest.approx(np.log2(result.values[2] / result.values[1]))


def test_sgdma_reports_its_odd_scales():
    result = estimate(U[:128], "SGDMA-2", (4, 16))
    assert (result.fit_range, result.scales.tolist()) == ((5, 17), list(range(5, 18, 2)))


def test_rows_are_series():
    both = estimate([U, U[::-1]])
    assert both.values.shape == (2, len(both.scales))
    for row, u in enumerate([U, U[::-1]]):
        alone = estimate(u)
        assert (both.alpha[row], both.alpha_corrected[row]) == (alone.alpha, alone.alpha_corrected)
        assert tuple(both.interval[row]) == alone.interval


@pytest.mark.parametrize(("unit", "offset"), [(1e-6, 0), (1e-200, 0), (-1e200, 0), (1, 1e6)])
def test_the_unit_changes_nothing(unit, offset):
    result = estimate(U * unit + offset)
    assert [result.alpha, result.alpha_corrected, *result.interval] == numbers(estimate(U))


def test_any_container_of_numbers():
    pandas = pytest.importorskip("pandas")
    whole = np.rint(U * 9000).astype(np.int16)
    expected = numbers(estimate(whole.astype(float)))
    for u in (
        whole,
        whole.tolist(),
        (whole.astype(np.int64) + 2**62).astype(np.uint64),
        np.ma.masked_array(whole),
        pandas.Series(whole, index=np.arange(256)[::-1]),
        pandas.Series(whole, dtype="Int64"),
    ):
        result = estimate(u)
        assert [result.alpha, result.alpha_corrected, *result.interval] == expected


def test_a_flat_stretch_counts_like_any_other_box():
    u = U.copy()
    u[64:128] = 0.0
    result = estimate(u)
    np.testing.assert_allclose(result.values, plain_dfa(u, result.scales))


def test_missing_values_are_cut_and_counted():
    pandas = pytest.importorskip("pandas")
    holed = np.insert(U, [0, 100, 100], np.nan)
    before = holed.copy()
    for u in (
        holed,
        np.ma.masked_equal(np.nan_to_num(holed, nan=-999), -999),
        [None if np.isnan(x) else x for x in holed],
        pandas.Series(holed).astype("Float64"),
    ):
        result = estimate(u)
        assert (result.length, result.alpha) == (256, estimate(U).alpha)
        assert "3 missing values of 259, in 2 gaps: cut out" in result.warnings[0]
    np.testing.assert_array_equal(holed, before)


def test_missing_values_can_be_interpolated_or_refused():
    holed, filled = np.append(U, np.nan), U.copy()
    holed[10], filled[10] = np.nan, (U[9] + U[11]) / 2
    result = estimate(holed, gaps="interpolate")
    assert (result.length, result.alpha) == (256, pytest.approx(estimate(filled).alpha))
    assert "filled in" in result.warnings[0]
    with pytest.raises(ValueError, match=r"2 missing values.*first at sample 11"):
        estimate(holed, gaps="refuse")


def test_a_callable_object_need_not_be_hashable():
    @dataclass
    class Detrended:
        name: str

        def __call__(self, u, scales):
            return fluctuation(u, self.name, scales).values

    result = estimate(U, Detrended("dfa-1"), model="power-law")
    assert result.alpha == estimate(U).alpha
    builtin = estimate(U, model="power-law")
    assert result.alpha_corrected == pytest.approx(builtin.alpha_corrected, abs=0.03)


@pytest.mark.parametrize(
    ("u", "options", "message"),
    [
        (np.full(256, 0.1), {}, "constant"),
        (U[:10], {}, "too short: it has 10 samples"),
        (np.full(256, np.nan), {}, "All 256 values are missing"),
        (np.append(U, np.inf), {}, "1 infinite value"),
        (np.arange(256) / 10, {"method": "dfa-2"}, "F is zero at scale 4"),
        (np.repeat(U[:64], 4), {}, "F is zero at scale 4"),
        (U, {"scales": [16]}, "only one of the scales"),
        (U, {"scales": [4, 8, 64], "fit_range": (9, 60)}, "none of the scales"),
        (U, {"scales": [4, 8, 300]}, "Scale 300 is longer than the series"),
        (U, {"fit_range": (4, 1000)}, "Scale 1000 is longer than the series"),
        (U, {"scales": [3, 8, 16], "method": "dfa-2"}, "Scale 3 is too small for dfa-2"),
        (U, {"fit_range": (2, 16)}, "Scale 2 is too small for dfa-1"),
        (U, {"fit_range": (16, 4)}, "does not hold two scales"),
        (U, {"fit_range": "4:16"}, r"such as \(4, 16\)"),
        (U, {"fit_range": (4, np.nan)}, "finite number"),
        (U[:40], {"method": "dfa-9"}, "too short for this method"),
        (U, {"method": "wdma-101"}, "past the limit of 100"),
        (U, {"model": "arfima"}, "Unknown model 'arfima'"),
        (U, {"gaps": "drop"}, "Unknown gaps 'drop'"),
        (U, {"method": lambda u, n: 0 * n}, "F is zero"),
        (U[:, None], {}, "transpose"),
        ([U, np.ones(256)], {}, "Row 1: The series is constant"),
    ],
)
def test_bad_input_names_its_cause(u, options, message):
    with pytest.raises(ValueError, match=message):
        estimate(u, **options)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("model", ["unknown", "power-law", "fgn"])
@pytest.mark.parametrize("method", ["dfa-0", "dfa-3", "dma", "cdma", "wdma-4", "wcdma", "sgdma-4"])
def test_odd_series_and_scales_give_finite_numbers(method, model):
    random = np.random.default_rng(1)
    white, t = random.standard_normal(300), np.arange(300)
    for u in (
        white > 1,
        np.sin(t / 3),
        white.cumsum().cumsum(),
        np.diff(white, 4),
        np.exp(4 * white),
    ):
        for scales in None, [7, 290], np.unique(random.integers(7, 290, 6)):
            result = estimate(u, method, model=model, scales=scales)
            low, high = result.interval
            assert low <= result.alpha_corrected <= high < np.inf
            assert np.isfinite([*result.alpha_interval, result.p_value]).all()
            assert np.isfinite(result.local).all()
