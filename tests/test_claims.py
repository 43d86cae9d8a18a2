"""The rule for verdicts, and that every check is able to fail and to pass."""

from dataclasses import replace
from itertools import chain

import numpy as np
import pytest

from alphaloc.claims import rule, tabulation
from alphaloc.claims.catalogue import CLAIMS, MOVING_AVERAGES, alphas
from alphaloc.claims.evidence import Curves, Evidence, MissingEvidenceError
from alphaloc.claims.readings import OtherWindows, other_readings
from alphaloc.claims.rule import Bounds
from alphaloc.claims.scatter import last_centres
from alphaloc.claims.verdicts import Claim, judge
from alphaloc.fluctuations import Fluctuation
from alphaloc.scales import log_scales

SCALES = 4 * 2 ** ((np.arange(57) * 16 + 95.5) / 64)
METHODS = (*MOVING_AVERAGES, "dfa-0", "dfa-1", "dfa-2", "integrated")
NOISE = np.tile([-1.0, 1.0], 5)[:, None] * np.ones(57)
UNDER, WITHIN, ABOVE, POSITIVE = Bounds(high=0.02), Bounds(2.5, 3.5), Bounds(low=0.7), Bounds(low=0)


def world(bias=0.0, spread=0.0):
    """Every method with the same error, whatever the signal."""
    local = {
        (method, a): Curves(SCALES, a + bias + spread * NOISE)
        for method in METHODS
        for a in alphas(0.1, 1.5)
    }
    fitted = {(method, a): np.full(5, a + bias) for method in METHODS for a in alphas(0.1, 3.5)}
    return Evidence(2**20, local, fitted, {key: fits.copy() for key, fits in fitted.items()})


def random_world(seed):
    """Each method has its own bias and spread, which vary with alpha0 and the scale."""
    rng = np.random.default_rng(seed)
    evidence = world(bias=0.25 * (seed % 2))
    x, shared = np.linspace(-1, 1, 57), rng.normal(size=3)
    for method in METHODS:
        level, by_alpha0, by_scale = shared + 0.5 * rng.normal(size=3)
        size, spread, growth = 10 ** rng.uniform(-2.3, -0.7), 10 ** rng.uniform(-3, -1), shared[0]
        for a in alphas(0.1, 1.5):
            bias = size * (level + by_alpha0 * (a - 1) + by_scale * x)
            evidence.local[method, a].alpha[:] = a + bias + spread * np.exp(growth * x) * NOISE
            evidence.last_octave[method, a][:] = a + bias[-1]
    if seed % 2:
        return replace(evidence, power=lambda n, order, f: 0.4 * (1 + order) * np.exp(-f))
    return evidence


def verdict_without_error(claim, evidence):
    values = [np.atleast_1d(claim.measure(evidence, *case))[0] for case in claim.combinations]
    return rule.verdict(list(map(claim.case, claim.combinations, values, [0] * len(values))))


def test_every_claim_differs_on_some_wrong_data():
    unrefuted = dict(enumerate(CLAIMS, 1))
    for evidence in chain([world()], map(random_world, range(200))):
        verdicts = {n: verdict_without_error(claim, evidence) for n, claim in unrefuted.items()}
        unrefuted = {n: claim for n, claim in unrefuted.items() if verdicts[n] != "differs"}
    assert list(unrefuted) == []


def test_faultless_methods_are_accurate_and_steady_and_show_none_of_the_faults():
    verdicts = [verdict_without_error(claim, world()) for claim in CLAIMS]
    assert {verdicts[number - 1] for number in (1, 5, 9, 10, 12, 20, 26, 27, 28, 31, 51)} == {
        "holds"
    }
    assert {verdicts[number - 1] for number in (3, 4, 11, 18, 41, 50)} == {"differs"}


@pytest.mark.parametrize(
    ("bounds", "value", "error", "outcome"),
    [
        (UNDER, 0.015, 0.001, "met"),
        (UNDER, 0.019, 0.001, "too close"),
        (UNDER, 0.023, 0.002, "too close"),
        (UNDER, 0.023, 0.001, "small miss"),
        (UNDER, 0.031, 0.001, "large miss"),
        (Bounds(high=2), 3, 0, "large miss"),
        (Bounds(-2, 2), 2.9, 0, "small miss"),
        (WITHIN, 2.3, 0.05, "small miss"),
        (WITHIN, 3.8, 0.05, "large miss"),
        (ABOVE, 0.6, 0.01, "small miss"),
        (ABOVE, 0.4, 0.01, "large miss"),
        (POSITIVE, 1e-6, 0, "met"),
        (POSITIVE, 0, 0, "too close"),
        (POSITIVE, -1e-6, 0, "large miss"),
    ],
)
def test_the_outcome_of_a_case(bounds, value, error, outcome):
    assert rule.outcome(bounds, value, error) == outcome


@pytest.mark.parametrize(
    ("factors", "verdict"),
    [
        ([0, 0, 0, 0, 0], "holds"),
        ([0, 1, 1, 1, 1], "holds"),
        ([1, 1, 1, 1, 1], "undecided"),
        ([0, 1.2, 1.2, 0, 0], "mostly"),
        ([0, 0, 0, 0, 3], "mostly"),
        ([0, 0, 3, 0, 0], "partly"),
        ([0, 1.2, 1.2, 1.2, 0], "partly"),
        ([0, 1.2, 3, 1.2, 0], "differs"),
        ([3, 1, 1, 1, 1], "differs"),
    ],
)
def test_a_small_miss_or_one_at_an_edge_is_told_from_a_factor_across_the_range(factors, verdict):
    values = dict(zip(alphas(0.1, 0.5), factors, strict=True))
    claim = Claim("", "", "", Bounds(high=1), {"alpha0": list(values)}, lambda e, a: values[a])
    assert verdict_without_error(claim, None) == verdict


def test_each_order_of_dfa_has_its_own_edges():
    claim = CLAIMS[4]
    edges = [case for case in claim.combinations if claim.case(case, 0, 0).at_edge]
    assert edges == [(1, 0.2), (1, 1.9), (2, 0.2), (2, 2.9)]


def test_the_bootstrap_and_missing_evidence():
    evidence = world(spread=0.01)
    evidence.local["dma", 0.8].alpha[:] += 0.5
    claims = [
        Claim("", "", "", UNDER, {"alpha0": cases}, lambda e, a: e.bias("dma", a)[:, 0])
        for cases in ([0.2, 0.5], [0.5, 0.8], [0.8], [0.55])
    ]
    rows = tabulation.summary_rows(judge(claims, evidence, full_size=True))
    assert [row["verdict"] for row in rows] == ["holds", "partly", "differs", "untested"]
    assert (rows[1]["case"], rows[1]["measured"]) == ("alpha0 0.8", pytest.approx(0.5))
    assert rows[1]["uncertainty"] == pytest.approx(0.01 / np.sqrt(10), rel=0.25)
    assert rows[3]["case"] == "needs dma at alpha0 = 0.55"


def test_a_verdict_that_hangs_on_a_reading_is_given_under_the_other_too():
    evidence = world()
    for (method, _), curves in evidence.local.items():
        if method == "dma":  # in windows that are centred under N/100 but end above it
            curves.alpha[:] += 0.1 * NOISE * (SCALES > 5000)
        if method == "cdma":
            curves.alpha[:] -= 0.1
    odd = {("cdma", a): Curves(SCALES, a + 0.1 + 0 * NOISE) for a in alphas(0.1, 1.5)}
    claims = [CLAIMS[number - 1] for number in (23, 27, 28, 45)]
    at_ends = {key: Curves(SCALES * 8**0.5, alpha) for key, (_, alpha) in evidence.local.items()}
    readings = other_readings(evidence, {"exponent at the window's end": at_ends}, odd)
    findings = judge(claims, evidence, readings, full_size=True)
    rows = tabulation.reading_rows(findings)
    assert [(r["No."], r["Our verdict"], r["Other reading"], r["Verdict"]) for r in rows] == [
        (1, "holds", "CDMA at odd n only", "differs"),
        (2, "differs", "exponent at the window's end", "holds"),
        (4, "mostly", "the printed transfer function", "holds"),
    ]


def test_the_conclusions_quote_the_run():
    evidence = world(spread=0.05)
    findings = judge(CLAIMS, evidence, full_size=True)
    ceilings, *_, scatter = tabulation.conclusion_rows(findings, evidence)
    assert "3.50 (DFA-2)" in ceilings["We find"]
    assert "0.053 (DMA)" in scatter["We find"]  # 0.05 sqrt(10 / 9)
    assert scatter["Claims"] == "differs: 27, 28"


def test_a_reduced_run_tests_only_the_filters():
    findings = judge(CLAIMS, world(), full_size=False)
    for finding in findings:
        assert (finding.verdict == "untested") == (
            not finding.claim.place.startswith("Appendix II")
        )
    found = {row["We find"] for row in tabulation.conclusion_rows(findings, world())}
    assert found == {"needs the full-size run"}


def test_four_windows_make_an_octave():
    evidence = world(bias=0.5)
    evidence.local["dma", 0.5].alpha[:, 10:22] = 0.51
    assert evidence.good_decades("dma", 0.5)[0] == pytest.approx(3 * np.log10(2))
    assert evidence.good_decades("dma", 0.5, delta=0.005)[0] == 0


def test_the_statistics_of_the_run_and_the_error_of_its_standard_deviation():
    alpha = np.random.default_rng(1).normal(0.9, 0.03, (400, 57))
    evidence = Evidence(2**20, {("dma", 0.5): Curves(SCALES, alpha)}, {}, {})
    run, *resampled = evidence.std("dma", 0.5)
    np.testing.assert_allclose(run, alpha.std(axis=0, ddof=1))
    np.testing.assert_allclose(evidence.bias("dma", 0.5)[0], alpha.mean(axis=0) - 0.5)
    assert np.std(resampled, axis=0).mean() == pytest.approx(0.03 / np.sqrt(800), rel=0.1)


@pytest.mark.parametrize(
    ("ends", "counts", "first_places"),
    [("cut", [68, 68, 57], [4, 4.76, 11.25]), ("whole", [57, 57, 69], [4, 31.66, 4])],
)
def test_the_other_windows_join_their_batches(ends, counts, first_places):
    n = log_scales(4, 2**19)
    others = OtherWindows({"window": 3, "step": 0.25, "per_octave": 64, "ends": ends})
    for slope in (1.3, 1.7):
        others.add(("integrated", 0.5), Fluctuation(n, np.array([n**slope])), offset=-1)
    curves = [local["integrated", 0.5] for local in others.by_reading().values()]
    assert [len(each.scales) for each in curves] == counts
    assert [each.scales[0] for each in curves] == pytest.approx(first_places, abs=0.01)
    for each in curves:
        np.testing.assert_allclose(each.alpha.T, [[0.3, 0.7]] * len(each.scales))


def test_the_other_windows_add_nothing_by_default():
    n = log_scales(4, 512)
    others = OtherWindows({"window": 3, "step": 0.25, "per_octave": 64, "ends": "cut"})
    others.add(("dma", 0.5), Fluctuation(n, np.array([n**0.5])))
    np.testing.assert_allclose(others.by_reading()["whole windows only"]["dma", 0.5].alpha, 0.5)


def test_a_band_needs_two_windows():
    assert world().bias("dma", 0.5, (SCALES[4], SCALES[6])).shape[1] == 2
    with pytest.raises(MissingEvidenceError, match="n = 22 and 23"):
        world().bias("dma", 0.5, (22, 23))


def test_a_reading_counts_only_where_both_it_and_ours_have_evidence():
    claim, empty = CLAIMS[26], Evidence(2**20, {}, {}, {})
    for ours, other in (world(), empty), (empty, world()):
        assert judge([claim], ours, {"other": other}, full_size=True)[0].otherwise == {}


def test_the_rows_of_a_claim():
    values = {0.1: np.array([0.01, 0.009, 0.011]), 0.2: np.array([0.5, 0.4, 0.6])}
    claim = Claim("", "", "", UNDER, {"alpha0": list(values)}, lambda e, a: values[a])
    findings = judge([claim, replace(claim, needs_signals=False)], world(), full_size=True)
    assert [row["met"] for row in tabulation.case_rows(findings)] == [True, False] * 2
    rows = tabulation.readable_rows([*findings, *judge([claim], world(), full_size=False)])
    assert [(row["No."], row["Least favourable case"]) for row in rows] == [
        (1, "0.5 ± 0.14 (alpha0 0.2)"),
        (2, "0.5 (alpha0 0.2)"),
        (3, "needs the full-size run"),
    ]


def test_the_last_window_up_to_a_hundredth_of_the_length():
    assert last_centres(12_800, window_octaves=6) == pytest.approx([1024, 128, 16])
