"""The recipes in docs/other-tools.md give the other package's number."""

import numpy as np
import pytest

from alphaloc import fluctuation, generate
from alphaloc.scaling import fit_exponent

U = generate(0.8, 1009, seed=1, periodic=False)  # a prime, so that every scale leaves a remainder
SCALES = np.array([5, 6, 9, 16, 33, 100, 250])


def ours(order, boxes):
    return pytest.approx(fluctuation(U, f"dfa-{order}", SCALES, boxes=boxes).values, rel=1e-7)


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("boxes", ["forward", "both-ends"])
def test_fathon(order, boxes):
    fathon = pytest.importorskip("fathon")
    dfa = fathon.DFA(fathon.fathonUtils.toAggregated(U))
    _, f = dfa.computeFlucVec(SCALES, polOrd=order, revSeg=boxes == "both-ends")
    assert f == ours(order, boxes)


@pytest.mark.parametrize("order", [1, 2])
def test_mfdfa_takes_boxes_from_both_ends(order):
    _, f = pytest.importorskip("MFDFA").MFDFA(U, SCALES, order=order, q=2)
    assert f[:, 0] == ours(order, "both-ends")


@pytest.mark.parametrize("boxes", ["forward", "overlap"])
def test_nolds(boxes):
    nolds = pytest.importorskip("nolds")
    u = U[:1007]
    # nolds leaves out an overlapping box that ends on the last sample, so avoid such scales.
    scales = SCALES[(len(u) - SCALES) % (SCALES // 2) != 0]
    slope, (_, log_f, _) = nolds.dfa(
        u, scales, overlap=boxes == "overlap", fit_exp="poly", debug_data=True
    )
    f = fluctuation(u, "dfa-1", scales, boxes=boxes)
    assert np.exp(log_f) == pytest.approx(f.values, rel=1e-7)
    assert slope == pytest.approx(fit_exponent(f))


def test_antropy_differs_only_in_its_scales():
    antropy = pytest.importorskip("antropy")
    scales = np.unique((4 * 1.2 ** np.arange(np.log(len(U) / 40) // np.log(1.2) + 1)).astype(int))
    slope = fit_exponent(fluctuation(U, "dfa-1", scales))
    assert antropy.detrended_fluctuation(U) == pytest.approx(slope)
