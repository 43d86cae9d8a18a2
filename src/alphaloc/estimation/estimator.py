"""From a series to its estimate: the checks, and the steps in order."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from alphaloc.arrays import Floats, Integers, as_floats
from alphaloc.estimation import cautions, local, ranges
from alphaloc.estimation import progress as counter
from alphaloc.estimation.bands import Bands
from alphaloc.estimation.calibration import Calibration
from alphaloc.estimation.correction import Correction, correct, noise_or_motion
from alphaloc.estimation.crossover import find_crossover
from alphaloc.estimation.gaps import TREATMENTS, without_gaps
from alphaloc.estimation.models import MODELS
from alphaloc.estimation.result import Estimate, stacked
from alphaloc.estimation.stand_ins import without_wide_gaps
from alphaloc.fluctuations import Fluctuation, MethodFunction, fluctuation
from alphaloc.methods import Method, parse_method
from alphaloc.scaling import fit_exponent

SHORTEST_SERIES = 32
_calibration = lru_cache(maxsize=64)(Calibration)
_windows = lru_cache(maxsize=64)(local.sliding_windows)


@overload
def estimate(
    u: ArrayLike,
    method: str | MethodFunction = ...,
    fit_range: Sequence[float] | None = ...,
    model: str = ...,
    **options: Any,
) -> Estimate: ...
@overload
def estimate(
    u: ArrayLike,
    method: str | MethodFunction = ...,
    fit_range: Sequence[Sequence[float]] = ...,
    model: str = ...,
    **options: Any,
) -> list[Estimate]: ...
def estimate(  # type: ignore[misc]
    u: ArrayLike,
    method: str | MethodFunction = "dfa-1",
    fit_range: Any = None,
    model: str = "power-law",
    *,
    scales: ArrayLike | None = None,
    boxes: str = "forward",
    gaps: str = "cut",
    progress: bool = True,
) -> Estimate | list[Estimate]:
    """The conventional slope of log F(n), a bias-corrected exponent and its 95% interval.

    u: the raw series, or one series a row. NaN, None and masked entries are missing.
    method, boxes: as for `fluctuation`.
    fit_range: (smallest, largest) scale. A list of such pairs gives a list of estimates.
    model: the noise to calibrate on, "power-law" or "fgn".
    scales: by default 8 an octave over the fit range, or from 4 to N/4 without one. A fit range
        of at most 100 whole numbers takes them all.
    gaps: "cut" missing values out, "interpolate" them, or "refuse" the series.
    progress: show a counter on standard error after a few seconds.
    """
    signal = as_floats(u)
    builtin = None if callable(method) else parse_method(method)
    for name, value, choices in (("model", model, MODELS), ("gaps", gaps, TREATMENTS)):
        if value not in choices:
            raise ValueError(f"Unknown {name} {value!r}. Choose from {', '.join(choices)}.")
    analysis = _Analysis(builtin.name if builtin else _hashable(method), builtin, boxes, model)

    series = []
    for index, row in enumerate(np.atleast_2d(signal)):
        with _naming_row(index, signal):
            series.append(_prepared(row, gaps))
    shortest = min(len(row) for row, _ in series)
    several = ranges.is_several(fit_range)
    wanted = fit_range if several else [fit_range]
    selections = [ranges.select(ends, scales, builtin, shortest) for ends in wanted]

    results = []
    with counter.shown(progress):
        for selection in selections:
            rows = []
            for index, (row, warnings) in enumerate(series):
                with _naming_row(index, signal):
                    rows.append(analysis.run(row, selection, warnings))
                counter.advance(1)
            results.append(stacked(rows) if signal.ndim == 2 else rows[0])
    return results if several else results[0]


@dataclass(frozen=True)
class _Analysis:
    """The choices that all series of one call share."""

    method: str | MethodFunction
    builtin: Method | None
    boxes: str
    model: str

    def run(self, u: Floats, selection: ranges.Selection, earlier: list[str]) -> Estimate:
        fitted = selection.fitted
        bands = Bands.of(self._calibrated_scales(fitted, len(u)))
        f = fluctuation(
            u, self.method, np.union1d(selection.scales, bands.scales), boxes=self.boxes
        )
        self._check_positive(u, f, fitted)
        alpha = float(fit_exponent(Fluctuation(fitted, _at(f, fitted))))
        slopes = bands.slopes(_at(f, bands.scales))
        correction = self._corrected(slopes, bands, len(u))

        warnings, crossover = [*earlier, *cautions.about_scales(fitted, len(u))], None
        if not correction.fits:
            known = np.union1d(fitted, bands.scales)
            crossover = find_crossover(Fluctuation(known, _at(f, known)), bands, correction.moments)
            warnings.append(cautions.about_misfit(crossover, fitted, self.model))
        response = float(bands.line @ correction.moments.response)
        warnings += cautions.about_limits(alpha, correction, response, self.builtin)
        return Estimate(
            method=f.method,
            model=self.model,
            fit_range=selection.fit_range,
            scales=selection.scales,
            length=len(u),
            values=_at(f, selection.scales),
            alpha=alpha,
            alpha_corrected=correction.alpha,
            interval=correction.interval,
            p_value=correction.p_value,
            crossover=crossover,
            warnings=warnings,
            local=local.local_check(slopes, _windows(bands), correction.moments),
        )

    def _calibrated_scales(self, fitted: Integers, length: int) -> Integers:
        scales = without_wide_gaps(fitted, length)
        if self.builtin and self.builtin.family == "cdma":
            # An even window is half a sample off centre, which adds the variance of u to F^2.
            # Above alpha = 1 that swamps the small scales, by an amount that grows with N.
            odd = np.unique(np.minimum(scales, length - 1) | 1)
            return odd if len(odd) > 1 else scales
        return scales

    def _corrected(self, slopes: Floats, bands: Bands, length: int) -> Correction:
        ceiling = self.builtin.ceiling if self.builtin else math.inf

        def under(noise: str) -> Correction:
            return correct(
                slopes, _calibration(length, bands, self.method, self.boxes, noise, ceiling)
            )

        if self.model == "fgn" and ceiling > 1:
            return noise_or_motion(under("fgn"), lambda: under("fbm"))
        return under(self.model)

    def _check_positive(self, u: Floats, f: Fluctuation, fitted: Integers) -> None:
        inside = (f.scales >= fitted[0]) & (f.scales <= fitted[-1])
        # A function's F may be in any unit, so only an exact zero counts there.
        rounding = np.spacing(max(u.max(), -u.min())) if self.builtin else 0
        if (empty := f.scales[inside & (f.values <= rounding)]).size:
            raise ValueError(
                f"F is zero at scale {empty[0]}, up to rounding: {f.method} takes the whole series "
                "for a trend there, so it has no exponent. Check that this is the measured "
                "signal rather than a time or index column, or fit larger scales."
            )


def _prepared(u: Floats, gaps: str) -> tuple[Floats, list[str]]:
    series, warnings = without_gaps(u, gaps)
    if len(series) < SHORTEST_SERIES:
        cut = f" after {len(u) - len(series)} missing ones were cut" if len(series) < len(u) else ""
        raise ValueError(
            f"The series is too short: it has {len(series)} samples{cut}, and an exponent needs "
            f"at least {SHORTEST_SERIES}. Use a longer series."
        )
    if series.min() == series.max():
        raise ValueError(
            "The series is constant, so F(n) is zero and it has no exponent. "
            "Check that this is the right column or channel."
        )
    return series, [*warnings, *cautions.about_flat_stretches(series)]


def _at(f: Fluctuation, scales: Integers) -> Floats:
    return f.values[np.searchsorted(f.scales, scales)]


def _hashable(function: Any) -> MethodFunction:
    """Calibrations are looked up by the function, which a callable object may not allow."""
    try:
        hash(function)
    except TypeError:
        return function.__call__
    return function


@contextmanager
def _naming_row(index: int, signal: Floats) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        if signal.ndim == 1:
            raise
        tall = signal.shape[0] > signal.shape[1] < SHORTEST_SERIES
        hint = " A 2-D array must hold one series a row: transpose it." if tall else ""
        raise ValueError(f"Row {index}: {error}{hint}") from error
