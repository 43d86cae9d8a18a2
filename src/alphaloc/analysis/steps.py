"""A series on its way through the steps of `--prepare`, with an account of what each did."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alphaloc import prepare
from alphaloc.analysis import durations, options
from alphaloc.arrays import Floats, Integers
from alphaloc.readers import Series
from alphaloc.readers.series.choice import words_of

MUCH_REMOVED = 0.05
# Usual beat intervals, of a sprinter and of a sleeping athlete, in each unit that they come in.
_BEAT_SECONDS, _BEAT_UNITS = (0.25, 2.2), {"s": 1.0, "ms": 1e-3}
_RESTING_BEAT = 0.8
_FASTEST_RESAMPLING = 20  # Hz. A higher rate beside beats is that of the clock which timed them.


@dataclass(frozen=True)
class Prepared:
    values: Floats  # NaN where missing or removed
    missing: NDArray[np.bool_]  # for want of a value in the file, and not by a step's choice
    times: NDArray[Any] | None
    rate: float | None
    steps: tuple[dict[str, Any], ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    # The scales that the steps' own filters leave as they were.
    smallest: int = 0
    largest: float = math.inf
    memory: int = 1  # the samples that a filter blurs into one
    resumes: tuple[Any, ...] = ()  # as in `Series`
    by_the_clock: bool = False  # the scales are hours or less, and so span no night or weekend

    @property
    def elapsed(self) -> Floats:
        """Seconds since the first sample; empty without times."""
        if self.times is None:
            return np.empty(0)
        since = self.times - self.times[0]
        return since / np.timedelta64(1, "s") if self.times.dtype.kind == "M" else since

    @property
    def after_gaps(self) -> Integers:
        if self.times is None or not self.resumes:
            return np.arange(0)
        places = np.unique(np.searchsorted(self.times, self.resumes))
        return places[(places > 0) & (places < len(self.times))]

    @cached_property
    def spacing(self) -> float | None:
        """The mean time from one sample to the next, in seconds."""
        if self.rate or self.times is None or len(self.times) < 2:
            return 1 / self.rate if self.rate else None
        steps = np.diff(self.elapsed)
        is_regular = self.by_the_clock and np.mean(steps == np.median(steps)) > 0.8
        return float(np.median(steps) if is_regular and np.median(steps) else steps.mean())

    @property
    def removed(self) -> NDArray[np.bool_]:
        return np.isnan(self.values) & ~self.missing

    def had(self, *names: str) -> bool:
        return any(step["step"].partition(":")[0] in names for step in self.steps)

    def for_gaps(self, gaps: str) -> Floats:
        """What a step removed is no missing value, unless it is to be filled in like one."""
        return self.values if gaps == "interpolate" else self.values[~self.removed]


def prepared(
    series: Series, steps: Sequence[str], needs_time: bool = False, by_the_clock: bool = False
) -> Prepared:
    state = Prepared(
        series.values,
        np.isnan(series.values),
        series.times,
        series.rate,
        resumes=series.resumes,
        by_the_clock=by_the_clock,
    )
    steps = list(map(options.step, steps))
    is_clock_rate = "clean-beats" in steps and (state.rate or 0) > _FASTEST_RESAMPLING
    if is_clock_rate or (state.spacing is None and (needs_time or "clean-beats" in steps)):
        state = _timed_by_its_beats(state, "ms" in words_of(series.column))
    for step in steps:
        try:
            state = _after(step, state)
        except ValueError as error:
            raise ValueError(f"{step}: {error}") from None
    return state


def _after(step: str, state: Prepared) -> Prepared:
    name, _, setting = step.partition(":")
    u, changes = state.values, dict[str, Any]()
    match name:
        case "clean-beats":
            values = prepare.clean_beats(u)
        case "smoothness-priors":
            values = prepare.smoothness_priors(u, float(setting))
            # Up to here, the step lowers DFA-1's F(n) of 1/f noise by less than 3%.
            changes["largest"] = min(state.largest, round(math.sqrt(float(setting))))
        case "envelope":
            if not state.rate:
                raise ValueError("The series has no even sampling rate. Give it with --rate.")
            low, high = band = list(map(float, setting.split("-")))
            values = prepare.envelope(u, band, state.rate)
            seconds = max(10 / (high - low), 1.2 * prepare.filter_seconds(band))
            changes["smallest"] = max(state.smallest, round(seconds * state.rate))
            changes["memory"] = max(state.memory, round(state.rate / (high - low)))
        case "anomalies" if setting:
            values = _anomalies(state, durations.parse(setting))
        case "anomalies":
            values = prepare.anomalies(u, state.times)
        case "log-returns":
            values = prepare.log_returns(u, state.times)
        case _:
            values = {"differences": prepare.differences, "magnitude": prepare.magnitude}[name](u)

    if len(values) < len(u):  # a change belongs to the later of its two samples
        changes["missing"] = state.missing[1:] | state.missing[:-1]
        values[state.after_gaps - 1], changes["missing"][state.after_gaps - 1] = np.nan, True
        changes["times"] = None if state.times is None else state.times[1:]
    present = int(np.count_nonzero(~np.isnan(u)))
    left = int(np.count_nonzero(~np.isnan(values)))
    touched = present - left if name == "clean-beats" else left
    if name == "magnitude":
        touched = int(np.count_nonzero(u < 0))
    if name == "clean-beats" and touched > MUCH_REMOVED * present:
        changes["warnings"] = (
            *state.warnings,
            f"clean-beats removed {touched} of {present} intervals ({touched / present:.1%}). "
            f"Above {MUCH_REMOVED:.0%}, the exponent depends on how they are treated. Check the "
            "recording, or analyse its clean stretches with --window.",
        )
    done = {"step": step, "samples": present, "touched": touched, "removed": present - left}
    return replace(state, values=values, steps=(*state.steps, done), **changes)


def _anomalies(state: Prepared, period: durations.Duration) -> Floats:
    if not isinstance(period, str):
        return prepare.anomalies(state.values, period=period)
    seconds, spacing = durations.in_seconds(period, None), durations.known(state.spacing, period)
    if spacing > 27 * durations.SECONDS["d"]:  # months differ in length, but a year has twelve
        whole = round(samples := seconds / spacing)
        return prepare.anomalies(
            state.values, period=whole if abs(samples - whole) < 0.1 else samples
        )
    if state.rate and np.diff(state.elapsed).all():
        return prepare.anomalies(state.values, period=seconds / spacing)
    # Where rows are skipped or repeated, only its time tells a sample's place in the cycle.
    return prepare.anomalies(
        state.values, state.elapsed, np.timedelta64(round(seconds * 1e6), "us")
    )


def described(step: dict[str, Any]) -> str:
    verb = "removed" if step["step"] == "clean-beats" else "changed"
    return f"{step['step']} {verb} {step['touched']} of {step['samples']} samples"


def _timed_by_its_beats(state: Prepared, says_ms: bool) -> Prepared:
    """A bare list of beat intervals is its own clock."""
    u = state.values[~state.missing]
    low, usual, high = np.quantile(u, [0.05, 0.5, 0.95]) if u.size else (0, 0, 0)
    if not (high < 4 * low and u.min() >= 0):
        return state
    ticks = {f"ticks of {state.rate:g} Hz": 1 / state.rate} if state.rate and not says_ms else {}
    units = _BEAT_UNITS | ticks
    unit = min(units, key=lambda name: abs(math.log(usual * units[name] / _RESTING_BEAT)))
    if not _BEAT_SECONDS[0] < usual * units[unit] < _BEAT_SECONDS[1]:
        return state
    times = np.cumsum(np.where(state.missing, usual, state.values)) * units[unit]
    note = f"Took the values as beat intervals in {unit}, and their sum as the time."
    return replace(state, times=times, rate=None, notes=(note,))
