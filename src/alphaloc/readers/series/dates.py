"""Dates and clock times, from text and from numbers."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alphaloc.arrays import Floats
from alphaloc.readers.table import Times

DAY = 86400
_SPELLINGS = {
    1e-9: "ns nanosecond nanoseconds",
    1e-6: "us µs μs microsecond microseconds",
    1e-3: "ms msec millis millisecond milliseconds",
    1: "s sec secs second seconds",
    60: "min mins minute minutes",
    3600: "h hr hrs hour hours",
    DAY: "d day days",
}
SECONDS = {unit: seconds for seconds, units in _SPELLINGS.items() for unit in units.split()}

_ISO = re.compile(rb"\d{4}-\d\d(-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?)?)?Z?")
_CLOCK = re.compile(
    r"(\d+):(\d\d)(?::(\d\d))?([.,]\d+)? ?(?:([ap])m)? ?(?:z|utc|([+-]\d\d):?(\d\d))?",
    re.IGNORECASE,
)
_CLOCK_START = re.compile(rb"(?<!\d)\d+:")
_FORMS = ("%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y", "%y %m %d", "%Y %m", "%m %Y")
_FORMS += ("%d %b %Y", "%b %d %Y", "%Y %b %d", "%d %b %y", "%b %Y", "%Y %b", "%b %y")


def from_text(cells: NDArray[np.bytes_]) -> tuple[Times, bool]:
    """Dates, or seconds if the cells hold only a clock; and whether day and month may be swapped."""
    import pandas as pd

    if _ISO.fullmatch(middle := cells[len(cells) // 2]):
        with suppress(ValueError):
            return (np.char.rstrip(cells, b"Z") if middle[-1:] == b"Z" else cells).astype(
                "M8[us]"
            ), False
    # Days and clock times recur, so each is parsed once.
    listed = cells.tolist()
    cuts = [found.start() if (found := _CLOCK_START.search(c)) else len(c) for c in listed]
    day_of, days = pd.factorize(
        np.array([c[:at] for c, at in zip(listed, cuts, strict=True)], object)
    )
    clock_of, clocks = pd.factorize(
        np.array([c[at:] for c, at in zip(listed, cuts, strict=True)], object)
    )
    seconds, offsets = np.array([_clock(each.decode("latin-1")) for each in clocks])[clock_of].T
    names = [_plain_date(each.decode("latin-1")) for each in days]
    if not any(re.search(r"\d", name) for name in names):
        return seconds, False
    readings = _readings(names, is_dotted=b"." in days[0])
    local = min(readings, key=_disorder)[day_of] + as_duration(np.nan_to_num(seconds))
    return on_one_clock(local, local - as_duration(offsets)), len(readings) > 1


def on_one_clock(local: Times, universal: Times) -> Times:
    """Days keep their local date. Finer times go by UTC, which has no summer time."""
    return local if (local == local.astype("M8[D]")).all() else universal


def as_duration(seconds: Floats) -> NDArray[np.timedelta64]:
    return np.rint(seconds * 1e6).astype("m8[us]")


def months_after(start: np.datetime64, months: Floats) -> Times:
    return (start + months.astype("m8[M]")).astype("M8[us]")


def from_fields(year: Floats, month: Any = 1, day: Any = 1) -> Times:
    months = months_after(np.datetime64("1970-01"), (year - 1970) * 12 + month - 1)
    return months + as_duration(np.asarray(day - 1.0) * DAY)


def from_decimal_years(years: Floats) -> Times:
    if np.nanmedian(np.abs(np.diff(years))) > 0.07:  # months or more, by their start or middle
        return from_fields(np.zeros_like(years), np.floor(years * 12 + 0.1) + 1)
    start, end = from_fields(np.floor(years)), from_fields(np.floor(years) + 1)
    return start + (end - start) * (years % 1)


def from_digits(values: Floats) -> Times | None:
    """Numbers such as 200103, 20010328 or 200103281530, if all of them are dates."""
    digits = len(str(int(np.nanmax(values))))
    if digits not in (6, 8, 10, 12, 14):
        return None
    full = values * 10.0 ** (14 - digits) + (1e6 if digits == 6 else 0)
    year, month, day, hour = full // 1e10, full // 1e8 % 100, full // 1e6 % 100, full // 1e4 % 100
    is_wrong = (year < 1000) | (year > 2400) | (month < 1) | (month > 12) | (day < 1) | (day > 31)
    if (is_wrong | (hour > 24) | (full % 1e4 >= 6000) | (values % 1 > 0)).any():
        return None
    return from_fields(year, month, day) + as_duration(clock_digits(full % 1e6))


def clock_digits(hhmmss: Floats) -> Floats:
    return hhmmss // 1e4 * 3600 + hhmmss // 100 % 100 * 60 + hhmmss % 100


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
    offset = int(zone_hours or 0) * 3600 + int(zone_hours[:1] + zone_minutes or 0) * 60
    return h * 3600 + m * 60 + s + float("0" + fraction.replace(",", ".")), offset


def _plain_date(text: str) -> str:
    """Its numbers and the month's first letters, between spaces."""
    text = re.sub(r"(?i)(?<=\d)(t$|m(?=\d))", " ", text)
    text = re.sub(r"(?i)q(\d)", lambda quarter: f" {3 * int(quarter[1]) - 2}", text)
    return " ".join(
        word if word.isdigit() else word[:3] for word in re.findall(r"\d+|[^\W\d]+", text)
    )


def _readings(names: Sequence[str], is_dotted: bool) -> list[Times]:
    """The different ways to read all of these dates, or as many as can be read."""
    import pandas as pd

    readings = []
    for form in _FORMS:
        if is_dotted and form.startswith("%m %d"):
            continue
        if pd.to_datetime(names[:: 1 + len(names) // 5], format=form, errors="coerce").isna().all():
            continue
        dates = pd.to_datetime(names, format=form, errors="coerce").to_numpy("M8[us]")
        readings.append(_in_their_century(dates) if "%y" in form else dates)
    unread = [np.isnat(dates).sum() for dates in readings]
    best = [dates for dates, count in zip(readings, unread, strict=True) if count == min(unread)]
    return list({dates.tobytes(): dates for dates in best}.values()) or [
        np.full(len(names), "NaT", "M8[us]")
    ]


def _in_their_century(dates: Times) -> Times:
    """Years of two digits run on from row to row, and end in the past."""
    known = dates[is_known := ~np.isnat(dates)]
    months = known.astype("M8[M]")
    unwrapped = np.unwrap(months.astype(np.int64), period=1200).astype("M8[M]")
    if (ahead := (unwrapped.max() - np.datetime64("today", "M")).astype(int) - 12) > 0:
        unwrapped -= np.timedelta64(1200 * (ahead // 1200 + 1), "M")
    dates = dates.copy()
    dates[is_known] = unwrapped + (known - months)
    return dates


def _disorder(dates: Times) -> tuple[int, float]:
    """How often they turn back, and then how uneven their steps are."""
    steps = np.diff(dates[~np.isnat(dates)]).astype(np.float64)
    sizes = np.abs(steps[steps != 0])
    return min(np.sum(steps > 0), np.sum(steps < 0)), sizes.max() / sizes.min() if sizes.size else 0
