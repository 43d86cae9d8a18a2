"""The regular grid that times lie on, and the rows that are absent from it."""

from typing import NamedTuple

import numpy as np

from alphaloc.arrays import Floats, Integers
from alphaloc.readers.limits import check_numbers
from alphaloc.readers.messages import counted
from alphaloc.readers.series.dates import DAY, as_duration
from alphaloc.readers.series.order import spelled
from alphaloc.readers.table import Times

_MONTH = 365.2425 * DAY / 12
_SPARSEST = 10  # places on the grid for each row
_LONGEST_HOLIDAY = 11 * DAY


class Grid(NamedTuple):
    times: Times  # those of the absent rows too
    places: Integers | None  # of the rows that are there, unless all are
    rate: float | None
    warnings: list[str]


def find_grid(times: Times, values: Floats, is_named_interval: bool) -> Grid:
    """`times` are in order. `values` may be the intervals between them, as those of beats are."""
    is_dated = times.dtype.kind == "M"
    steps = np.diff(times.view(np.int64)) / 1e6 if is_dated else np.diff(times)
    if not steps.size or not steps.any():
        return Grid(times, None, None, [])
    usual = _median(steps[steps > 0] if steps.min() <= 0 else steps)
    is_even = steps.max() - steps.min() <= 0.01 * usual
    if (beats := _as_intervals(steps, values, is_named_interval)) is not None:
        slack = 1.0 if not (steps % 1).any() else 0.0  # a clock that shows whole seconds
        lost = steps - np.fmax(beats[1:], beats[:-1]) > _median(beats) / 2 + slack
        return Grid(times, None, None, _dropouts(times, steps, lost | (steps > 4 * usual)))
    if is_dated and usual >= 28 * DAY and (grid := _monthly(times)):
        return grid
    if is_even:
        return Grid(times, None, _rate(steps.size, steps.sum()), [])
    strides = _strides(steps, usual)
    strides = _strides(steps, steps[steps > 0].min()) if strides is None else strides
    if strides is None:
        longest = _LONGEST_HOLIDAY if is_dated and usual == DAY else 1.75 * usual
        return Grid(times, None, None, _dropouts(times, steps, steps > longest))
    step = steps[strides == 1].mean() if (strides > 1).any() else steps.mean()
    places = np.concatenate([[0], np.cumsum(strides)])
    check_numbers(places[-1])
    offsets = np.interp(np.arange(places[-1] + 1), places, np.concatenate([[0], np.cumsum(steps)]))
    full = times[0] + (as_duration(offsets) if is_dated else offsets)
    full[places] = times
    if is_dated and (is_open := _opening_hours(times, full, step)) is not None:
        is_open[places] = True
        is_absent = np.ones(full.size, bool)
        is_absent[places] = False
        grid = _filled(full[is_open], np.flatnonzero(~is_absent[is_open]), None)
        return grid._replace(
            warnings=grid.warnings + _dropouts(times, steps, steps > _LONGEST_HOLIDAY)
        )
    return _filled(full, places, _rate(places[-1], steps.sum()))


def _median(values: Floats) -> float:
    # An odd stride, so that it does not keep step with a pattern in the values.
    some = values[:: values.size // 10_000 * 2 + 1]
    return float(np.median(some[~np.isnan(some)])) if not np.isnan(some).all() else np.nan


def _rate(count: int, seconds: float) -> float:
    """Rounded times give 255.9998 for 256 Hz."""
    rate, step = count / seconds, seconds / count
    if abs(round(rate) - rate) < 0.3 * rate / count:
        return float(round(rate))
    return 1 / round(step) if abs(round(step) - step) < 0.3 * step / count else float(rate)


def _as_intervals(steps: Floats, values: Floats, is_named: bool) -> Floats | None:
    """The values in seconds, if they are the intervals between the times."""
    start, mean = steps[:1000], np.mean(np.minimum(steps[:1000], 2 * _median(steps[:1000]) + 1))
    for scale in (1, 1e-3, 1e3):
        some = values[: start.size + 1] * scale
        errors = [_median(np.abs(start - part)) for part in (some[1:], some[:-1])]
        is_close = min(errors) < 0.5 * _median(np.abs(start - _median(start)))
        if is_close or (
            is_named and np.ptp(start) > 0.01 * mean and 0.7 < _median(some) / mean < 1.2
        ):
            return values * scale
    return None


def _strides(steps: Floats, step: float) -> Integers | None:
    """How many places of a grid each step spans, if the times lie on one."""
    is_single = np.abs(steps - step) < 0.45 * step
    if is_single.mean() < 0.25 or is_single.sum() < 3:
        return None
    exact = np.abs(steps / step - np.rint(steps / step)) < 0.01
    ratios = steps / (step if exact.mean() > 0.9 else steps[is_single].mean())
    strides = np.maximum(np.rint(ratios), 1)
    if strides.sum() > _SPARSEST * (steps.size + 1):
        return None
    # Rounding and jitter stay near the grid, where the times of events wander off.
    drift = np.cumsum(steps * (strides.sum() / steps.sum()) - strides)
    is_near = np.ptp(drift) < 0.75 and (steps > 0).all()
    return strides.astype(np.int64) if is_near or exact.mean() > 0.9 else None


def _monthly(times: Times) -> Grid | None:
    """Months, quarters or years, which differ in length."""
    months = times.astype("M8[M]")
    steps = np.diff(months).astype(np.int64)
    step = steps.min()
    if step < 1 or (steps % step).any() or steps.sum() > _SPARSEST * step * times.size:
        return None
    full = np.arange(months[0], months[-1] + 1, step).astype(times.dtype)
    full[places := (months - months[0]).astype(np.int64) // step] = times
    return _filled(full, places, 1 / (step * _MONTH))


def _opening_hours(times: Times, full: Times, step: float) -> np.ndarray | None:
    """Which times of the grid could have a row, if some days or hours never have one."""
    days, all_days = times.astype("M8[D]"), full.astype("M8[D]")
    span = (days[-1] - days[0]).astype(int)
    weekdays = np.bincount(days.astype(np.int64) % 7, minlength=7)
    lacks_weekends = span >= 9 and weekdays.min() < 0.2 * weekdays.max()
    hours = np.unique((times - days).astype("m8[h]"))
    lacks_nights = (
        span >= 1 and step <= 3600 and hours.size < 20 and np.ptp(times) > np.timedelta64(1, "D")
    )
    absent = np.setdiff1d(all_days, days) if 0.99 * DAY < step < 1.01 * DAY else all_days[:0]
    lacks_leap_days = absent.size and all(str(day).endswith("02-29") for day in absent)
    if step > 1.01 * DAY or not (lacks_weekends or lacks_nights or lacks_leap_days):
        return None
    # Hours differ with summer time and on half days, so a day opens and closes by its own rows.
    first, last = np.searchsorted(days, all_days), np.searchsorted(days, all_days, "right") - 1
    is_within = (first <= last) & (full >= times[first.clip(max=last)]) & (full <= times[last])
    clock, counts = np.unique(times - days, return_counts=True)
    return is_within & np.isin(full - all_days, clock[counts >= 0.3 * counts.max()])


def _filled(full: Times, places: Integers, rate: float | None) -> Grid:
    if (absent := full.size - places.size) == 0:
        return Grid(full, None, rate, [])
    gaps = np.flatnonzero(np.diff(places) > 1)
    warning = (
        f"{counted(absent, 'row')} of {full.size} absent from the regular times, in "
        f"{counted(gaps.size, 'gap')}, the first at {spelled(full[places[gaps[0]] + 1])}. "
        "They count as missing values."
    )
    return Grid(full, places, rate, [warning])


def _dropouts(times: Times, steps: Floats, is_gap: np.ndarray) -> list[str]:
    if not is_gap.any():
        return []
    longest = int(np.argmax(steps * is_gap))
    size = steps[longest]
    duration = f"{size / DAY:.0f} days" if size > 2 * DAY else f"{size:.4g} s"
    return [
        f"{counted(int(is_gap.sum()), 'gap')} in time; the longest, of {duration}, follows sample "
        f"{longest + 1} at {spelled(times[longest])}. The samples on either side are joined."
    ]
