"""What each claim measures, worked out a second time from its words, on random local exponents."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from paper_study import printed_transfer, sampled_transfer
from small_study import ROOT

from alphaloc.claims import tabulation
from alphaloc.claims.catalogue import CLAIMS
from alphaloc.claims.conclusions import CONCLUSIONS
from alphaloc.claims.evidence import Curves, Evidence
from alphaloc.claims.readings import other_readings
from alphaloc.claims.verdicts import judge

N, COUNT = 2**20, 10
SCALES = 4 * 2 ** (np.arange(69) / 4)
DECADES = np.log10(SCALES)
BANDS = {"small": SCALES <= 100, "intermediate": (SCALES > 100) & (SCALES <= 1e4)}
BANDS["large"] = SCALES > 1e4
SMALL, INTERMEDIATE, LARGE = BANDS.values()
UP_TO_A_HUNDREDTH = SCALES <= N / 100
AVERAGES = ["dma", "cdma", "wcdma", *(f"wdma-{order}" for order in range(1, 6))]
METHODS = [*AVERAGES, "dfa-0", "dfa-1", "dfa-2", "integrated"]


def random_evidence():
    """As in the study, the errors are large at both ends, and the scatter grows with the scale."""
    rng, x = np.random.default_rng(1), np.linspace(0, 1, len(SCALES))
    local, fitted, last_octave = {}, {}, {}
    for method in METHODS:
        for alpha0 in np.arange(1, 36) / 10:
            key = method, float(alpha0)
            bias = rng.normal(0, 0.05) * (1 - x) ** 4 - rng.uniform(0, 0.2) * x**4
            spread = rng.uniform(0.002, 0.01) + rng.uniform(0, 0.06) * x**3
            if key == ("wcdma", 0.9):  # a conclusion gives it as a ratio, with one decimal
                spread *= 100
            local[key] = Curves(SCALES, alpha0 + bias + spread * rng.normal(size=(COUNT, len(x))))
            fitted[key], last_octave[key] = rng.normal(alpha0, 0.1, (2, COUNT))
    return Evidence(N, local, fitted, last_octave)


EVIDENCE = random_evidence()


def errors(method, alpha0):
    return EVIDENCE.local[method, alpha0].alpha - alpha0


def bias(method, alpha0):
    return errors(method, alpha0).mean(axis=0)


def size(method, alpha0, band):
    return np.abs(bias(method, alpha0)[band]).mean()


def std(method, alpha0):
    return errors(method, alpha0).std(axis=0, ddof=1)


def p(method, alpha0, delta=0.02):
    return (np.abs(errors(method, alpha0)) < delta).sum(axis=0) / COUNT


def reliable(method, alpha0, delta=0.02):
    """In decades. A window counts for a quarter of an octave."""
    return np.count_nonzero(p(method, alpha0, delta) > 0.7) * np.log10(2) / 4


def onset(happens):
    """The first decade from which it goes on to the end, or else the last."""
    return next((DECADES[i] for i in range(len(SCALES)) if happens[i:].all()), DECADES[-1])


def rise(method, alpha0, band):
    (first, *_, last), (low, *_, high) = std(method, alpha0)[band], DECADES[band]
    return (last - first) / (high - low)


def lost(method, alpha0):
    wide = reliable(method, alpha0)
    return 1 - reliable(method, alpha0, 0.01) / wide if wide else 0


def rmse(method, alpha0, band):
    return np.sqrt(np.mean(errors(method, alpha0)[:, band] ** 2))


def fit(method, alpha0):
    return EVIDENCE.fitted[method, alpha0].mean()


def final(method, alpha0):
    return EVIDENCE.last_octave[method, alpha0].mean()


def lobe(order=None, transfer=sampled_transfer):
    return np.abs(transfer(np.linspace(1 / 4, 1 / 2, 101), 4, order)) ** 2


def half_power_ratio(order, n):
    """To the next two hundredth."""
    stated = min(1 / (2 * np.pi * np.sqrt(n * (n + order))), 1 / order)
    ratios = np.arange(400) / 200
    return ratios[np.abs(sampled_transfer(ratios * stated, n, order)) ** 2 < 0.5][0]


VALUES = {
    1: lambda m, a: size(m, a, INTERMEDIATE),
    2: lambda m: onset(bias(m, 0.2) < -0.02) - onset(bias(m, 0.8) < -0.02),
    3: lambda m, a: fit(m, a) - 1,
    4: lambda order, a: fit(f"dfa-{order}", a) - order - 1,
    5: lambda order, a: fit(f"dfa-{order}", a) - a,
    6: lambda m, a: bias(m, a)[SMALL].mean(),
    7: lambda m, a: (bias(m, 0.2) - bias(m, a))[SMALL].mean(),
    8: lambda m, a: bias(m, a)[LARGE].mean(),
    9: lambda a: np.abs(bias("dfa-1", a))[LARGE & (SCALES <= N / 10 / 10**0.5)].max(),
    10: lambda a, band: size("dfa-1", a, BANDS[band]),
    11: lambda m, a: bias(m, a)[INTERMEDIATE].mean(),
    12: lambda m: np.abs(bias(m, 0.2))[~SMALL & ({"dma": 1e4, "dfa-0": 1e5}[m] >= SCALES)].max(),
    13: lambda m, a: onset(std(m, a) > 0.02) - (3 if m in AVERAGES else 4),
    14: reliable,
    15: lambda a: (p("wdma-1", a) - p("dma", a))[SMALL].mean(),
    16: reliable,
    17: reliable,
    18: lambda m, a, band: p(m, a)[BANDS[band]].mean() - 0.7,
    19: lambda a: reliable("integrated", a) - reliable("dfa-1", a),
    20: lambda a: p("integrated", a)[INTERMEDIATE].mean() - 0.7,
    21: lambda a, band: size("dma", a, BANDS[band]) - size("cdma", a, BANDS[band]),
    22: lambda m, a: bias(m, a)[SMALL].mean(),
    23: lambda a: bias("cdma", a)[SMALL].mean(),
    24: lambda a: bias("dma", a)[SMALL].mean(),
    25: lambda a, band: size("cdma", a, BANDS[band]) - size("cdma", 1.1, BANDS[band]),
    26: lambda a, band: size("cdma", a, BANDS[band]),
    27: lambda a: std("dma", a)[UP_TO_A_HUNDREDTH].max(),
    28: lambda m, a: std(m, a)[UP_TO_A_HUNDREDTH].max(),
    29: lambda m, a: min(
        rise(m, a, UP_TO_A_HUNDREDTH),
        rise(m, a, ~UP_TO_A_HUNDREDTH) - rise(m, a, UP_TO_A_HUNDREDTH),
    ),
    30: lambda a: (bias("cdma", a) - bias("wcdma", a))[SMALL].mean(),
    31: lambda a: size("wcdma", a, SMALL),
    32: lambda a: size("dfa-1", a, SMALL) - size("wcdma", a, SMALL),
    33: lambda a, band: (std("wcdma", a) - std("dfa-1", a))[BANDS[band]].mean(),
    34: lambda a: lost("dma", a) - lost("dfa-1", a),
    35: lambda m, a: reliable("dfa-1", a) - reliable(m, a),
    36: lambda m, a: size(m, a, SMALL) - size("cdma", a, SMALL),
    37: lambda m, a: size(m, a, INTERMEDIATE) - size("cdma", a, INTERMEDIATE),
    38: lambda a: (std("wcdma", a) - std("cdma", a))[INTERMEDIATE].mean(),
    39: lambda a, b: min(rmse(m, a, BANDS[b]) for m in AVERAGES) - rmse("dfa-1", a, BANDS[b]),
    40: lambda m, a: bias(m, a)[LARGE].mean(),
    41: lambda m, a: bias(m, a)[INTERMEDIATE].mean(),
    42: lambda a, band: size("wdma-2", a, BANDS[band]) - size("wdma-5", a, BANDS[band]),
    43: lambda a: reliable("wdma-5", a) - reliable("wdma-2", a),
    44: lambda a: reliable("wdma-5", a) - reliable("wdma-2", a),
    45: lambda k: abs(sampled_transfer([k / 4], 4)[0]) ** 2 - (1 if k == 0 else 0),
    46: lambda n: lobe().max() - max(lobe()[0], lobe()[-1]),
    47: lambda order: lobe(order).max() - lobe().max(),
    48: half_power_ratio,
    49: lambda m, a: final("dfa-1", a) - final(m, a),
    50: lambda m, a: final(m, a) / a,
    51: lambda a, band: size("wdma-2", a, BANDS[band]),
}


@pytest.mark.parametrize("number", range(1, len(CLAIMS) + 1))
def test_the_value_of_each_case(number):
    claim = CLAIMS[number - 1]
    expected = [VALUES[number](*case) for case in claim.combinations]
    assert [case.value for case in claim.measured(EVIDENCE)] == pytest.approx(expected, abs=1e-11)


def test_the_other_reading_of_the_filters():
    printed = other_readings(EVIDENCE, {}, {})["the printed transfer function"]
    peak = {order: lobe(order, printed_transfer).max() for order in (None, 2, 4)}
    values = [case.value for case in CLAIMS[46].measured(printed)]
    assert values == pytest.approx([peak[2] - peak[None], peak[4] - peak[None]])


def test_the_claims_have_the_scopes_and_bounds_of_the_reference():
    findings = judge(CLAIMS, EVIDENCE, full_size=True)
    for rows, name, columns in [
        (
            tabulation.summary_rows(findings),
            "claims.csv",
            ["number", "place", "criterion", "cases"],
        ),
        (tabulation.case_rows(findings), "tables/claim_cases.csv", ["number", "label", "at_edge"]),
    ]:
        reference = pd.read_csv(ROOT / "reference/full" / name)
        pd.testing.assert_frame_equal(pd.DataFrame(rows)[columns], reference[columns])


@pytest.mark.parametrize("reliable_windows", [0, 4])
def test_the_share_that_is_lost_of_a_short_range_or_none(reliable_windows):
    wrong = np.where(np.arange(len(SCALES)) < reliable_windows, 0.015, 1) + np.zeros((COUNT, 1))
    local = {
        ("dma", 0.5): Curves(SCALES, 0.5 + wrong),
        ("dfa-1", 0.5): Curves(SCALES, 0.5 + 0 * wrong),
    }
    assert CLAIMS[33].measure(replace(EVIDENCE, local=local), 0.5)[0] == bool(reliable_windows)


def test_an_uncertainty_is_the_spread_over_100_bootstrap_samples():
    """With the random stream of the releases, so that a verdict does not change by chance."""
    counts = np.random.default_rng([15_000, COUNT]).multinomial(COUNT, [1 / COUNT] * COUNT, 100)
    samples = [np.repeat(errors("dma", 1.5), each, axis=0) for each in counts]
    largest = [sample.std(axis=0, ddof=1)[UP_TO_A_HUNDREDTH].max() for sample in samples]
    assert CLAIMS[26].measured(EVIDENCE)[-1].uncertainty == pytest.approx(np.std(largest, ddof=1))


def test_the_numbers_in_the_conclusions():
    four = ["dma", "wdma-1", "dfa-0", "dfa-1"]
    expected = [
        [3.5, *(fit(m, 3.5) for m in [*four, "dfa-2"])],
        [0.8, *(reliable(m, 0.8) for m in four)],
        [0.5, *(final(m, 0.5) for m in four)],
        [
            *(0.1, reliable("dfa-1", 0.1), reliable("integrated", 0.1)),
            *(0.2, reliable("wdma-1", 0.2), reliable("wdma-5", 0.2)),
        ],
        [1, *(bias(m, 1)[band].mean() for band in (INTERMEDIATE, SMALL) for m in ("dma", "cdma"))],
        [
            *(0.9, bias("cdma", 0.9)[SMALL].mean(), bias("wcdma", 0.9)[SMALL].mean()),
            std("wcdma", 0.9)[INTERMEDIATE].mean() / std("dfa-1", 0.9)[INTERMEDIATE].mean(),
        ],
        [0.5, *(std(m, 0.5)[UP_TO_A_HUNDREDTH].max() for m in ("dma", "dfa-0", "dfa-1"))],
    ]
    for conclusion, values in zip(CONCLUSIONS, expected, strict=True):
        shown = re.findall(r"(?<= )[-+]?\d+(?:\.\d+)?", conclusion.found(EVIDENCE))
        decimals = [len(text.partition(".")[2]) for text in shown]
        assert list(map(float, shown)) == list(map(round, values, decimals))


def test_each_conclusion_rests_on_the_claims_that_the_manual_lists():
    page = (ROOT / "docs/reproduction.md").read_text(encoding="utf-8")
    for conclusion in CONCLUSIONS:
        (row,) = [
            line for line in page.splitlines() if line.startswith(f"| {conclusion.statement}")
        ]
        listed = re.findall(r"\d+", row.split("|")[-2])
        assert sorted(map(int, listed)) == list(conclusion.claims)
