"""When not to trust an estimate, in plain words and with the remedy."""

import math
from collections.abc import Iterator

import numpy as np

from alphaloc.arrays import Floats, Integers
from alphaloc.estimation.correction import Correction
from alphaloc.estimation.ranges import FEWEST_BOXES
from alphaloc.estimation.result import Crossover
from alphaloc.methods import Method

_FEWEST_SCALES = 4
_NEAR_CEILING = 0.15
_NEAR_ZERO = 0.05
_WEAK_RESPONSE = 0.5  # of the slope to the true exponent; it is 1 where a method works
_SCALES_THAT_TELL_MODELS_APART = 32
_FLAT_SHARE = 0.01
_SHORTEST_FLAT, _ALWAYS_FLAT = 10, 100


def about_flat_stretches(u: Floats) -> Iterator[str]:
    """Runs of one value count if they are too long to come from rounding to a coarse unit."""
    repeats = np.concatenate([[False], u[1:] == u[:-1], [False]])
    starts, ends = np.flatnonzero(repeats[1:] != repeats[:-1]).reshape(-1, 2).T
    if not starts.size:
        return
    runs = ends - starts + 1
    # The share of values that are repeated at all, which a few long runs do not inflate.
    chance = len(runs) / (len(u) - np.count_nonzero(repeats) + 1)
    unlikely = math.log(1e-3 / len(u)) / math.log(chance)
    flat = runs[runs >= min(max(unlikely, _SHORTEST_FLAT), _ALWAYS_FLAT)].sum()
    if flat >= _FLAT_SHARE * len(u):
        yield (
            f"{flat} samples ({flat / len(u):.0%}) lie in flat stretches; the longest has "
            f"{runs.max()} equal values from sample {starts[runs.argmax()] + 1}. They count like "
            "any others and distort F(n). If they are dropouts or clipping, mark them as missing."
        )


def about_scales(scales: Integers, length: int) -> Iterator[str]:
    if len(scales) < _FEWEST_SCALES or scales[-1] < 2 * scales[0]:
        yield (
            f"Too few scales to tell a power law from a curve: {len(scales)}, from {scales[0]} to "
            f"{scales[-1]}. Fit at least {_FEWEST_SCALES} scales that span a factor of 2 or more."
        )
    if length // scales[-1] < FEWEST_BOXES:
        yield (
            f"Too few boxes: {length} samples hold only {length // scales[-1]} of scale "
            f"{scales[-1]}, so F is noisy there. End the fit range at {length // FEWEST_BOXES} or "
            "below, or use a longer series."
        )


def about_misfit(crossover: Crossover, fitted: Integers, model: str) -> str:
    scale, below, above, expected_below, expected_above, others = crossover
    again = "".join(f" F(n) bends again near scale {other}." for other in others)
    text = (
        f"One power law does not fit: there is a crossover near scale {scale}, with slope "
        f"{below:.2f} below and {above:.2f} above, where the model expects {expected_below:.2f} "
        f"and {expected_above:.2f}.{again} The exponent is only an average over this range. Fit "
        f"{fitted[0]}:{scale} and {scale}:{fitted[-1]} separately, or remove any trend or cycle."
    )
    if fitted[0] < _SCALES_THAT_TELL_MODELS_APART and abs(below - above) < 0.3:
        other = "fgn" if model == "power-law" else "power-law"
        text += f" A bend this slight can also mean the wrong noise model: try '{other}'."
    return text


def about_limits(
    alpha: float, correction: Correction, response: float, method: Method | None
) -> Iterator[str]:
    """`response` is how fast the expected slope grows with the true exponent."""
    highest = max(alpha, correction.alpha)
    remedy = (
        "The true exponent may be larger than both the estimate and the interval. Use DFA of a "
        "higher order, or analyse the differences of the series and add 1."
    )
    if method and highest > method.ceiling - _NEAR_CEILING:
        yield (
            f"The exponent is near or past the ceiling of {method.name}, whose slope cannot "
            f"exceed {method.ceiling:g} for long. {remedy}"
        )
    elif correction.alpha >= correction.highest or (highest > 0.7 and response < _WEAK_RESPONSE):
        yield f"The exponent is near the ceiling of what this method can measure here. {remedy}"
    elif correction.alpha < _NEAR_ZERO:
        yield (
            "The exponent is near or below 0, where F(n) is flat whatever its true value, and the "
            "interval may not reach low enough. Analyse the running sum of the series and "
            "subtract 1."
        )
