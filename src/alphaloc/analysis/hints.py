"""Warnings for a series that plainly needs a step, or whose fit range a step has spoilt."""

import numpy as np

from alphaloc.analysis.durations import SECONDS
from alphaloc.analysis.steps import Prepared

# N var(changes) / var(level) is about 8 for a random walk, and under this for 99% of them.
_WANDERING = 45
_CYCLE_SHARE, _CYCLE_OVER_NEIGHBOURS = 0.02, 12


def hints(series: Prepared, fit_range: tuple[int, int], alpha: float) -> list[str]:
    found, (low, high) = [], fit_range
    if low < series.smallest:
        found.append(
            f"The band-pass filter correlates the envelope below scale {series.smallest} "
            f"({series.smallest * (series.spacing or 0):.3g} s), which raises the exponent. Start "
            "the fit range there or above."
        )
    if high > series.largest:
        found.append(
            f"The smoothness priors flatten F(n) above scale {series.largest}, which lowers the "
            "exponent. End the fit range there or below, or smooth with a larger number."
        )
    if _has_yearly_cycle(series):
        found.append(
            "The series has a yearly cycle, which the exponent mistakes for correlation. Remove it "
            "with --prepare anomalies."
        )
    elif alpha > 1.3 and _wanders(series):
        prices = ", or for prices --prepare log-returns" * bool(np.nanmin(series.values) > 0)
        found.append(
            "The series wanders like a random walk, and any such series gives about 1.5. For the "
            f"memory of its changes, use --prepare differences{prices}."
        )
    return found


def _wanders(series: Prepared) -> bool:
    if series.had("clean-beats", "envelope", "differences", "log-returns"):
        return False
    level = series.values[~np.isnan(series.values)]
    level = level / np.abs(level).max()
    changes = np.diff(level) - np.diff(level).mean()
    independent = abs(changes[1:] @ changes[:-1]) < 0.3 * (changes @ changes)
    return bool(independent and changes @ changes < _WANDERING * level.var())


def _has_yearly_cycle(series: Prepared) -> bool:
    """One cycle a year must stand out from the nearest frequencies that the record resolves."""
    if series.times is None or series.times.dtype.kind != "M" or series.had("anomalies"):
        return False
    present = ~np.isnan(series.values)
    years = series.elapsed[present] / SECONDS["y"]
    if years[-1] < 2 or len(years) < 3 * years[-1]:
        return False
    u = series.values[present] / np.abs(series.values[present]).max()
    u -= np.polyval(np.polyfit(years, u, 1), years)
    cycles = 1 + np.array([0, *range(-4, 0), *range(1, 5)]) / years[-1]
    power = [abs(u @ np.exp(2j * np.pi * f * years)) ** 2 for f in cycles[cycles > 0.1]]
    share = 2 * power[0] / (len(u) * (u @ u))
    return bool(share > _CYCLE_SHARE and power[0] > _CYCLE_OVER_NEIGHBOURS * np.mean(power[1:]))
