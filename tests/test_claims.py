"""The checks must be able to fail, and to pass."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from alphaloc.claims import tabulation
from alphaloc.claims.catalogue import CLAIMS, MOVING_AVERAGES, alphas
from alphaloc.claims.evidence import Curves, Evidence
from alphaloc.claims.verdicts import Bounds, Claim, judge

SCALES = 4 * 2 ** ((np.arange(57) * 16 + 95.5) / 64)
METHODS = (*MOVING_AVERAGES, "dfa-0", "dfa-1", "dfa-2", "integrated")
NOISE = np.tile([-1.0, 1.0], 5)[:, None] * np.ones(57)


def world(bias=0.0, spread=0.0):
    """Every method with the same error, whatever the signal."""
    local = {
        (method, a): Curves(SCALES, a + bias + spread * NOISE)
        for method in METHODS
        for a in alphas(0.1, 1.5)
    }
    fitted = {(method, a): np.full(5, a + bias) for method in METHODS for a in alphas(0.1, 3.5)}
    return Evidence(2**20, local, fitted)


@cache
def wrong_findings():
    def other_filter(n, order, lags):
        return np.where(lags == 0, 0.5, 0.0)

    def falling_filter(n, order, lags):
        return np.where(lags < 2, 0.5, 0.0)

    worlds = [
        replace(world(0.0, 0.0), kernel=other_filter),
        replace(world(0.25, 0.125), kernel=falling_filter),
        world(-0.25, 0.125),
    ]
    # Comparisons need worlds in which the methods, or the signals, are not all alike.
    for (method, _), curves in worlds[1].local.items():
        curves.alpha[:] += 0.5 * (method in ("cdma", "wcdma", "wdma-5", "dfa-1"))
    for (_, a), curves in worlds[2].local.items():
        curves.alpha[:] += 0.05 * a
    for (method, _), curves in worlds[2].local.items():
        curves.alpha[:] += 0.01 * NOISE * (method in ("cdma", "dfa-1"))
    with np.errstate(invalid="ignore"):
        return [judge(CLAIMS, evidence, full_size=True, resamples=2) for evidence in worlds]


@pytest.mark.xdist_group("claims")
@pytest.mark.parametrize("index", range(len(CLAIMS)))
def test_every_claim_differs_on_some_wrong_data(index):
    assert "differs" in [findings[index].verdict for findings in wrong_findings()]


def test_verdicts_and_the_bootstrap():
    evidence = world(spread=0.1)
    evidence.local["dma", 0.8].alpha[:] += 0.5

    def claim(cases):
        return Claim(
            "", "", "", Bounds(-0.02, 0.02), {"alpha0": cases}, lambda e, a: e.bias("dma", a)[0]
        )

    claims = [claim(cases) for cases in ([0.2, 0.5], [0.5, 0.8], [0.8], [0.55])]
    findings = judge(claims, evidence, full_size=True)
    rows = tabulation.summary_rows(findings)
    assert [row["verdict"] for row in rows] == ["holds", "partly", "differs", "untested"]
    assert (rows[1]["case"], rows[1]["measured"]) == ("alpha0 0.8", pytest.approx(0.5))
    assert rows[1]["uncertainty"] == pytest.approx(0.1 / np.sqrt(10), rel=0.25)
    assert rows[3]["case"] == "needs dma at alpha0 = 0.55"


def test_a_reduced_run_tests_only_the_filters():
    for finding in judge(CLAIMS, world(), full_size=False):
        assert (finding.verdict == "untested") == (
            not finding.claim.place.startswith("Appendix II")
        )


def test_four_windows_make_an_octave():
    evidence = world(bias=0.5)
    evidence.local["dma", 0.5].alpha[:, 10:22] = 0.51
    assert evidence.good_decades("dma", 0.5) == pytest.approx(3 * np.log10(2))
    assert evidence.good_decades("dma", 0.5, delta=0.005) == 0
