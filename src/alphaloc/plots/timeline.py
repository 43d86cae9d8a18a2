"""The panels of a recording that run along time: its signal, and its exponent window by window."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.ticker import PercentFormatter
from numpy.typing import NDArray

from alphaloc.analysis.durations import SECONDS, fitting_unit

COLOURS = ("#0072B2", "#D55E00", "#009E73", "#AA4499", "#E69F00")
_WINDOWS_WORTH_MARKERS = 60


def draw_signal(axes: Axes, sketch: Mapping[str, Any], name: str) -> None:
    line, removed = sketch[name], sketch["removed"]
    marked = name == "raw" and removed["place"]
    x = _along(axes, *(line[key] + (removed[key] if marked else []) for key in ("time", "place")))
    axes.plot(x[: len(line["value"])], np.array(line["value"], float), color="0.3", linewidth=0.5)
    if marked:
        marks = np.array(removed["value"], float)
        axes.plot(x[len(line["value"]) :], marks, "x", color=COLOURS[1], label="removed")
        axes.legend(loc="upper right", fontsize="x-small", frameon=True, borderpad=0.2)
    axes.set(ylabel="signal" if name == "raw" else name, xmargin=0.005)


def draw_windows(axes: Axes, records: Sequence[Mapping[str, Any]]) -> None:
    for record, colour in zip(records, cycle(COLOURS)):
        windows = record["windows"]
        x = _middles(axes, windows)
        low, high = np.array([w["alpha_interval"] or (None, None) for w in windows], float).T
        axes.fill_between(x, low, high, color=colour, alpha=0.2, linewidth=0)
        ends = max(window["fit_range"] for window in windows if window["fit_range"])
        axes.plot(
            x,
            np.array([window["alpha"] for window in windows], float),
            "o-" if len(windows) < _WINDOWS_WORTH_MARKERS else "-",
            color=colour,
            label="{}:{}, with its 95% interval".format(*ends),
        )
    axes.set(ylabel=r"$\alpha$ in the window", xmargin=0.005)
    bottom, top = axes.get_ylim()
    axes.set_ylim(bottom, top + 0.2 * (top - bottom))
    axes.legend(loc="upper right", fontsize="x-small", ncols=len(records))


def draw_removed(axes: Axes, record: Mapping[str, Any]) -> None:
    shares = [window["removed"] for window in record["windows"]]
    axes.fill_between(_middles(axes, record["windows"]), shares, step="mid", color="0.5", lw=0.5)
    axes.set(ylabel="removed", ylim=(0, None))
    axes.yaxis.set_major_formatter(PercentFormatter(1))


def _middles(axes: Axes, windows: Sequence[Mapping[str, Any]]) -> NDArray[Any]:
    places = [(window["start"] + window["stop"]) // 2 for window in windows]
    return _along(axes, [window["time"] for window in windows], places)


def _along(axes: Axes, times: Sequence[Any], places: Sequence[int]) -> NDArray[Any]:
    """Dates, elapsed time or else sample numbers, with the axis labelled to match."""
    if times[0] is None:
        axes.set_xlabel("sample")
        return np.array(places) + 1
    if isinstance(times[0], str):
        dates = np.array(times, "datetime64[ms]")
        if dates.min() > np.datetime64("1000") and dates.max() < np.datetime64("9000"):
            axes.xaxis.set_major_locator(locator := AutoDateLocator())
            axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))
            return dates
        axes.set_xlabel("year")  # matplotlib's dates end at the years 1 and 9999
        return 1970 + dates.astype(np.int64) / 1000 / SECONDS["y"]
    unit = fitting_unit(max(times) - min(times))
    axes.set_xlabel(f"time ({unit})")
    return np.array(times) / SECONDS[unit]
