"""Warn: when not to trust an estimate, in plain words and with a remedy that has been tried."""

from collections.abc import Callable
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from alphaloc.estimation import ranges
from alphaloc.estimation.checks import Checked
from alphaloc.estimation.fit import Fit
from alphaloc.estimation.measurement import Measurement
from alphaloc.estimation.result import Crossover

_NEAR_CEILING = 0.15
_NEAR_ZERO, _FAR_BELOW_ZERO = 0.05, -0.3
_WEAK_RESPONSE = 0.5  # of the slope to the true exponent; it is 1 where a method works
_WIDE_INTERVAL = 0.2


class Findings(NamedTuple):
    series: Checked
    measured: Measurement
    fit: Fit
    crossover: Crossover | None
    without_spikes: "Findings | None" = None


def warnings(found: Findings, at_range: Callable[[ranges.Ends], Findings]) -> list[str]:
    """`at_range` analyses the series anew, so that no range is advised that draws a warning."""
    doubts, measured = _doubts(found), found.measured
    staying = doubts.keys() - {"scales", "boxes", "crossover"}

    def widest_sound(fixed: int, end: int) -> list[str]:
        with suppress(ValueError):  # too few of the listed scales
            for ends in ranges.narrowing(fixed, end):
                if _doubts(at_range(ends)).keys() <= staying:
                    return ["{}:{}".format(*ends)]
        return []

    low, high = measured.fitted.scales[[0, -1]].tolist()
    possible = ranges.nearest_possible(low, high, measured.detrending.builtin, measured.length)
    for kind in doubts.keys() & {"scales", "boxes"}:
        sound = widest_sound(*possible) if possible else []
        doubts[kind] += f" Fit {sound[0]}." if sound else " Use a longer series, or more scales."
    if found.crossover and possible:
        bends = sorted([found.crossover.scale, *found.crossover.others])
        parts = *pairwise([possible[0], *bends]), (possible[1], bends[-1])
        sound = [ends for part in parts for ends in widest_sound(*part)]
        start = f"Fit {' and '.join(sound)} instead, or remove" if sound else "Remove"
        doubts["crossover"] += f" {start} any trend or cycle."
    return [*found.series.warnings, *doubts.values()]


def notes(found: Findings) -> list[str]:
    (low, high), scales = found.fit.interval, found.measured.fitted.scales
    if found.without_spikes and high - low > 2 * np.ptp(clean := found.without_spikes.fit.interval):
        said = f"The interval owes its width to {found.series.spikes_named}. Without spikes it is"
        return [f"{said} {clean[0]:.2f} to {clean[1]:.2f}."]
    if high - low < _WIDE_INTERVAL or scales[-1] > 8 * scales[0]:
        return []
    return [
        "A narrow fit range cannot fix the long-range exponent, so the corrected exponent has a "
        "wide interval. alpha and its own interval describe the fitted scales."
    ]


def _doubts(found: Findings) -> dict[str, str]:
    scales, length = found.measured.fitted.scales, found.measured.length
    doubts = _about_spikes(found, found.without_spikes) if found.without_spikes else {}
    if not ranges.is_wide_enough(scales):
        doubts["scales"] = (
            f"Too few scales to tell a power law from a curve: {len(scales)}, from {scales[0]} to "
            f"{scales[-1]}. That takes {ranges.FEWEST_SCALES} which span a factor of 2."
        )
    if length // scales[-1] < ranges.FEWEST_BOXES:
        doubts["boxes"] = (
            f"Too few boxes: {length} samples hold only {length // scales[-1]} of scale "
            f"{scales[-1]}, so F is noisy there."
        )
    if found.crossover:
        doubts["crossover"] = (
            "One power law does not fit: there is a crossover near scale {}, with slope {:.2f} "
            "below and {:.2f} above, where the model expects {:.2f} and {:.2f}."
        ).format(*found.crossover)
        if others := " and ".join(map(str, found.crossover.others)):
            doubts["crossover"] += f" F(n) also bends near {others}."
    return doubts | _about_limits(found)


def _about_spikes(found: Findings, clean: Findings) -> dict[str, str]:
    pairs = (found.measured.alpha, clean.fit.alpha_interval), (found.fit.alpha, clean.fit.interval)
    # An artefact adds to F. Cutting a true sample out of an anti-correlated series raises F.
    adding = np.mean(np.log(found.measured.fitted.values / clean.measured.fitted.values)) > 0
    if not adding or all(low <= alpha <= high for alpha, (low, high) in pairs):
        return {}
    return {
        "spikes": f"The exponent hangs on {found.series.spikes_named}. "
        f"Without spikes alpha is {clean.measured.alpha:.2f}, not {found.measured.alpha:.2f}. "
        "Remove any that are artefacts; among heartbeats, --prepare clean-beats does."
    }


def _about_limits(found: Findings) -> dict[str, str]:
    ceiling, law = found.measured.detrending.ceiling, found.fit.power_law
    steepest = max(found.measured.alpha, min(law.alpha, found.fit.alpha))
    stalled = law.alpha >= found.fit.bounds[1] or (steepest > 0.7 and law.response < _WEAK_RESPONSE)
    if stalled or steepest > ceiling - _NEAR_CEILING:
        return {
            "ceiling": f"The exponent is near or past the ceiling of {found.measured.f.method}, "
            "where the slope stops following it, and may be larger than the interval says. Use DFA "
            "of a higher order, or analyse the differences of the series and add 1."
        }
    if found.fit.interval[1] < _NEAR_ZERO or law.alpha <= max(found.fit.bounds[0], _FAR_BELOW_ZERO):
        return {
            "floor": "The exponent is near or below 0, where F(n) is flat whatever its true value, "
            "and the interval may not reach low enough. Analyse the running sum of the series and "
            "subtract 1."
        }
    return {}
