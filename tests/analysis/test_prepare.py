"""Each step against its equation, or against a signal whose answer is known."""

import numpy as np
import pandas as pd
import pytest

from alphaloc import estimate, fluctuation, generate, prepare
from alphaloc.readers import read_series

BEATS = np.arange(3000)
WHITE = np.random.default_rng(1).standard_normal(3000)


def noise(alpha, length=3000, seed=1):
    return generate(alpha, length, seed, periodic=False)


def alpha1(rr):
    return estimate(rr[~np.isnan(rr)], fit_range=(4, 16)).alpha


def with_artefacts(rr, share, random):
    rr = list(rr)
    places = random.choice(np.arange(0, len(rr) - 2, 2), round(share * len(rr)), replace=False)
    for i in sorted(places, reverse=True):
        (a, b), early, part = rr[i : i + 2], random.uniform(0.2, 0.4), random.uniform(0.3, 0.7)
        kinds = [(1 - early) * a, b + early * a], [a + b], [part * a, (1 - part) * a, b]
        rr[i : i + 2] = kinds[random.integers(3)]
    return np.array(rr)


HEARTS = {
    "rest": 850 + 40 * noise(1.0),
    "in seconds": 0.85 + 0.05 * noise(1.3),
    "breathing": 850 + 40 * noise(1.0) + 30 * np.sin(2 * np.pi * BEATS / 4.5),
    "exercise": np.linspace(500, 350, 3000) + 4 * noise(0.7),
}


@pytest.mark.parametrize("share", [0.01, 0.03])
@pytest.mark.parametrize("heart", HEARTS)
def test_alpha1_comes_back_once_artefacts_are_removed(heart, share):
    spoilt = with_artefacts(HEARTS[heart], share, np.random.default_rng(1))
    assert alpha1(prepare.clean_beats(spoilt)) == pytest.approx(alpha1(HEARTS[heart]), abs=0.05)
    assert abs(alpha1(spoilt) - alpha1(HEARTS[heart])) > 0.05


@pytest.mark.parametrize(("depth", "period"), [(0, 4), (60, 4.5), (120, 3.1), (170, 10.5)])
def test_a_clean_record_keeps_its_beats(depth, period):
    rr = 950 + 30 * noise(1.0) + depth * np.sin(2 * np.pi * BEATS / period)
    assert np.isnan(prepare.clean_beats(rr)).mean() < 0.005


def test_cleaning_agrees_with_the_cardiologists(reference_data):
    (rr,) = read_series(reference_data / "formats" / "100.atr", "RR")
    assert alpha1(prepare.clean_beats(rr.values)) == pytest.approx(0.688372, abs=0.06)


@pytest.mark.parametrize("missing", [[], [0, 50, 51, 199]])
def test_smoothness_priors_follow_their_equation(missing):
    z = 800 + noise(1.4, 200)
    z[missing] = np.nan
    d2, weights = np.diff(np.eye(200), 2, axis=0), np.diag(np.isfinite(z) * 1.0)
    trend = np.linalg.solve(weights + 30**2 * d2.T @ d2, weights @ np.nan_to_num(z))
    np.testing.assert_allclose(prepare.smoothness_priors(z, 30), z - trend, atol=1e-7)


@pytest.mark.parametrize("smoothing", [50, 500])
def test_smoothness_priors_leave_small_scales_alone(smoothing):
    """`alphaloc analyze` warns above sqrt(smoothing)."""
    u, scales = noise(1.0, 2**16), np.rint(np.sqrt(smoothing) * np.array([1, 3]))
    before, after = (
        fluctuation(x, scales=scales).values for x in (u, prepare.smoothness_priors(u, smoothing))
    )
    assert after[0] / before[0] > 0.97 and after[1] / before[1] < 0.85


@pytest.mark.parametrize("alpha", [0.6, 0.9])
def test_the_envelope_has_the_exponent_of_the_modulation(alpha):
    t = np.arange(600 * 100) / 100
    amplitude = 1 + 0.2 * noise(alpha, len(t))
    u = amplitude * np.sin(2 * np.pi * 10.5 * t) + 3 * np.sin(2 * np.pi * 2 * t) + 100
    found, put_in = (
        estimate(x, fit_range=(200, 3000)).alpha
        for x in (prepare.envelope(u, (8, 13), 100), amplitude)
    )
    assert found == pytest.approx(put_in, abs=0.05)


def test_the_envelope_has_no_delay():
    t = np.arange(6000) / 200
    amplitude = 2 + np.sin(2 * np.pi * 0.4 * t)
    found = prepare.envelope(amplitude * np.cos(2 * np.pi * 10 * t), (8, 13), 200)
    np.testing.assert_allclose(found[300:-300], amplitude[300:-300], atol=0.02)


@pytest.mark.parametrize("unit", ["M", "D", "6h"])
def test_anomalies_subtract_the_calendar_mean(unit):
    pandas = pytest.importorskip("pandas")
    times = np.arange("1999-03", "2009-03", dtype=f"datetime64[{unit}]").astype("datetime64[us]")
    u = np.random.default_rng(1).standard_normal(len(times))
    u[::17] = np.nan
    place = pandas.DatetimeIndex(times).strftime("%m-%d %H").str.replace("02-29", "02-28")
    expected = u - pandas.Series(u).groupby(place).transform("mean")
    np.testing.assert_allclose(prepare.anomalies(u, times), expected, atol=1e-12)


@pytest.mark.parametrize("days", [np.arange(0, 14600, 7), np.flatnonzero(np.arange(14600) % 7 < 5)])
def test_a_cycle_goes_from_weekly_and_weekday_series(days):
    cycle = np.sin(2 * np.pi * days / 365.2425)
    assert prepare.anomalies(cycle, np.datetime64("1980-01-01") + days).std() < 0.05 * cycle.std()


@pytest.mark.parametrize("period", [24, 52.18])
def test_a_cycle_of_a_given_period(period):
    cycle = np.sin(2 * np.pi * BEATS / period) ** 3
    assert prepare.anomalies(cycle, period=period).std() < 0.07 * cycle.std()


def test_the_anomalies_of_melbourne(reference_data):
    (series,) = read_series(reference_data / "daily-min-temperatures.csv")
    u = prepare.anomalies(series.values, series.times)
    assert estimate(u, fit_range=(16, 512)).alpha == pytest.approx(0.66, abs=0.02)


def test_changes_and_their_sizes():
    np.testing.assert_array_equal(prepare.differences([1, 4, None, 9, 7]), [3, np.nan, np.nan, -2])
    np.testing.assert_allclose(prepare.log_returns([1, np.e, 1]), [1, -1])
    np.testing.assert_array_equal(prepare.magnitude([-1, None, 2, 0]), [1, np.nan, 2, 0])


@pytest.mark.parametrize(
    "step",
    [
        prepare.clean_beats,
        prepare.smoothness_priors,
        lambda u: prepare.envelope(u, (8, 13), 100),
        lambda u: prepare.anomalies(u, period=12),
        prepare.magnitude,
    ],
)
def test_a_gap_stays_as_it_is_and_so_does_the_input(step):
    u = 800 + 5 * WHITE
    u[[0, 700, *range(1000, 1100), 2999]] = np.nan
    before = u.copy()
    np.testing.assert_array_equal(np.isnan(step(u)), np.isnan(u))
    np.testing.assert_array_equal(u, before)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: prepare.log_returns([3, 2, 0, -1]), "sample 3 is 0, .* nor have 1 more"),
        (
            lambda: prepare.log_returns([3, -2, 1], np.datetime64("2020-04-19") + np.arange(3)),
            r"sample 2 \(2020-04-20\) is -2",
        ),
        (lambda: prepare.clean_beats(WHITE), "must be positive"),
        (lambda: prepare.envelope(WHITE, (8, 60), 100), "half the sampling rate, 50 Hz"),
        (lambda: prepare.envelope(WHITE[:100], (8, 13), 100), "spans 165 samples"),
        (lambda: prepare.anomalies(WHITE), "anomalies:12"),
        (lambda: prepare.anomalies(WHITE[:400], BEATS[:400].astype("M8[D]")), "two years"),
        (lambda: prepare.anomalies(WHITE, period=2000), "from 2 to half"),
        (lambda: prepare.smoothness_priors(WHITE, 0), "above 0"),
        (lambda: prepare.differences([1, np.inf, 2]), "Sample 2 is infinite"),
        (lambda: prepare.magnitude([WHITE, WHITE]), "one series"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_year_of_weeks_leaves_no_sawtooth():
    days = 7 * np.arange(2000)
    dates = np.datetime64("1980-01-07") + days.astype("m8[D]")
    cycle = np.sin(2 * np.pi * days / 365.2425)
    for left in prepare.anomalies(cycle, dates), prepare.anomalies(cycle, period=365.2425 / 7):
        assert left.std() < 0.01 * cycle.std()


def test_dates_may_be_pythons_or_have_a_zone():
    days = pd.date_range("2000", periods=len(WHITE))
    for dates in days.tz_localize("UTC"), list(days.date):
        assert (prepare.anomalies(WHITE, dates) == prepare.anomalies(WHITE, days.to_numpy())).all()
