"""Lengths that are a number of samples, or text with a unit of time such as "2.5min"."""

import math
import re
from typing import Any

SECONDS = {"s": 1.0, "min": 60.0, "h": 3600.0, "d": 86400.0, "y": 365.25 * 86400}
CLOCK_UNITS = ("s", "min", "h")
Duration = float | str


def parse(given: Any) -> Duration:
    match = re.fullmatch(r"([\d.]+(?:e[-+]?\d+)?) *(s|min|h|d|y)?", str(given).strip().lower())
    try:
        amount = float(match[1]) if match else 0
    except ValueError:
        amount = 0
    if not match or not 0 < amount < math.inf:
        raise ValueError(
            f"{given!r} is not a length. Give a positive number of samples, or a time in "
            f"{', '.join(SECONDS)}, such as 120s."
        )
    return f"{amount:.12g}{match[2]}" if match[2] else amount


def unit_of(duration: Duration | None) -> str | None:
    return duration.lstrip("0123456789.e+-") if isinstance(duration, str) else None


def in_seconds(duration: Duration, spacing: float | None) -> float:
    """`spacing` is the mean time from one sample to the next, in seconds."""
    if isinstance(duration, str) and (unit := unit_of(duration)):
        return float(duration.removesuffix(unit)) * SECONDS[unit]
    return float(duration) * known(spacing, duration)


def in_samples(duration: Duration, spacing: float | None) -> float:
    """A time goes to the nearest whole number of samples."""
    if isinstance(duration, str):
        return max(round(min(in_seconds(duration, spacing) / known(spacing, duration), 2**52)), 1)
    return duration


def fitting_unit(seconds: float) -> str:
    """The largest unit that goes into the time three times."""
    return next((unit for unit in reversed(SECONDS) if seconds >= 3 * SECONDS[unit]), "s")


def spelled(seconds: float) -> str:
    unit = fitting_unit(3 * seconds)
    return f"{seconds / SECONDS[unit]:.3g} {unit}"


def known(spacing: float | None, duration: Duration) -> float:
    if not spacing:
        raise ValueError(
            f"{duration} is a time, and the series has neither times nor a sampling rate. Give "
            "--rate, or a number of samples."
        )
    return spacing
