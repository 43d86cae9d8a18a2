"""Put rows in the order of their times, and tell when the times mean several series."""

import numpy as np
from numpy.typing import NDArray

from alphaloc.arrays import Floats, Integers
from alphaloc.readers.messages import counted, quoted
from alphaloc.readers.series.axis import Axis, calendar_field, has_clock_name, is_whole, ticks
from alphaloc.readers.series.choice import is_identifier
from alphaloc.readers.table import Column

Rows = Integers | slice
_FEWEST_ROWS = 8  # of a series in a table of several
_HOUR = 3.6e9  # in the ticks of dates


def groups_of(columns: list[Column], rows: Rows) -> tuple[Integers, int]:
    """For each row the number of its labels, in the order of their first rows; and their count."""
    import pandas as pd

    codes = np.zeros(1, np.int64)
    for column in columns:
        labels = (
            column.values[rows]
            if column.cells is None
            else np.char.strip(column.cells[rows].astype("S"))
        )
        distinct, own = np.unique(labels, return_inverse=True)
        codes = pd.factorize(codes * len(distinct) + own)[0]
    return codes, int(codes.max()) + 1


def in_order(
    axis: Axis, rows: Rows, labels: list[Column], notes: list[str], warnings: list[str]
) -> tuple[Rows, bool]:
    """The order of these rows, and whether their times can be trusted in it.

    Times that repeat or restart are an error if one of `labels` splits the rows.
    """
    times = ticks(axis.times[rows])
    steps = np.diff(times)
    rises, falls = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
    is_reversed = falls > 10 * rises and not axis.is_counter
    if rises == steps.size:
        return slice(None), True
    if falls == steps.size and axis.is_counter:
        return slice(None), False
    if is_reversed:
        (warnings if axis.is_open else notes).append(
            "The newest row is first, so they are reversed."
        )
        times, steps, falls = times[::-1], -steps[::-1], rises
    kept = slice(None, None, -1 if is_reversed else 1)
    if (steps > 0).all():
        return kept, True

    order = np.argsort(times, kind="stable")
    gaps = np.diff(times[order])
    repeats = np.count_nonzero(gaps == 0)
    # Sorting would shuffle stretches into each other, and give no regular grid.
    mixes = np.mean(np.diff(order) != 1) > 0.25 and 0 < falls < times.size / _FEWEST_ROWS
    restarts = mixes and np.mean(np.abs(gaps - np.median(gaps)) <= 0.1 * np.median(gaps)) < 0.6
    if repeats > times.size / 20 or restarts:
        what = "row numbers" if axis.is_counter else "times"
        finding = f"The {what} {'start again' if 0 < falls < rises / 2 else 'repeat'}"
        for column in sorted(
            labels, key=lambda each: (not is_identifier(each), each.cells is None)
        ):
            if count := _splits(column, rows, ticks(axis.times[rows]), repeats > times.size / 20):
                raise ValueError(
                    f"{finding}, so it holds several series: {count}, by column {column.title}. "
                    f"Pass {by_option(column)} to analyse each, or --by none to join them."
                )
        if falls or not axis.is_counter:
            warnings.append(
                f"{finding}, so it may hold several series. All rows are read as one, in the "
                "file's order. If they are several, label them in a column and pass --by."
            )
        return kept, False
    if repeats:
        first = axis.times[rows][kept][order[np.argmax(gaps == 0)]]
        warnings.append(
            f"{counted(repeats, 'time')} repeated, first {spelled(first)}. All rows are kept."
        )
    is_summer_time = repeats and axis.times.dtype.kind == "M" and steps.min() >= -_HOUR
    if not falls or is_summer_time or axis.is_counter:
        return kept, not falls
    if axis.is_open:
        warnings.append(
            "The dates are out of order, but may have the day or the month first, so the rows are "
            "not sorted. Write the dates as 2001-03-28 to have them sorted."
        )
        return kept, False
    warnings.append(
        f"The rows are out of order in {counted(falls, 'place')}, and are sorted by time."
    )
    return np.arange(times.size)[kept][order], True


def identifier_warnings(labels: list[Column], rows: Rows) -> list[str]:
    """Series may share a table without their times giving it away."""
    warnings = []
    for column in filter(is_identifier, labels):
        cells = (column.values if column.cells is None else column.cells)[rows]
        count = groups_of([column], rows)[1] if (cells != cells[0]).any() else 1
        if 1 < count <= cells.size / _FEWEST_ROWS:
            warnings.append(
                f"Column {column.title} has {count} labels, whose rows are read as one series. "
                f"Pass {by_option(column)} to analyse each, or --by none if they are one."
            )
    return warnings


def by_option(column: Column) -> str:
    return f"--by {column.label if column.label.replace('_', '').isalnum() else quoted(column.label, 200)}"


def spelled(time: np.generic) -> str:
    if isinstance(time, np.datetime64):
        return str(np.datetime_as_string(time, "auto"))
    return f"{time:.10g}"


def _splits(column: Column, rows: Rows, times: Floats, has_repeats: bool) -> int:
    """Into how many series its labels split the rows, if they leave each with times of its own."""
    if calendar_field(column) or (column.cells is None and not is_whole(column.values)):
        return 0
    if has_clock_name(column) and column.words[0] not in ("id", "trial"):
        return 0
    codes, count = groups_of([column], rows)
    order: NDArray[np.intp] = (
        np.lexsort((times, codes)) if has_repeats else np.argsort(codes, kind="stable")
    )
    steps = np.diff(times[order])[np.diff(codes[order]) == 0]
    is_steady = (
        max(np.sum(steps > 0), np.sum(steps < 0))
        >= (0.99 if is_identifier(column) else 1) * steps.size
    )
    return count if is_steady and 1 < count <= times.size / _FEWEST_ROWS else 0
