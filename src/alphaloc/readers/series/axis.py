"""Find the columns that tell the time of each row."""

import re
from collections.abc import Iterator
from datetime import date

import numpy as np

from alphaloc.arrays import Floats
from alphaloc.readers.series import dates
from alphaloc.readers.series.choice import FIELDS, calendar_field, is_whole, role, trend, words_of
from alphaloc.readers.series.dates import DAY, SECONDS
from alphaloc.readers.spelling import MONTH_NAMES, is_time
from alphaloc.readers.table import Axis, Column

_MONTHS = {name: number for number, name in enumerate(MONTH_NAMES, 1)}
_MONTHS |= {f"m{n:02}": n for n in range(1, 14)} | {f"q{n}": 3 * n - 2 for n in range(1, 5)}
_STAMP = re.compile(rb"(19|20)\d\d([01]\d[0-3]\d)?\W|\d\d?\W\d\d?\W\d\d")


def find_axis(columns: list[Column]) -> Axis | None:
    """Among columns of one length. Of several, the first whose times run on steadily."""
    best, best_share = None, 0.0
    for axis in _candidates([column for column in columns if column.content.size > 1]):
        if best_share > 0.9 or (best and axis.kind == "count"):
            break
        later, earlier = axis.seconds[1:], axis.seconds[:-1]
        moves = max(np.count_nonzero(later > earlier), np.count_nonzero(later < earlier))
        if (share := moves / later.size) > best_share:
            best, best_share = axis, share
    return best


def unread_times(columns: list[Column]) -> Column | None:
    """In a table without an axis, a column that seems to tell the time all the same."""
    for column in (each for each in columns if each.content.size > 30):
        name, first = role(column, True), column.values[:1000]
        if column.cells is None:
            may_be = name in ("time", "year", "month", "day") or (name is None and is_whole(first))
            if may_be and trend(first) and trend(column.values):
                return column
        elif (column.cells != column.cells[0]).any() and (
            name in ("time", "year", "month", "week", "quarter")
            or _STAMP.match(column.cells[-1:].astype("S")[0])
        ):
            return column
    return None


def _candidates(columns: list[Column]) -> Iterator[Axis]:
    numeric = [column for column in columns if column.has_numbers]
    written = [axis for column in columns if (axis := _written(column))]
    clocks = [axis for axis in written if axis.kind == "elapsed"]
    for axis in [each for each in written if each.kind != "elapsed"] + _calendar(columns, numeric):
        yield _with_time_of_day(axis, clocks, numeric)
    for axis in (each for each in clocks if trend(each.seconds)):
        # A clock starts again at midnight, and one of minutes at the hour.
        lap = trend(axis.seconds) * (DAY if np.nanmax(axis.seconds) > 3600 else 3600)
        laps = np.cumsum(np.diff(axis.seconds, prepend=axis.seconds[0]) / lap < -0.8)
        yield axis._replace(seconds=axis.seconds + laps * lap)
    found = (_counted(column, column is numeric[0]) for column in numeric if len(columns) > 1)
    yield from sorted(filter(None, found), key=lambda axis: axis.kind == "count")


def _written(column: Column) -> Axis | None:
    if column.cells is not None and column.cells.dtype.kind == "M":
        return Axis(dates.as_seconds(column.cells.astype("M8[us]")), "dates", (column,))
    if column.cells is not None and column.cells.dtype.kind == "m":
        return Axis(column.cells.astype("m8[us]") / np.timedelta64(1, "s"), "elapsed", (column,))
    if column.cells is not None:
        some = column.cells[:: 1 + column.cells.size // 20].tolist()
        is_timed = sum(is_time(cell.decode(errors="replace")) for cell in some) > len(some) / 2
        return dates.from_text(column.cells)._replace(columns=(column,)) if is_timed else None
    is_early = role(column) is None and column.position <= 3
    is_long = column.has_numbers and column.values[0] > 1e5 and trend(column.values)
    may_be_date = is_early or is_long or role(column) in ("time", "year", "month", "day", "period")
    if role(column) == "week" and column.has_numbers and 1e5 < np.nanmin(column.values) < 3e5:
        return Axis(dates.from_weeks(*np.divmod(column.values, 100)), "dates", (column,))
    for scale in (1, 100) if may_be_date and column.has_numbers else ():  # 1871.01 is January
        if dates.from_digits(column.values[:50] * scale) is not None:
            seconds = dates.from_digits(column.values * scale)
            return None if seconds is None else Axis(seconds, "dates", (column,))
    return None


def _calendar(columns: list[Column], numeric: list[Column]) -> list[Axis]:
    """Dates in a column each for year, month and day."""
    fields = {calendar_field(column): (column, column.values) for column in reversed(numeric)}
    for column in (each for each in columns if each.content.dtype.kind == "S"):
        is_coarse = role(column) == "quarter" or words_of(column.name or "") == ["period"]
        if role(column) == "month" or (is_coarse and not {"month", "day", "week"} & set(fields)):
            names = (name.strip()[:3].lower().decode("latin-1") for name in column.content.tolist())
            months = np.array([_MONTHS.get(name, np.nan) for name in names], float)
            if np.isnan(months).mean() < 0.3:  # else they are in another language
                fields["month"] = column, months
    if "day" in fields and np.nanmax(fields["day"][1]) > 31:  # of the year
        fields.pop("month", None)
    # Without names: a year, and after it as many fields as the rows need to differ.
    unnamed = [each for each in numeric[:-1] if role(each) is None and is_whole(each.values)]
    years = [c for c in unnamed[:2] if c.values.min() >= 1500 and c.values.max() <= 2300][:1]
    span = np.ptp(years[0].values) if years else np.inf
    if span == 0 or (years and trend(years[0].values) and span < 2 * years[0].values.size):
        after = unnamed[unnamed.index(years[0]) :]
        has_months = len(after) < 2 or after[1].values.max() <= 13 or not trend(after[1].values)
        order = ("year", "month", "day", "hour") if has_months else ("year", "day", "hour")
        for name, column in zip(order, after, strict=False):
            if column.values.min() >= 0 and column.values.max() <= FIELDS[name]:
                fields[name] = column, column.values
            if name not in fields or np.mean(np.diff(column.values) == 0) < 0.3:
                break
    for name, field, size in (("quarter", "month", 3), ("week", "day", 7)):
        if name in fields and not {"month", "day"} & set(fields):
            fields[field] = fields[name][0], (fields[name][1] - 1) * size + 1
    parts: dict[str, tuple[Column, Floats]]
    parts = {name: fields[name] for name in ("year", "month", "day") if name in fields}
    if "year" not in parts:
        return []
    if np.diff(parts["year"][1]).all():  # a row a year, whatever else is called mm or day
        parts = {"year": parts["year"]}
    elif len(parts) == 1 and any(role(column) in ("quarter", "period") for column in columns):
        return [Axis(np.arange(columns[0].content.size, dtype=float), "count")]  # such as DJF
    given = {name: values for name, (_, values) in parts.items()}
    if words_of(parts["year"][0].name or "") == ["yy"] and np.nanmax(given["year"]) < 100:
        given["year"] = given["year"] + (date.today().year + 1 - given["year"]) // 100 * 100
    seconds = np.where(given.get("month", 1) == 13, dates.ANNUAL, dates.from_fields(**given))
    if "hour" in fields and role(fields["hour"][0]) is None:
        parts["hour"], seconds = fields["hour"], seconds + 3600 * fields["hour"][1]
    return [Axis(seconds, "dates", tuple(column for column, _ in parts.values()))]


def _with_time_of_day(axis: Axis, clocks: list[Axis], numeric: list[Column]) -> Axis:
    """Where days recur, add their clock, or their columns of hours, minutes and seconds."""
    if np.mean(axis.seconds[:1000] % DAY > 0) > 0.5 or np.diff(axis.seconds[:1000]).all():
        return axis
    parts: dict[Column, Floats] = {clock.columns[0]: clock.seconds for clock in clocks[:1]}
    for column in (each for each in numeric if not clocks and each not in axis.columns):
        top, name = np.nanmax(column.values), calendar_field(column) or ""
        is_digits = (
            top <= 240000 and is_whole(column.values) and np.nanmax(column.values % 100) < 60
        )
        is_next = not column.name and column.position == axis.columns[-1].position + 1 and top > 999
        if parts and role(column, True) == "month":  # as in YY MM DD hh mm
            name = "minute"
        if name in ("hour", "minute", "second"):
            parts[column] = column.values * SECONDS[name]
        elif is_digits and (words_of(column.name or "") in (["time"], ["hhmm"]) or is_next):
            parts = {column: dates.clock_digits(column.values * (100 if top <= 2400 else 1))}
            if top > 2400 or "second" not in map(calendar_field, numeric):
                break
    return Axis(sum(parts.values(), axis.seconds), axis.kind, (*axis.columns, *parts))


def _counted(column: Column, is_first: bool) -> Axis | None:
    """Elapsed time, Unix time, a spreadsheet's days, decimal years or a row number."""
    name = None if words_of(column.name or "") == ["period"] else role(column)
    values = column.values
    if name in ("", "label", "month", "week", "quarter", "period") or not (name or is_first):
        return None
    is_timed = name not in (None, "count", "trial")
    # Times out of order still lie on a grid, and recur alike. A signal may rise, but not evenly.
    is_steady = trend(values) != 0
    is_mixed = is_timed and not is_steady
    levels, counts = np.unique(values, return_counts=True) if is_mixed else (values[:10_000], 1)
    steps = np.diff(levels[~np.isnan(levels)])
    usual = abs(middle := np.median(steps) if steps.size else 0)
    is_even = steps.size > 30 and np.mean(np.abs(steps - middle) < usual / 2) > 0.8
    is_grid = is_even and np.max(counts) < 1.5 * np.mean(counts)
    if not (is_grid or (is_steady if name else steps.size and steps.min() * steps.max() > 0)):
        return None
    low, high = np.fmin.reduce(values), np.fmax.reduce(values)
    words = words_of(" ".join([column.name or "", *column.other_names])) if name else []
    unit = next((SECONDS[word] for word in reversed(words) if word in SECONDS), None)
    for scale in (1, 1e3, 1e6, 1e9):
        if 6e8 * scale < low and high < 4e9 * scale and unit in (None, 1 / scale):
            return Axis(values / scale, "dates", (column,))
    if unit is None and {"date", "datum", "datetime"} & set(words) and 1e4 < low < 8e4:
        return Axis(dates.from_fields(1899, 12, 30 + values), "dates", (column,))
    is_calendar_step = usual in (1, 0.25) or 0.079 < usual < 0.091 or 0.0027 < usual < 0.0031
    is_yearly = low > 1500 and high < 2300 and is_calendar_step and name != "count"
    if unit is None and high < 9999 and (is_yearly or {"year", "yr"} & set(words)):
        start, end = (dates.from_fields(np.floor(values) + years) for years in (0, 1))
        by_month = dates.from_fields(values, 1.1)  # which they give by its start or its middle
        by_day = start + (end - start) * (values % 1)
        return Axis(by_month if usual > 0.07 else by_day, "dates", (column,))
    if unit is None:
        return Axis(values, "count" if not is_timed and is_whole(values) else "unitless", (column,))
    return Axis(values * unit if unit != 1 else values, "elapsed", (column,))
