"""The verdict on long memory, and the checks for a cycle, level shifts and a noise floor."""

import json

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from scipy.optimize import minimize
from scipy.signal import butter, lfilter, sosfiltfilt

from alphaloc import analyze, example
from alphaloc.cli import main
from alphaloc.memory.short_memory import deviance_with_short_memory, rules_out_short_memory
from alphaloc.memory.whittle import periodogram
from alphaloc.study.config.schema import MEMORY_CASES
from alphaloc.study.memory_signals import CASES
from alphaloc.study.memory_trials import rates
from alphaloc.study.validation_signals import fgn

pytestmark = pytest.mark.filterwarnings("ignore::alphaloc.ResultWarning")
N = 2000
TIMES = np.arange(N)
NOISE = fgn(0.75, N, 1, 0)
WHITE = np.random.default_rng(1).standard_normal(N)
CYCLE = NOISE + 0.7 * np.sin(2 * np.pi * TIMES / 61.7)
SHIFTS = WHITE + 3 * (TIMES >= 600) - 2 * (TIMES >= 1500)
FLOOR = fgn(0.95, 4 * N, 1, 0) + np.random.default_rng(2).normal(0, 1.5, 4 * N)
CHECKS = {"cycle", "level-shifts", "noise-floor"}


def checks(result):
    return {finding.code: finding.numbers for finding in result.findings if finding.code in CHECKS}


def test_an_autoregression_with_a_high_interval_is_no_long_memory():
    shocks = np.random.default_rng(3).standard_normal((40, 500))
    results = [analyze(lfilter([1], [1, -0.9], row))[0] for row in shocks]
    assert all(result.corrected_interval[0] > 0.5 for result in results)
    assert sum(result.long_memory for result in results) <= 6  # twice the rate of 8%


@pytest.mark.parametrize(
    ("case", "rate", "low", "high"),
    [
        ("ar-0.9-and-white", "long_memory", 0, 0.08),
        ("fgn-0.7", "long_memory", 0.8, 1),
        ("power-law", "any_warning", 0, 0.07),
        ("cycle", "missed_unwarned", 0, 0.05),
        ("level-shifts", "missed_unwarned", 0, 0.03),
        ("noise-floor-2", "noise_floor", 0.7, 1),
    ],
)
def test_the_rates(case, rate, low, high):
    assert low <= getattr(rates(case, N, 100, seed=1), rate) <= high


def test_the_config_knows_each_case():
    assert set(MEMORY_CASES) == set(CASES)


def test_the_binned_fit_finds_the_minimum_of_whittles_likelihood_as_written():
    u = lfilter([1, 0.3], [1, -0.5], NOISE)
    w = 2 * np.pi * np.arange(1, N // 2) / N
    power = np.abs(np.exp(-1j * np.outer(w, TIMES)) @ u) ** 2

    def deviance(parameters):
        d, theta, phi = parameters
        z = np.exp(1j * w)
        g = abs(1 - z) ** (-2 * d) * abs(1 + theta * z) ** 2 / abs(1 - phi * z) ** 2
        return 2 * (len(w) * np.log(np.sum(power / g)) + np.sum(np.log(g)))

    best = minimize(deviance, [0.25, 0.3, 0.5], method="Nelder-Mead").fun
    assert deviance_with_short_memory(periodogram(u)) == pytest.approx(best, abs=1.5)


def test_a_cycle_is_named_with_its_period_and_its_remedy_works():
    result = analyze(CYCLE, rate=4)[0]
    cycle = checks(result)["cycle"]
    assert cycle["period"] == pytest.approx(61.7, abs=0.3)
    assert cycle["period_seconds"] == pytest.approx(61.7 / 4, abs=0.1)
    assert result.long_memory is False
    after = analyze(CYCLE, prepare=cycle["step"])[0]
    assert after.long_memory and not after.findings
    assert after.alpha == pytest.approx(analyze(NOISE)[0].alpha, abs=0.02)


def test_a_daily_cycle_is_found_across_gaps_and_removed_by_the_clock():
    values = NOISE + np.sin(2 * np.pi * TIMES / 24)
    values[np.random.default_rng(1).random(N) < 0.1] = np.nan
    series = pd.Series(values, pd.date_range("2020-01-01", periods=N, freq="h"))
    assert checks(analyze(series)[0])["cycle"]["step"] == "anomalies:1d"


def test_a_yearly_cycle_is_named_once():
    days = pd.date_range("2020-01-01", periods=N)
    result = analyze(pd.Series(NOISE + np.sin(2 * np.pi * TIMES / 365.25), days))[0]
    assert [finding.code for finding in result.findings].count("cycle") == 1
    assert result.long_memory is False


def test_a_drifting_rhythm_is_not_promised_a_step():
    phase = np.cumsum(2 * np.pi / 40 + 0.05 * WHITE)
    assert checks(analyze(NOISE + 3 * np.sin(phase))[0])["cycle"]["step"] is None


def test_a_hum_that_leaves_the_fluctuation_alone_is_no_warning():
    length = 100_000
    hum = 0.05 * np.sin(2 * np.pi * np.arange(length) / 5)
    assert not checks(analyze(fgn(0.75, length, 1, 0) + hum)[0])


def test_the_edge_of_a_filter_is_no_cycle():
    smooth = sosfiltfilt(butter(8, 0.3, output="sos"), fgn(0.75, 20_000, 1, 0))
    assert "cycle" not in checks(analyze(smooth)[0])


def test_level_shifts_are_placed_and_their_remedy_works():
    values = np.concatenate([np.full(50, np.nan), SHIFTS])
    result = analyze(values)[0]
    shifts = checks(result)["level-shifts"]
    assert shifts["samples"] == pytest.approx([651, 1551], abs=10)
    assert result.alpha > 0.65 and result.long_memory is False
    after = analyze(values, prepare=shifts["step"])[0]
    assert after.alpha == pytest.approx(analyze(WHITE)[0].alpha, abs=0.03)
    assert not checks(after)


@pytest.mark.parametrize("step", ["remove-shifts", "remove-shifts:0", "remove-shifts:1.5"])
def test_the_step_needs_a_count(step):
    with pytest.raises(ValueError, match="remove-shifts:COUNT"):
        analyze(SHIFTS, prepare=step)


def test_a_trend_is_neither_long_memory_nor_shifts_nor_a_floor():
    result = analyze(WHITE + np.linspace(0, 3, N))[0]
    assert result.long_memory is False and not checks(result)


def test_the_exponent_under_a_noise_floor_is_recovered():
    result = analyze(FLOOR)[0]
    low, high = checks(result)["noise-floor"]["interval_without"]
    assert result.corrected_interval[1] < low < 0.95 < high < low + 0.35


@pytest.mark.parametrize("values", [CYCLE, SHIFTS, FLOOR])
def test_alpha1_and_alpha2_draw_no_check_and_no_verdict(values):
    for result in analyze(values, fit_range=[(4, 16), (16, 64)]):
        assert result.long_memory is None and not checks(result)


def test_there_is_no_verdict_once_the_slow_changes_are_filtered_out():
    assert analyze(NOISE, prepare="smoothness-priors", fit_range=(4, 200))[0].long_memory is None


@pytest.mark.parametrize("factor", [1e-200, 1e200])
@pytest.mark.parametrize("values", [NOISE, CYCLE, SHIFTS, FLOOR])
def test_the_unit_changes_nothing(values, factor):
    usual, scaled = analyze(values)[0], analyze(values * factor)[0]
    assert (scaled.long_memory, set(checks(scaled))) == (usual.long_memory, set(checks(usual)))


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize(
    "values",
    [
        TIMES**1.0,
        TIMES % 2,
        TIMES % 7,
        TIMES >= 1019,
        TIMES == 1019,
        np.sin(TIMES / 9),
        WHITE[:100],
    ],
    ids=["line", "alternating", "sawtooth", "step", "spike", "sine", "short"],
)
def test_a_series_without_noise_has_a_result_and_no_long_memory(values):
    result = analyze(values.astype(float))[0]
    assert not result.error and not result.long_memory


def test_the_verdict_is_in_each_form_of_the_results(tmp_path):
    table = pd.DataFrame({"long": NOISE, "white": WHITE})
    results = analyze(table)
    assert results.to_frame().long_memory.tolist() == [True, False]
    assert results.to_xarray().long_memory.values.tolist() == [1, 0]
    results.report(tmp_path / "page.html")
    assert all(each.memory_verdict in (tmp_path / "page.html").read_text() for each in results)
    table.to_csv(tmp_path / "u.csv", index=False)
    printed = CliRunner().invoke(main, ["analyze", f"{tmp_path}/u.csv", "--column=all", "--json"])
    assert [each["long_memory"] for each in json.loads(printed.stdout)] == [True, False]


@pytest.mark.parametrize("seed", range(6))
def test_counts_whose_variance_follows_their_level_get_the_true_number_of_shifts(seed):
    counts = np.random.default_rng(seed).poisson(np.repeat([0, 0.5, 0], 1000))
    samples = checks(analyze(counts)[0])["level-shifts"]["samples"]
    assert samples == pytest.approx([1000, 2000], abs=30)


@pytest.mark.parametrize("trend", [3 * (TIMES / N) ** 2, np.sin(3 * np.pi * TIMES / N)])
def test_a_curved_trend_is_given_no_exponent(trend):
    result = analyze(WHITE + trend)[0]
    assert result.long_memory is False
    assert checks(result).get("noise-floor", {}).get("alpha_without") is None


@pytest.mark.parametrize("name", ["p04", "p10"])
def test_artefacts_among_beats_are_neither_shifts_nor_a_floor(name):
    assert not checks(analyze(example(f"patients/{name}.csv"))[0])


def test_a_weekly_cycle_with_holidays_is_removed_by_the_calendar():
    days = pd.bdate_range("2005-01-03", periods=3000)
    series = pd.Series(fgn(0.7, 3000, 1, 0) + 3 * (days.day_of_week == 0), days)
    without_holidays = series[np.random.default_rng(1).random(3000) > 0.035]
    assert checks(analyze(without_holidays)[0])["cycle"]["step"] == "anomalies:7d"


def test_a_strong_cycle_in_a_long_series_gets_its_period_to_enough_digits():
    times = np.arange(2**20)
    values = fgn(0.7, len(times), 1, 0) + np.sin(2 * np.pi * times / 1234.567)
    step = checks(analyze(values)[0])["cycle"]["step"]
    assert not checks(analyze(values, prepare=step)[0])


def test_neither_long_gaps_nor_a_line_make_a_cycle():
    noises = np.random.default_rng(0).standard_normal((60, 3000))
    noises[:, np.arange(3000) % 300 >= 220] = np.nan
    assert sum("cycle" in checks(result) for result in analyze(noises)) <= 1
    assert not checks(analyze(np.arange(3000.0))[0])


def test_the_rows_of_windows_tell_of_the_shifts_of_the_series():
    codes = analyze(SHIFTS, window=1000).to_frame().codes
    assert codes.str.contains("level-shifts").all()


def test_short_memory_is_wrongly_ruled_out_at_the_stated_level():
    """Far from a unit root, Wilks's theorem gives 2.5%. Half the threshold would give 8.3%."""
    rng, trials = np.random.default_rng(1), 1000
    series = (lfilter([1], [1, 0.6], rng.normal(size=8192)) for _ in range(trials))
    wrong = sum(rules_out_short_memory(periodogram(u), is_of_differences=False) for u in series)
    assert wrong == pytest.approx(0.025 * trials, abs=3 * (0.025 * 0.975 * trials) ** 0.5)
