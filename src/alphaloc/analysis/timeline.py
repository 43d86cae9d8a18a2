"""The parts of a record that run along the series: its windows, and a sketch of the signal."""

import re
from collections.abc import Sequence
from itertools import starmap
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alphaloc.analysis import durations
from alphaloc.analysis.durations import Duration
from alphaloc.analysis.filter_memory import allowing_for_filter
from alphaloc.analysis.steps import MUCH_REMOVED, Prepared
from alphaloc.arrays import Floats, Integers
from alphaloc.estimation import Estimate
from alphaloc.estimation.ranges import FEWEST_BOXES
from alphaloc.moving import rolling
from alphaloc.readers import Series

_OF_A_WINDOW = "length", "fit_range", "alpha", "alpha_interval", "alpha_corrected", "interval"
_WARNED_BY_CHANCE = 0.1
_SKETCH_BINS, _MOST_MARKS = 500, 2000


def windows(
    series: Prepared, window: Duration, step: Duration | None, gaps: str, **options: Any
) -> tuple[list[dict[str, Any]], list[str]]:
    """One plain entry a window, and the warnings about them as a whole."""
    u, times = series.values, None
    absent = np.isnan(u)
    if gaps == "interpolate":
        u = np.interp(np.arange(len(u)), np.flatnonzero(~absent), u[~absent], np.nan, np.nan)
    convert = durations.in_samples
    if isinstance(window, str) and not series.rate and series.spacing:
        convert, times = durations.in_seconds, series.times
    size = convert(window, series.spacing)
    hop = convert(step, series.spacing) if step else None
    moving = rolling(u, size, hop, times=times, **options)

    before = np.concatenate([[0], np.cumsum(absent)])
    shares = (before[moving.stop] - before[moving.start]) / np.maximum(
        moving.stop - moving.start, 1
    )
    if times is None:
        middles = _times_of(series, np.minimum((moving.start + moving.stop) // 2, len(u) - 1))
    else:
        starts = np.arange(len(shares), dtype=np.float64) * (hop or size / 2)
        shares += (1 - shares) * _time_in_gaps(series, starts, starts + size) / size
        middles = _after_start(times, starts + size / 2)

    def entry(index: int, own: Estimate | None) -> dict[str, Any]:
        start, stop = int(moving.start[index]), int(moving.stop[index])
        if own:
            own = allowing_for_filter(own, u[start:stop], series, options.get("boxes", "forward"))
        said = own.warnings if own else ["The window is too short, or constant."]
        return (
            {"start": start, "stop": stop, "time": middles[index], "removed": float(shares[index])}
            | {name: own and getattr(own, name) for name in _OF_A_WINDOW}
            | {"warnings": list(map(_without_range, said))}
        )

    entries = list(starmap(entry, enumerate(moving.estimates)))
    return entries, _about_all(entries)


def _about_all(entries: list[dict[str, Any]]) -> list[str]:
    measured = [each for each in entries if each["alpha"] is not None]
    lacking = sum(each["removed"] > MUCH_REMOVED for each in entries)
    counts = {
        "are too short or constant, and have no exponent": len(entries) - len(measured),
        f"lack over {MUCH_REMOVED:.0%} of their samples": lacking,
    }
    warned = [each for each in measured if each["warnings"]]
    if len(warned) > _WARNED_BY_CHANCE * len(entries):
        first, top = warned[0], min(each["length"] for each in measured) // FEWEST_BOXES
        said = f"draw a warning. The first, counting from its start at {first['start']}: "
        said += first["warnings"][0].rstrip(".")
        if max(each["fit_range"][1] for each in warned) > top:
            said += (
                f". The shortest window has room for scales up to {top}; a longer --window has more"
            )
        counts[said] = len(warned)
    return [f"{n} of {len(entries)} windows {what}." for what, n in counts.items() if n]


def _without_range(warning: str) -> str:
    """A range that was tried on one window need not suit the next."""
    return re.sub(
        r" Fit \d+:\d+\.", "", re.sub(r"Fit [\d: and]+ instead, or remove", "Remove", warning)
    )


def _time_in_gaps(series: Prepared, starts: Floats, stops: Floats) -> Floats:
    """Between each start and stop, in seconds since the first sample."""
    clock = series.elapsed
    steps, lost = np.diff(clock), np.zeros(len(clock))
    lost[series.after_gaps] = steps[series.after_gaps - 1] - np.median(steps)
    so_far = lost.cumsum()
    return np.interp(stops, clock, so_far) - np.interp(starts, clock, so_far)


def sketch(raw: Series, series: Prepared) -> dict[str, Any]:
    """Few enough points to draw: the signal, what was removed from it, and what was made of it."""
    lost = len(raw.values) - len(series.values)  # from the start, by differences
    source = raw.values[lost:]
    marks = np.flatnonzero(series.removed)
    marks = marks[:: len(marks) // _MOST_MARKS + 1]
    parts = {"raw": (_extremes(source), source), "removed": (marks, source)}
    if any(step["step"] != "clean-beats" for step in series.steps):
        parts["prepared"] = _extremes(series.values), series.values
    return {
        name: {
            "time": _times_of(series, places),
            "place": places.tolist(),
            "value": _plain(u[places]),
        }
        for name, (places, u) in parts.items()
    }


def _extremes(u: Floats) -> Integers:
    """Where each stretch has its least and greatest value. A line through them looks the same."""
    size = -(-len(u) // _SKETCH_BINS)
    rows = np.pad(u, (0, -len(u) % size), "edge").reshape(-1, size)
    lows = np.where(np.isnan(rows), np.inf, rows).argmin(axis=1)
    highs = np.where(np.isnan(rows), -np.inf, rows).argmax(axis=1)
    return np.unique(np.array([lows, highs]) + size * np.arange(len(rows)))


def _times_of(series: Prepared, places: Integers) -> Sequence[float | str | None]:
    if series.times is None:
        return (places / series.rate).tolist() if series.rate else [None] * len(places)
    return _spelled(series.times[places])


def _after_start(times: NDArray[Any], seconds: Floats) -> Sequence[float | str]:
    if times.dtype.kind != "M":
        return _spelled(times[0] + seconds)
    later = times[0] + np.rint(seconds * 1e6).astype("m8[us]")
    return _spelled(later.astype("M8[D]") if (times == times.astype("M8[D]")).all() else later)


def _spelled(times: NDArray[Any]) -> Sequence[float | str]:
    """Seconds, or dates in ISO form."""
    if times.dtype.kind != "M":
        return times.round(9).tolist()
    whole_days = (times == times.astype("M8[D]")).all()
    return np.datetime_as_string(times, "D" if whole_days else "ms").tolist()


def _plain(values: Floats) -> list[float | None]:
    return [value if np.isfinite(value) else None for value in values.tolist()]
