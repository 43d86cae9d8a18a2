"""Find the columns that tell the time of each row."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from alphaloc.arrays import Floats
from alphaloc.readers.series import dates
from alphaloc.readers.series.dates import DAY, SECONDS, as_duration
from alphaloc.readers.spelling import is_time
from alphaloc.readers.table import Column, Times

_TIME_WORD = re.compile(
    r"(time|date|year|elapsed|zeit|datum|jahr|temps|fecha|tiempo|yyyymm)\w*|\w*time|epoch|unix"
)
_TIME_NAME = re.compile(r"t|ts|yr|sec(ond)?s?|ms|millis|minutes|hours|days")
_COUNTER_NAME = re.compile(r"(index|sample|unnamed)\w*|idx|n[or]?|beat|frame|row")
_FIELDS = {
    "year": "year|yr|yyyy|yy|jahr|année|annee|año|ano",
    "month": "month|mon?|mm|mth|monat|mois|mes",
    "day": "day|dd|dy|da|tag|jour|d[ií]a",
    "doy": "doy",
    "hour": "hour|hh|hr|stunde",
    "minute": "minute|mn",
    "second": "second",
    "other": "week|weekday|quarter|seas(on)?|period|tz",
}
_MONTHS = [
    b"jan",
    b"feb",
    b"mar",
    b"apr",
    b"may",
    b"jun",
    b"jul",
    b"aug",
    b"sep",
    b"oct",
    b"nov",
    b"dec",
]


@dataclass(eq=False)
class Axis:
    times: Times
    columns: list[Column] = field(default_factory=list)  # those that it is made of
    is_counter: bool = False  # it numbers the rows, and is no time
    is_unitless: bool = False  # seconds are a guess
    is_open: bool = False  # day and month may be the other way round


def find_axis(columns: list[Column]) -> Axis | None:
    """Among columns of one length. Of several, the one whose times run on most steadily."""
    best, best_share = None, 0.0
    for axis in _candidates(columns):
        if axis.is_counter and best:
            break
        steps = np.diff(ticks(axis.times))
        share = max(np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)) / max(steps.size, 1)
        if share > best_share:
            best, best_share = axis, share
        if share > 0.9:
            break
    return best


def ticks(times: Times) -> Floats:
    """As plain numbers for comparing, with NaN for unknown ones: dates in microseconds."""
    if times.dtype.kind != "M":
        return times
    numbers = times.view(np.int64).astype(np.float64)
    numbers[np.isnat(times)] = np.nan
    return numbers


def has_clock_name(column: Column) -> bool:
    first = "".join(column.words[:1])
    return _is_timed(column) or _is_counted(column) or first in ("id", "trial", "step")


def calendar_field(column: Column) -> str | None:
    words = [word for word in column.words if word not in ("of", "number", "no", "cd", "utc")]
    if words == ["day", "year"]:
        return "doy"
    # HR is a heart rate far more often than an hour, and mm a unit.
    is_sure = len(words) == 1 and column.name != "HR"
    return next(
        (f for f, names in _FIELDS.items() if is_sure and re.fullmatch(names, words[0])), None
    )


def known(values: Floats) -> Floats:
    gaps = np.isnan(values)
    return values[~gaps] if gaps.any() else values


def is_whole(values: Floats) -> bool:
    return not any((np.floor(part) < part).any() for part in (values[:100], values))


def trend(values: Floats) -> int:
    """1 if they rise, but for a clock that is set back now and then; -1 if they fall; else 0."""
    values = known(values)
    rises, falls = (
        np.count_nonzero(test(values[1:], values[:-1])) for test in (np.greater, np.less)
    )
    return int(rises > 10 * falls) - int(falls > 10 * rises)


def _is_timed(column: Column) -> bool:
    words = column.words
    return any(map(_TIME_WORD.fullmatch, words)) or bool(words and _TIME_NAME.fullmatch(words[0]))


def _is_counted(column: Column) -> bool:
    return bool(column.words and _COUNTER_NAME.fullmatch(column.words[0]))


def _candidates(columns: list[Column]) -> Iterator[Axis]:
    numeric = [column for column in columns if column.has_numbers]
    written = [axis for column in columns if (axis := _written(column))]
    clocks = [axis for axis in written if axis.times.dtype.kind == "f"]
    for axis in [*(each for each in written if each not in clocks), *_calendar(columns, numeric)]:
        yield _with_time_of_day(axis, clocks, numeric)
    for axis in (each for each in clocks if trend(each.times)):
        # A clock starts again at midnight, and one of minutes at the hour.
        lap = DAY if np.nanmax(axis.times) > 3600 else 3600
        is_new_lap = np.diff(axis.times, prepend=axis.times[0]) * trend(axis.times) < -0.8 * lap
        yield Axis(axis.times + np.cumsum(is_new_lap) * lap * trend(axis.times), axis.columns)
    found = (_counted_time(column, column is numeric[0]) for column in numeric if len(columns) > 1)
    yield from sorted(filter(None, found), key=lambda axis: axis.is_counter)


def _written(column: Column) -> Axis | None:
    if column.cells is None or column.cells.dtype.kind == "M":
        return None if column.cells is None else Axis(column.cells.astype("M8[us]"), [column])
    some = column.cells[:: 1 + column.size // 20].tolist()
    if sum(is_time(cell.decode("latin-1")) for cell in some) <= len(some) / 2:
        return None
    times, is_open = dates.from_text(column.cells)
    return Axis(times, [column], is_open=is_open)


def _calendar(columns: list[Column], numeric: list[Column]) -> Iterator[Axis]:
    """Dates in digits, or in a column each for year, month and day."""
    for column in numeric:
        may_be_date = _is_timed(column) or (column.position <= 3 and not column.words)
        if may_be_date and dates.from_digits(column.values[:50]) is not None:
            times = dates.from_digits(column.values)
            yield from [] if times is None else [Axis(times, [column])]
    fields = _fields(columns, numeric)
    year, month, day, doy = (fields.get(name) for name in ("year", "month", "day", "doy"))
    if (
        not year
        or not year.has_numbers
        or not is_whole(year.values)
        or np.nanmax(year.values) > 9999
    ):
        return
    months = month and _month_numbers(month)
    days = (day or doy) if months is not None else (doy or day)
    days = days if days and days.has_numbers else None
    times = dates.from_fields(
        year.values, 1 if months is None else months, days.values if days else 1
    )
    yield Axis(
        times, [each for each in fields.values() if each in (year, month, days) or not each.words]
    )


def _fields(columns: list[Column], numeric: list[Column]) -> dict[str | None, Column]:
    if any(column.words for column in columns):
        return {calendar_field(column): column for column in reversed(columns)}
    # Without names: a year, and after it as many fields as the rows need to differ.
    ranges = {"year": (1500, 2300), "month": (1, 12), "day": (1, 31), "hour": (0, 24)}
    fields: dict[str | None, Column] = {}
    for column in numeric[:-1][:5]:
        name, (low, high) = list(ranges.items())[len(fields)]
        values = column.values
        if is_whole(values) and low <= np.nanmin(values) and np.nanmax(values) <= high:
            fields[name] = column
            if np.mean(np.diff(values) == 0) < 0.3 or name == "hour":
                break
        elif fields:
            break
    years = fields["year"].values if fields else np.zeros(1)
    is_yearly = (
        fields and fields["year"] is numeric[0] and trend(years) and np.ptp(years) < 2 * years.size
    )
    return fields if is_yearly or (len(fields) > 1 and np.mean(np.diff(years) == 0) > 0.5) else {}


def _month_numbers(column: Column) -> Floats | None:
    if column.cells is None:
        return column.values if column.has_numbers and np.nanmax(column.values) <= 12 else None
    names = [bytes(cell[:3]).lower() for cell in column.cells.astype("S3")]
    return (
        np.array([_MONTHS.index(name) + 1.0 for name in names])
        if set(names) <= set(_MONTHS)
        else None
    )


def _with_time_of_day(axis: Axis, clocks: list[Axis], numeric: list[Column]) -> Axis:
    """Where days recur, add their clock, or their columns of hours, minutes and seconds."""
    start = axis.times[:1000]
    if (start != start.astype("M8[D]")).mean() > 0.5 or (start[1:] != start[:-1]).all():
        return axis
    parts = {clock.columns[0]: clock.times for clock in clocks[:1]}
    for column in [] if clocks else numeric:
        name = "hour" if column in axis.columns[3:] and not column.words else calendar_field(column)
        if name == "month" and any(calendar_field(each) == "hour" for each in parts):
            name = "minute"  # as in YY MM DD hh mm
        top = np.nanmax(column.values)
        if name in ("hour", "minute", "second") and top <= (24 if name == "hour" else 60):
            parts[column] = column.values * SECONDS[name]
        elif column.words == ["time"] and top <= 240000 and is_whole(column.values):
            parts[column] = dates.clock_digits(column.values * (100 if top <= 2400 else 1))
    axis.times = axis.times + as_duration(sum(parts.values(), np.zeros(1)))
    axis.columns += parts
    return axis


def _counted_time(column: Column, is_first: bool) -> Axis | None:
    """Elapsed time, Unix time, decimal years or a row number."""
    words, is_timed = column.words, _is_timed(column) or calendar_field(column) in SECONDS
    if not (is_timed or _is_counted(column) or (is_first and not words)):
        return None
    values = known(column.values)
    steps = np.diff(values[:100_000])
    if not words:  # a signal may mostly rise too, but not so evenly
        is_even = (
            steps.size and np.mean(np.abs(steps - np.median(steps)) < np.median(steps) / 2) > 0.9
        )
        if not (is_even or (steps.size and steps.min() * steps.max() > 0)):
            return None
    elif not trend(values):
        gaps = np.diff(np.unique(values))
        if not (is_timed and gaps.size > 30 and np.allclose(gaps, gaps[0], 0.01, 0)):
            return None
    low, high = values.min(), values.max()
    said = re.findall(r"[^\W\d_]+", " ".join([column.name or "", *column.other_names]).casefold())
    unit = next((SECONDS[word] for word in reversed(said) if word in SECONDS and words), None)
    for scale in (1, 1e3, 1e6, 1e9):
        if 6e8 * scale < low and high < 4e9 * scale and unit in (None, 1 / scale):
            return Axis(np.datetime64(0, "us") + as_duration(column.values / scale), [column])
    if (
        unit is None
        and any(word.startswith(("date", "datum")) for word in words)
        and 1e4 < low < 8e4
    ):
        return Axis(np.datetime64("1899-12-30", "us") + as_duration(column.values * DAY), [column])
    is_yearly = (
        1500 < low and high < 2300 and not is_whole(values) and np.median(np.abs(steps)) > 2e-3
    )
    if unit is None and high < 9999 and (is_yearly or {"year", "yr"} & set(words)):
        return Axis(dates.from_decimal_years(column.values), [column])
    is_counter = not is_timed and unit is None and is_whole(values)
    times = column.values * unit if unit and unit != 1 else column.values
    return Axis(times, [column], is_counter, is_unitless=unit is None)
