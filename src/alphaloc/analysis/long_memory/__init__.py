"""Is it long memory? The verdict, and findings for what imitates long memory or hides it."""

import math
from typing import NamedTuple

import numpy as np

from alphaloc.analysis.long_memory.cycle import about_cycle
from alphaloc.analysis.long_memory.level_shifts import about_level_shifts
from alphaloc.analysis.long_memory.noise_floor import about_noise_floor
from alphaloc.analysis.settings import Settings, Task
from alphaloc.analysis.suggestions import have_yearly_cycle
from alphaloc.arrays import Floats
from alphaloc.estimation import Estimate
from alphaloc.estimation.checks import SHORTEST_SERIES, find_spikes, usable
from alphaloc.findings import Finding
from alphaloc.memory.blocks import block_means, in_unit_range
from alphaloc.memory.noise_floor import FloorFit, fit_noise_floor
from alphaloc.memory.short_memory import rules_out_short_memory
from alphaloc.memory.trends import without_clear_trend
from alphaloc.memory.whittle import periodogram
from alphaloc.readers.recording import Recording
from alphaloc.scales import SMALLEST

_STEEP = 1.3  # above this alpha the periodogram leaks, and that of the differences is tested
_MOST_BLOCKS = 2**15  # with more, the tests would tell apart models that hardly differ

CODES = {"cycle", "level-shifts", "noise-floor"}  # of the findings that `judge_memory` makes

_LONG = "The series has long memory: short memory is ruled out."
_SHORT_FITS = "Short memory is not ruled out: an ARMA(1, 1) process explains the series as well."
_NEAR_ONE_HALF = "Short memory is not ruled out: the long-range exponent may be 0.5."
_ANTI_CORRELATED = "The series has no long memory: its long-range exponent is below 0.5."
_IMITATED = "Short memory is not ruled out: a cycle, shifts or a drift can imitate long memory."
_NARROW = "Long memory was not tested, since the fit range covers only short scales."
_FILTERED = "Long memory was not tested, since a step has removed the slow changes."
_TOO_SHORT = "Long memory was not tested, since the series is too short for these scales."


class Verdict(NamedTuple):
    long_memory: bool | None  # False for unproven as for anti-correlated; None if not tested
    sentence: str
    findings: tuple[Finding, ...] = ()


def reaches_long_scales(low: float, high: float) -> bool:
    """The heart's alpha1 and alpha2, at 4:16 and 16:64, are meant to describe short scales."""
    return high > 64 or (high > 16 and high >= 6 * low)


def judge_memory(recording: Recording, fit: Estimate, task: Task, settings: Settings) -> Verdict:
    if not reaches_long_scales(*fit.fit_range):
        return Verdict(None, _NARROW)
    if recording.limits.largest < fit.length:
        return Verdict(None, _FILTERED)
    values = in_unit_range(usable(recording.values_for(settings.gaps), settings.gaps)[0])
    block = _block_size(recording, fit, len(values))
    means = block_means(values, block)
    if len(means) < SHORTEST_SERIES or np.ptp(means) == 0:
        return Verdict(None, _TOO_SHORT)

    # Each of these can pass for the next, so only the first that is found is named.
    if have_yearly_cycle(recording, recording.values[None])[0]:  # `suggest_steps` names that one
        return Verdict(False, _IMITATED)
    if cycle := about_cycle(recording, fit, task, settings):
        return Verdict(False, _IMITATED, (cycle,))
    floor_fit = fit_noise_floor(periodogram(means))
    if floor_fit.has_slow_excess:
        if shifts := about_level_shifts(recording, block):
            return Verdict(False, _IMITATED, (shifts,))
        # Spikes look like white noise, but have a warning and a remedy of their own.
        if (spikes := find_spikes(values)).size:
            means = block_means(np.delete(values, spikes), block)
            floor_fit = fit_noise_floor(periodogram(means))
        means, floor_fit = without_clear_trend(means, floor_fit)
    floor = about_noise_floor(floor_fit, fit)
    if floor and floor.numbers["alpha_without"] is None:
        return Verdict(False, _IMITATED, (floor,))
    verdict = _test_against_short_memory(fit, means, floor_fit)
    return verdict._replace(findings=(floor,) if floor else ())


def _block_size(recording: Recording, fit: Estimate, length: int) -> int:
    """What happens far below the fit range, or within a filter's reach, is not the question."""
    filter_reach = recording.limits.memory
    below_the_fit = fit.fit_range[0] // SMALLEST
    return max(filter_reach, below_the_fit, math.ceil(length / _MOST_BLOCKS))


def _test_against_short_memory(fit: Estimate, means: Floats, floor_fit: FloorFit) -> Verdict:
    """For a series in which nothing imitates long memory. `floor_fit` is that of the `means`."""
    lowest, highest = fit.interval
    if highest < 0.5:
        return Verdict(False, _ANTI_CORRELATED)
    if not lowest > 0.5:
        return Verdict(False, _NEAR_ONE_HALF)
    is_steep = fit.alpha > _STEEP
    spectrum = periodogram(np.diff(means)) if is_steep else floor_fit.spectrum
    if not rules_out_short_memory(spectrum, is_of_differences=is_steep):
        return Verdict(False, _SHORT_FITS)
    return Verdict(True, _LONG)
