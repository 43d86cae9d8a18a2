"""The exponent in a window that moves along the series."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from alphaloc.arrays import Floats, Integers, as_floats, real_number, whole_number
from alphaloc.estimation import Estimate, estimate, ranges
from alphaloc.estimation.checks import SHORTEST_SERIES
from alphaloc.fluctuations import Fluctuation, MethodFunction, fluctuation_in_windows
from alphaloc.methods import parse_method
from alphaloc.progress import counted, shown
from alphaloc.scaling import fit_exponent
from alphaloc.times import elapsed, in_seconds

MOST_WINDOWS = 10**7


@dataclass(frozen=True, eq=False)
class Rolling:
    """One entry a window. One that is too short or constant has NaN, and None as its estimate.

    The intervals take about a millisecond a window, so they are worked out when first asked for.
    """

    start: Integers  # the index of its first sample
    stop: Integers  # and of the one after its last
    removed: Floats  # the share of its samples that are NaN
    alpha: Floats
    _estimate: Callable[[int], Estimate] = field(repr=False)
    _progress: bool = field(repr=False)

    @cached_property
    def estimates(self) -> list[Estimate | None]:
        found: list[Estimate | None] = [None] * len(self.alpha)
        usable = np.flatnonzero(~np.isnan(self.alpha)).tolist()
        with shown(self._progress):
            for index in counted(usable, "Estimating", "windows"):
                with suppress(ValueError):
                    found[index] = self._estimate(index)
        return found

    @property
    def alpha_interval(self) -> Floats:
        return np.array([own.alpha_interval if own else [np.nan] * 2 for own in self.estimates])

    @property
    def alpha_corrected(self) -> Floats:
        return np.array([own.alpha_corrected if own else np.nan for own in self.estimates])

    @property
    def interval(self) -> Floats:
        return np.array([own.interval if own else [np.nan] * 2 for own in self.estimates])


def rolling(
    u: ArrayLike,
    window: float,
    step: float | None = None,
    method: str | MethodFunction = "dfa-1",
    fit_range: Sequence[float] | None = None,
    model: str = "unknown",
    *,
    times: ArrayLike | None = None,
    scales: ArrayLike | None = None,
    boxes: str = "forward",
    progress: bool = True,
) -> Rolling:
    """What `estimate` gives for each whole window, with the window's missing values cut out.

    window, step: in samples, or in seconds or as a timedelta if there are `times`. The step is
        by default half.
    times: one for each sample and never falling, in seconds or as dates.
    """
    signal = as_floats(u)
    if signal.ndim != 1:
        raise ValueError(f"rolling takes one series, not an array of shape {signal.shape}.")
    bounds = _bounds(len(signal), window, step, times)
    present = ~np.isnan(signal)
    values, windows = signal[present], np.concatenate([[0], np.cumsum(present)])[bounds]
    lengths = windows[:, 1] - windows[:, 0]
    if lengths.max() < SHORTEST_SERIES:
        raise ValueError(
            f"The fullest window holds {lengths.max()} samples, and an exponent needs at least "
            f"{SHORTEST_SERIES}. Use a longer window."
        )
    if ranges.is_several(fit_range):
        raise ValueError("rolling takes one fit range. Call it once for each.")

    builtin, alpha = (
        None if callable(method) else parse_method(method),
        np.full(len(bounds), np.nan),
    )
    rounding = np.spacing(np.abs(values).max()) if builtin else 0
    # Only the default scales depend on a window's length.
    limits = (
        lengths if fit_range is None and scales is None else np.full(len(bounds), lengths.max())
    )
    for limit in np.unique(limits)[::-1].tolist():
        try:
            chosen = ranges.select(fit_range, scales, builtin, limit)
        except ValueError:
            if limit == lengths.max():
                raise
            break
        own = np.flatnonzero(
            (limits == limit) & (lengths >= max(chosen.scales[-1], SHORTEST_SERIES))
        )
        f = fluctuation_in_windows(values, windows[own], method, chosen.fitted, boxes)
        varying = (f > rounding).all(axis=1)
        alpha[own[varying]] = fit_exponent(Fluctuation(chosen.fitted, f[varying]))

    def one(index: int) -> Estimate:
        part = values[slice(*windows[index])]
        return estimate(part, method, fit_range, model, scales=scales, boxes=boxes, progress=False)

    one(int(np.argmax(np.where(np.isnan(alpha), 0, lengths))))  # refuses a wrong option at once
    sizes = bounds[:, 1] - bounds[:, 0]
    removed = (sizes - lengths) / np.maximum(sizes, 1)
    return Rolling(bounds[:, 0], bounds[:, 1], removed, alpha, one, progress)


def _bounds(length: int, window: float, step: float | None, times: ArrayLike | None) -> Integers:
    """The start and stop of each window, one a row."""
    if times is None:
        window = whole_number(window, "The window", 1)
        step = max(window // 2, 1) if step is None else whole_number(step, "The step", 1)
        span, unit = float(length), "samples"
    else:
        window = real_number(in_seconds(window), "The window")
        step = window / 2 if step is None else real_number(in_seconds(step), "The step")
        clock = elapsed(times, length)
        span, unit = clock[-1] + np.median(np.diff(clock)), "s"  # the last sample lasts a while too
    if not 0 < window <= span * (1 + 1e-12) or step <= 0:
        raise ValueError(
            f"The window is {window:g} {unit} and its step {step:g}, but the series has {span:g} "
            f"{unit}. Give a window that fits in it, and a step above 0."
        )
    if (count := (span - window) / step + 1e-9) >= MOST_WINDOWS:
        raise ValueError(f"That makes over {MOST_WINDOWS:,} windows. Take a longer step.")
    edges = np.arange(int(count) + 1)[:, None] * step + np.array([0, window])
    # A sample on an edge belongs to the later window, however its time was rounded.
    return edges if times is None else np.searchsorted(clock, edges - 1e-12 * span)
