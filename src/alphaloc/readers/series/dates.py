"""Dates and clock times from text and from numbers, as seconds. Dates count from 1970."""

import re
import warnings
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alphaloc.arrays import Floats
from alphaloc.readers.spelling import WEEKDAY
from alphaloc.readers.table import Axis

DAY = 86400
_UNITS = {1e-9: "ns nanosecond", 1e-6: "us µs μs microsecond", 1e-3: "ms msec milli millisecond"}
_UNITS |= {1: "s sec second", 60: "min minute", 3600: "h hr hour", DAY: "d day jd mjd"}
SECONDS = {u + s: size for size, units in _UNITS.items() for u in units.split() for s in ("", "s")}

_ISO = re.compile(rb"(\d{4}-\d\d(-\d\d[T ]?)?)?(\d\d:\d\d(:\d\d(\.\d+)?)?)?Z?")
_CLOCK = re.compile(
    r"(?i)(\d+):(\d\d)(?::(\d\d))?([.,:]\d+)? ?(?:([ap])m)? ?(?:([+-]\d\d):?(\d\d)?)?"
)
_DIGITS = re.compile(rb"(\d{8})[Tt: _](\d{4}(?:\d\d)?)")
_WEEK = re.compile(rb"(\d{4})[- ]?[Ww](\d\d?)")
_FORMS = "Ymd dmY mdY dmy mdy ymd Ym mY dbY bdY Ybd dby bY Yb by"
ANNUAL = np.inf  # the time of a year's summary, which statistical offices give as a 13th month


def as_seconds(dates: NDArray[Any]) -> Floats:
    seconds = dates.astype("M8[us]", copy=False).view(np.int64) / 1e6
    return np.where(np.isnat(dates), np.nan, seconds)


def as_dates(seconds: Any) -> NDArray[np.datetime64]:
    return np.rint(seconds * 1e6).astype(np.int64).view("M8[us]")


def spelled(time: float, kind: str) -> str:
    return str(np.datetime_as_string(as_dates(time), "auto")) if "dates" in kind else f"{time:.10g}"


def on_one_clock(local: NDArray[Any], universal: NDArray[Any]) -> NDArray[Any]:
    """Days keep their local date. Finer times go by UTC, which has no summer time."""
    return universal if (as_seconds(local) % DAY > 0).any() else local


def from_fields(year: Any, month: Any = 1, day: Any = 1) -> Floats:
    months = np.floor((year - 1970) * 12 + month - 1).astype("m8[M]")
    return as_seconds(np.datetime64("1970-01") + months) + (day - 1) * DAY


def from_digits(values: Floats) -> Floats | None:
    """Numbers such as 200103, 20010328 or 200103281530, if all of them are dates."""
    if (digits := len(f"{np.fmax.reduce(values):.0f}")) not in (6, 8, 10, 12, 14):
        return None
    full = np.rint(values) * 10.0 ** (14 - digits) + 1e6 * (digits == 6)
    year, month, day = full // 1e10, full // 1e8 % 100, full // 1e6 % 100
    is_annual = (month == 13) & (digits == 6)
    month[is_annual] = 12
    is_wrong = (year < 1000) | (year > 2400) | (month < 1) | (month > 12) | (day < 1) | (day > 31)
    is_wrong |= (
        (full % 1e6 > 240000) | (full % 1e4 >= 6000) | (np.abs(values - np.rint(values)) > 1e-6)
    )
    if is_wrong.any() or is_annual.mean() > 0.1:
        return None
    return np.where(is_annual, ANNUAL, from_fields(year, month, day) + clock_digits(full % 1e6))


def from_weeks(year: Floats, week: Floats) -> Floats:
    """Mondays, from the first week's by ISO. Other calendars put their 53rd weeks elsewhere."""
    distinct, own = np.unique(100 * year + week, return_inverse=True)
    year, week = np.divmod(distinct, 100)
    fourth = from_fields(year, 1, 4) / DAY  # of January, which is in week 1. Day 0 was a Thursday.
    days = fourth - (fourth + 3) % 7 + 7 * (week - 1)
    is_next = (np.diff(year) == 1) & (week[:-1] >= 52) & (week[1:] <= 1)
    return np.cumsum([days[0], *np.where(is_next, 7, np.diff(days))])[own] * DAY


def clock_digits(hhmmss: Floats) -> Floats:
    return hhmmss // 1e4 * 3600 + hhmmss // 100 % 100 * 60 + hhmmss % 100


def from_text(cells: NDArray[np.bytes_]) -> Axis:
    if iso := _ISO.fullmatch(cells[len(cells) // 2]):
        with suppress(ValueError, UserWarning), warnings.catch_warnings(action="error"):
            plain = np.strings.rstrip(cells, b"Z") if iso[0].endswith(b"Z") else cells
            plain = plain if iso[1] else np.strings.add(b"1970-01-01T", plain)
            # NumPy crashes on a bad date in a cast of over 500 cells, for which it drops the GIL.
            parsed = [plain[at : at + 500].astype("M8[us]") for at in range(0, plain.size, 500)]
            return Axis(as_seconds(np.concatenate(parsed)), "dates" if iso[1] else "elapsed")
    if _WEEK.fullmatch(middle := cells[len(cells) // 2].strip()):
        return Axis(from_weeks(*_two_numbers(_WEEK, cells).astype(float)), "dates")
    if _DIGITS.fullmatch(middle):
        day, clock = _two_numbers(_DIGITS, cells)
        digits = day.astype(float) * 10.0 ** np.strings.str_len(clock) + clock.astype(float)
        stamps = from_digits(digits)
        return Axis(np.full(cells.size, np.nan) if stamps is None else stamps, "dates")
    import pandas as pd

    # Days and clock times recur, so each is parsed once.
    head, colon, _ = np.strings.partition(cells, b":")
    head = np.where(colon, np.strings.rstrip(head, b"0123456789"), head)
    parts = (each.astype(object) for each in (head, np.strings.replace(cells, head, b"", 1)))
    (day_of, days), (clock_of, clocks) = map(pd.factorize, parts)
    seconds, offsets = np.array([_clock(each.decode(errors="replace")) for each in clocks])[
        clock_of
    ].T
    if not (readings := _readings([each.decode(errors="replace") for each in days])):
        return Axis(seconds, "elapsed")
    local = min(readings, key=_disorder)[day_of] + np.nan_to_num(seconds)
    local -= offsets if (local % DAY > 0).any() else 0  # as on_one_clock
    return Axis(local, "dates" if len(readings) == 1 else "open dates")


def _two_numbers(pattern: re.Pattern[bytes], cells: NDArray[np.bytes_]) -> NDArray[np.bytes_]:
    found = (pattern.fullmatch(cell.strip()) for cell in cells.tolist())
    return np.array([match.groups() if match else (b"nan", b"nan") for match in found]).T


def _clock(text: str) -> tuple[float, float]:
    """Seconds since midnight, and the zone's offset in seconds."""
    if not (match := _CLOCK.match(text)):
        return np.nan, 0
    first, second, third, fraction, half, zone_hours, zone_minutes = match.groups("")
    # 2:05.3 is minutes and seconds, 2:05 hours and minutes.
    h, m, s = map(
        int, (0, first, second) if fraction and not third else (first, second, third or 0)
    )
    h = h % 12 + 12 * (half in "pP") if half else h
    offset = int(zone_hours or 0) * 3600 + int(f"{zone_hours[:1]}0{zone_minutes}") * 60
    return h * 3600 + m * 60 + s + float(f"0.{fraction[1:]}"), offset


def _readings(days: list[str]) -> list[Floats]:
    """The different ways to read all of these dates, or as many as can be read."""
    import pandas as pd

    # Numbers and the first letters of months, between spaces.
    names = pd.Series(days).str.replace(r"(?i)q(\d)", lambda q: f" {3 * int(q[1]) - 2}", regex=True)
    names = names.str.replace(f"(?i)^{WEEKDAY}", "", regex=True)
    names = names.str.findall(r"\d+|(?<![^\W\d])[^\W\d]{3}").str.join(" ")
    readings = []
    for form in (each for each in _FORMS.split() if not (each.startswith("md") and "." in days[0])):
        spelt = " ".join(f"%{letter}" for letter in form)
        if pd.to_datetime(names[:: 1 + len(days) // 5], "coerce", format=spelt).notna().any():
            dates = pd.to_datetime(names, "coerce", format=spelt).to_numpy("M8[us]")
            readings.append(_in_their_century(dates) if "y" in form else as_seconds(dates))
    unread = min((np.isnan(each).sum() for each in readings), default=0)
    return list({r.tobytes(): r for r in readings if np.isnan(r).sum() == unread}.values())


def _in_their_century(dates: NDArray[Any]) -> Floats:
    """Years of two digits run on from row to row, and end no later than next year."""
    months = (whole := dates.astype("M8[M]")).astype(float)
    known = np.unwrap(months[~np.isnat(dates)], period=1200)
    ahead = known.max() - np.datetime64("today", "M").astype(int) - 12
    months[~np.isnat(dates)] = known - 1200 * max(np.ceil(ahead / 1200), 0)
    return from_fields(1970, months + 1) + as_seconds(dates) - as_seconds(whole)


def _disorder(seconds: Floats) -> tuple[Any, ...]:
    """How often they turn back, and then how uneven their steps are."""
    steps = np.diff(seconds[~np.isnan(seconds)])
    return min(np.sum(steps > 0), np.sum(steps < 0)), np.ptp(np.abs(steps)) if steps.size else 0
