"""The parts of a record that run along the series: its windows, and a sketch of the signal."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alphaloc.analysis import durations
from alphaloc.analysis.durations import Duration
from alphaloc.analysis.steps import MUCH_REMOVED, Prepared
from alphaloc.arrays import Floats, Integers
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
    hop = convert(step, series.spacing) if step else None
    moving = rolling(u, convert(window, series.spacing), hop, times=times, **options)

    before = np.concatenate([[0], np.cumsum(absent)])
    shares = (before[moving.stop] - before[moving.start]) / np.maximum(
        moving.stop - moving.start, 1
    )
    middles = _times_of(series, np.minimum((moving.start + moving.stop) // 2, len(u) - 1))
    entries = [
        {"start": start, "stop": stop, "time": time, "removed": share}
        | {name: own and getattr(own, name) for name in _OF_A_WINDOW}
        | {"warnings": own.warnings if own else ["The window is too short, or constant."]}
        for start, stop, time, share, own in zip(
            moving.start.tolist(),
            moving.stop.tolist(),
            middles,
            shares.tolist(),
            moving.estimates,
            strict=True,
        )
    ]
    counts = {
        "are too short or constant, and have no exponent": moving.estimates.count(None),
        f"lack over {MUCH_REMOVED:.0%} of their samples": np.count_nonzero(shares > MUCH_REMOVED),
    }
    warned = [own.warnings[0] for own in moving.estimates if own and own.warnings]
    if len(warned) > _WARNED_BY_CHANCE * len(entries):
        counts[f"draw a warning. The first: {warned[0].rstrip('.')}"] = len(warned)
    return entries, [f"{n} of {len(entries)} windows {what}." for what, n in counts.items() if n]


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
    """Seconds, or dates in ISO form."""
    times: NDArray[Any] | None = series.times
    if times is None:
        return (places / series.rate).tolist() if series.rate else [None] * len(places)
    if times.dtype.kind != "M":
        return times[places].round(9).tolist()
    whole_days = (times[places] == times[places].astype("datetime64[D]")).all()
    return np.datetime_as_string(times[places], "D" if whole_days else "ms").tolist()


def _plain(values: Floats) -> list[float | None]:
    return [value if np.isfinite(value) else None for value in values.tolist()]
