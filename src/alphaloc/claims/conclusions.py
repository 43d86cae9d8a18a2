"""The paper's main conclusions, each with the claims behind it and the run's own numbers."""

from collections.abc import Callable
from typing import NamedTuple

from alphaloc.claims.evidence import INTERMEDIATE, SMALL, Evidence


class Conclusion(NamedTuple):
    statement: str
    claims: tuple[int, ...]  # numbered from 1, as in the table
    found: Callable[[Evidence], str]  # numbers only, so that it is true of any run


def _by_method(value: Callable[[str], float], form: str, *methods: str) -> str:
    return ", ".join(f"{value(method):{form}} ({method.upper()})" for method in methods)


def _ceilings(e: Evidence) -> str:
    fits = _by_method(lambda m: e.fit(m, 3.5), ".2f", "dma", "wdma-1", "dfa-0", "dfa-1", "dfa-2")
    return f"At alpha0 = 3.5 the fits give {fits}."


def _ranges(e: Evidence) -> str:
    decades = _by_method(lambda m: e.good_decades(m, 0.8), ".1f", "dma", "wdma-1", "dfa-0", "dfa-1")
    return f"Reliable decades at alpha0 = 0.8: {decades}."


def _anti_correlated(e: Evidence) -> str:
    plain, integrated = (e.good_decades(method, 0.1) for method in ("dfa-1", "integrated"))
    orders = _by_method(lambda m: e.good_decades(m, 0.2), ".1f", "wdma-1", "wdma-5")
    return (
        f"Reliable decades at alpha0 = 0.1: {plain:.1f} (DFA-1), {integrated:.1f} (DFA-1 after "
        f"integrating). At 0.2: {orders}."
    )


def _centred(e: Evidence) -> str:
    def bias(band: tuple[float, float]) -> str:
        return _by_method(lambda m: e.bias(m, 1.0, band).mean(), "+.3f", "dma", "cdma")

    return (
        f"Bias at alpha0 = 1: {bias(INTERMEDIATE)} at intermediate scales, "
        f"and {bias(SMALL)} at small ones."
    )


def _weighted(e: Evidence) -> str:
    bias = _by_method(lambda m: e.bias(m, 0.9, SMALL).mean(), "+.3f", "cdma", "wcdma")
    ratio = e.std("wcdma", 0.9, INTERMEDIATE).mean() / e.std("dfa-1", 0.9, INTERMEDIATE).mean()
    return (
        f"Small-scale bias at alpha0 = 0.9: {bias}. "
        f"At intermediate scales WCDMA scatters {ratio:.1f} times as much as DFA-1."
    )


def _scatter(e: Evidence) -> str:
    band = (0, e.length / 100)
    largest = _by_method(lambda m: e.std(m, 0.5, band).max(), ".3f", "dma", "dfa-0", "dfa-1")
    return f"At alpha0 = 0.5 it reaches {largest}."


CONCLUSIONS = [
    Conclusion(
        "Backward moving averages and DFA-0 fail above alpha0 = 0.8. DFA-l works up to l + 1.",
        (3, 4, 5, 11, 41),
        _ceilings,
    ),
    Conclusion(
        "They also fall short at large scales, and DFA-1 is reliable over the broadest range.",
        (8, 9, 17, 35, 40),
        _ranges,
    ),
    Conclusion(
        "Strong anti-correlations need integrating first, or a WDMA of high order.",
        (18, 19, 20, 42, 43),
        _anti_correlated,
    ),
    Conclusion(
        "Centring the window (CDMA) helps, but underestimates strong correlations at small scales.",
        (21, 23, 26, 36, 37),
        _centred,
    ),
    Conclusion(
        "Weighting it (WCDMA) mends that, with more scatter. Above alpha0 = 1, DFA-1 is best.",
        (31, 32, 33, 38, 39),
        _weighted,
    ),
    Conclusion(
        "Up to N/100 the local exponent's standard deviation is under 0.02 (DMA) or 0.01 (DFA).",
        (27, 28),
        _scatter,
    ),
]
