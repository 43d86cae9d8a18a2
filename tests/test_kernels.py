"""Each kernel against the paper's equations, extended precision and published output."""

import numpy as np
import paper_equations
import pytest
from extended_precision import Reference
from hard_signals import CASES, SGDMA_METHODS, STUDY_METHODS, hard_signal
from numpy.testing import assert_allclose
from scipy.signal import savgol_filter

from alphaloc import fluctuation, generate
from alphaloc.methods import parse_method
from benchmarks import plain

PAPER_METHODS = [*STUDY_METHODS, "dfa-3", "dfa-4", "dfa-6", "wdma-9"]
INPUTS = {
    "even": lambda rng: rng.standard_normal(256),
    "odd": lambda rng: rng.standard_normal(255),
    "prime": lambda rng: rng.standard_normal(251),
    "offset": lambda rng: rng.standard_normal(200) + 1e4,
    "trend": lambda rng: rng.standard_normal(200) + np.linspace(-9, 30, 200),
    "integers": lambda rng: rng.integers(-128, 128, 200, dtype=np.int8),
}


@pytest.mark.parametrize("kind", INPUTS)
@pytest.mark.parametrize("method", PAPER_METHODS)
def test_kernel_follows_the_papers_equations(method, kind):
    u = INPUTS[kind](np.random.default_rng(1))
    least = parse_method(method).min_scale
    scales = sorted({least, least + 1, 9, 16, 33, 100, len(u) // 2, len(u) - 1, len(u)})
    expected = paper_equations.fluctuation(u, method, scales)
    assert_allclose(fluctuation(u, method, scales).values, expected, rtol=1e-8)


@pytest.mark.parametrize("kind", [*INPUTS, "spike first", "spike last", "parabola"])
@pytest.mark.parametrize("method", ["dma", "cdma"])
def test_many_windows_at_once_follow_them_too(method, kind):
    """So many scales come from the autocovariance, except those where it would lose digits."""
    u = np.tile(INPUTS.get(kind, INPUTS["prime"])(np.random.default_rng(1)), 2)[1:]
    if kind.startswith("spike"):
        u[0 if kind == "spike first" else -1] = 1e9
    if kind == "parabola":
        u = 1e-9 * u + np.linspace(-1, 3, u.size) ** 2
    scales = np.arange(2, u.size + 1)
    expected = Reference(u.astype(float)).fluctuation(method, scales)
    assert_allclose(fluctuation(u, method, scales).values, expected, rtol=1e-9)


@pytest.mark.parametrize("method", STUDY_METHODS)
def test_the_references_follow_them_too(method):
    u, scales = generate(0.7, 211, seed=2), np.array([4, 5, 6, 17, 40, 105])
    expected = paper_equations.fluctuation(u, method, scales)
    assert_allclose(Reference(u).fluctuation(method, scales), expected, rtol=1e-11)
    assert_allclose(plain.fluctuation(u, method, scales), expected, rtol=1e-10)


@pytest.mark.xdist_group("extended")
@pytest.mark.parametrize("case", CASES)
def test_every_scale_keeps_its_digits(case):
    u, tolerance = hard_signal(case, 20_011)
    reference = Reference(u)
    for method in STUDY_METHODS + SGDMA_METHODS:
        f = fluctuation(u, method)
        checked = slice(None, None, 90 if method in SGDMA_METHODS else 1)
        expected = reference.fluctuation(method, f.scales[checked])
        assert_allclose(f.values[checked], expected, rtol=tolerance, err_msg=method)


@pytest.mark.parametrize("method", ["dfa-1", "dfa-2", "cdma", "wcdma"])
def test_the_smoothest_signal_keeps_its_digits_at_small_scales(method):
    u = generate(3.5, 2**17, seed=3)
    f = fluctuation(u, method)
    assert_allclose(f.values[:4], Reference(u).fluctuation(method, f.scales[:4]), rtol=1e-6)


@pytest.mark.parametrize("order", [0, 2, 4])
@pytest.mark.parametrize("alpha", [0.2, 0.9, 1.5])
def test_sgdma_is_scipys_filter(order, alpha):
    u = generate(alpha, 1000, seed=4)
    y = np.cumsum(u - u.mean())
    f = fluctuation(u, f"sgdma-{order}", [7, 8, 20, 21, 100])
    assert f.scales.tolist() == [7, 9, 21, 101]
    residuals = ((y - savgol_filter(y, n, order))[n // 2 : -(n // 2)] for n in f.scales)
    assert_allclose(f.values, [paper_equations.rms(r) for r in residuals], rtol=1e-6)


@pytest.mark.parametrize("order", [0, 1, 2, 5])
def test_box_layouts(order):
    u, scales = generate(0.8, 1003, seed=5), [8, 15, 64, 400]
    starts = {
        "overlap": lambda n: range(1, 1005 - n, n // 2),
        "both-ends": lambda n: [*range(1, 1005 - n, n), *range(1004 - n, 0, -n)],
    }
    for boxes, first in starts.items():
        expected = [paper_equations.dfa(u, n, order, first(n)) for n in scales]
        assert_allclose(fluctuation(u, f"dfa-{order}", scales, boxes=boxes).values, expected, 1e-9)


def test_dfa_1_gives_physionets_published_output(reference_data):
    u = np.loadtxt(reference_data / "physionet_dfa" / "rr-intervals")
    log_n, log_f = np.loadtxt(reference_data / "physionet_dfa" / "dfa.out").T
    f = fluctuation(u, "dfa-1", np.rint(10**log_n))
    assert_allclose(np.log10(f.values), log_f, rtol=0, atol=5.1e-6)


@pytest.mark.parametrize("method", STUDY_METHODS + SGDMA_METHODS)
@pytest.mark.parametrize("level", [0.0, 0.1, -3e12])
def test_a_constant_has_no_fluctuation(method, level):
    values = fluctuation(np.full(999, level), method).values
    assert np.all((values >= 0) & (values <= 1e-20 * abs(level)))


@pytest.mark.parametrize("seed", range(20))
def test_scaling_the_signal_scales_f_and_an_offset_changes_nothing(seed):
    rng = np.random.default_rng(seed)
    method = (STUDY_METHODS + SGDMA_METHODS)[seed % 14]
    u = generate(rng.uniform(0.1, 1.5), rng.integers(50, 3000), seed)
    factor = rng.choice([-1, 1]) * 10 ** rng.uniform(-250, 250)
    changed = fluctuation(factor * (u + rng.normal(0, 100)), method).values
    assert_allclose(changed, abs(factor) * fluctuation(u, method).values, rtol=1e-8)


@pytest.mark.parametrize("seed", range(12))
def test_dfa_ignores_a_polynomial_below_its_order(seed):
    rng, order = np.random.default_rng(seed), seed % 6 + 1
    u = generate(0.6, rng.integers(100, 2000), seed)
    trend = np.polyval(rng.normal(0, 100, order), np.linspace(-1, 1, u.size))
    method = f"dfa-{order}"
    assert_allclose(fluctuation(u + trend, method).values, fluctuation(u, method).values, 1e-7)
    assert np.all(fluctuation(trend, method).values < 1e-9)
