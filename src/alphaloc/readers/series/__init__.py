"""Make series of a table: choose the columns, put them on their times, and mark what is missing."""

from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from alphaloc.arrays import Floats
from alphaloc.readers.messages import counted
from alphaloc.readers.options import Options
from alphaloc.readers.series.axis import Axis, find_axis
from alphaloc.readers.series.choice import NoSuchColumn, choose_columns, named_columns
from alphaloc.readers.series.grid import find_grid
from alphaloc.readers.series.missing import declared_codes, without_codes
from alphaloc.readers.series.order import Rows, groups_of, identifier_warnings, in_order
from alphaloc.readers.series.shapes import below_start_and_rate, by_month, joined, stated_rate
from alphaloc.readers.table import Column, Table, Times

_INTERVAL_WORDS = {"rr", "rri", "nn", "ibi", "interval", "intervals", "stride"}


@dataclass(frozen=True)
class Series:
    """One column of a file, oldest sample first."""

    source: str
    column: str  # its name, or else its position from 1; then its labels or block, if any
    values: Floats  # NaN for each missing value
    notes: tuple[str, ...] = ()  # what the reader decided, for the user to check
    warnings: tuple[str, ...] = ()  # whatever may change the result
    times: Times | None = None  # one a value, never falling: datetime64[us], or else seconds
    rate: float | None = None  # in Hz, if the samples are evenly spaced


def make_series(source: str, tables: list[Table], options: Options) -> list[Series]:
    codes = declared_codes([remark for table in tables for remark in table.remarks])
    blocks, lacking = [], []
    for table in joined(tables):
        try:
            blocks.append(list(_series_of(source, table, options, codes)))
        except NoSuchColumn as error:
            lacking.append(error)
    if not blocks:
        raise lacking[-1]
    if len(blocks) == 1:
        return blocks[0]
    return [
        replace(series, column=f"{series.column} (block {number})")
        for number, block in enumerate(blocks, 1)
        for series in block
    ]


def _series_of(source: str, table: Table, options: Options, codes: set[float]) -> Iterator[Series]:
    if table.january and (
        options.column is None or options.takes_all or options.column == "Jan-Dec"
    ):
        table, options = by_month(table), copy(options)
        options.column = None
    table = below_start_and_rate(table) if options.header is None else table
    by = [column for name in options.by for column in named_columns(table, name, "--by")]
    axis_in = cache(lambda group, size: find_axis(_beside(table, group, size)))

    def axis_of(column: Column) -> Axis | None:
        if column.times is not None or column.is_in_order:
            return None if column.times is None else Axis(column.times)
        return axis_in(column.group, column.size)

    def gives_time_or_labels(column: Column) -> bool:
        return column in by or ((axis := axis_of(column)) is not None and column in axis.columns)

    chosen, notes = choose_columns(table, options, gives_time_or_labels)
    evenly = cache(lambda size, rate: np.arange(size) / rate)  # channels share their times
    for column in chosen:
        axis = None if gives_time_or_labels(column) else axis_of(column)
        labels = [
            each
            for each in _beside(table, column.group, column.size) * (not options.never_splits)
            if each is not column and not each.is_in_order and not gives_time_or_labels(each)
        ]
        for name, rows in _groups(column, by):
            series = Series(source, name, column.values[rows])
            values, warnings = without_codes(series.values, codes)
            series = _telling(
                replace(series, values=values),
                [*table.notes, *notes, *column.notes],
                [*table.warnings, *column.warnings, *warnings],
            )
            if axis and not column.is_in_order:
                series = _on_axis(series, column, axis, rows, labels)
            elif axis:
                series = replace(series, times=axis.times)
            series = _telling(series, [], identifier_warnings(labels, rows))
            series = _with_rate(
                series, axis, column.rate or stated_rate(table.remarks), options, evenly
            )
            yield _with_remarks(series, table)


def _beside(table: Table, group: str, size: int) -> list[Column]:
    """The columns that may share the rows of one in this group, the nearest first."""
    near = [
        c
        for c in table.columns
        if c.size == size and f"{group}/".startswith(f"{c.group}/".lstrip("/"))
    ]
    return sorted(near, key=lambda column: -len(column.group))


def _groups(column: Column, by: list[Column]) -> Iterator[tuple[str, Rows]]:
    if not by:
        yield column.label, slice(None)
        return
    if any(each.size != column.size or each is column for each in by):
        raise ValueError(
            f"--by must name another column, with a label for each row of {column.title}."
        )
    codes, count = groups_of(by, slice(None))
    if count > column.size / 2:
        raise ValueError(
            f"--by splits {column.size} rows into {count} series. Name a column whose labels recur."
        )
    order = np.argsort(codes, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(codes[order])) + 1):
        said = (
            f"{each.values[rows[0]]:.15g}"
            if each.cells is None
            else each.cells[rows[:1]].astype("S")[0].decode(errors="replace").strip()
            for each in by
        )
        yield (
            f"{column.label} ({', '.join(f'{c.label}={s}' for c, s in zip(by, said, strict=True))})",
            rows,
        )


def _on_axis(
    series: Series, column: Column, axis: Axis, rows: Rows, labels: list[Column]
) -> Series:
    values, notes, warnings = series.values, list[str](), list[str]()
    if (is_untimed := np.isnan(axis.times[rows])).any():
        # A row without time or value is padding, as where a longer column stands beside this one.
        rows = np.arange(column.size)[rows][kept := ~(is_untimed & np.isnan(values))]
        if count := np.count_nonzero(is_untimed[kept]):
            warning = f"{counted(count, 'row')} without a valid time, so the rows keep the file's order, and gaps in time go unseen."
            return _telling(series, [], [warning] * (not axis.is_counter))
        values = values[kept]
    order, is_trusted = in_order(axis, rows, labels, notes, warnings)
    values, times, rate = values[order], axis.times[rows][order], None
    if axis.is_open:
        notes.append(
            f"The dates leave day and month open. Their order suggests {times[0].astype('M8[D]')} to {times[-1].astype('M8[D]')}."
        )
    if is_trusted and (
        not axis.is_counter or np.median(np.diff(times[:1000]) if times.size > 1 else 0) == 1
    ):
        grid = find_grid(
            times, values, bool(_INTERVAL_WORDS & set(column.words)) and not axis.is_counter
        )
        times, rate, warnings = grid.times, grid.rate, warnings + grid.warnings
        if grid.places is not None:
            values, present = np.full(times.size, np.nan), values
            values[grid.places] = present
    series = replace(series, values=np.ascontiguousarray(values))
    if is_trusted and not axis.is_counter:
        series = replace(series, times=np.ascontiguousarray(times), rate=rate)
    return _telling(series, notes, warnings)


def _with_rate(
    series: Series,
    axis: Axis | None,
    stated: float | None,
    options: Options,
    evenly: Callable[[int, float], Floats],
) -> Series:
    """The file's own rate comes first, then --rate, and last the guess that times are seconds."""
    is_guess = series.times is None or (axis is not None and axis.is_unitless and series.rate)
    rate = stated or options.rate
    if is_guess and rate and not (series.rate and np.isclose(rate, series.rate, 0.01)):
        series = replace(series, times=evenly(series.values.size, rate), rate=rate)
    elif (
        stated
        and (series.rate is None or np.isclose(stated, series.rate, 0.01))
        and axis
        and not axis.columns
    ):
        series = replace(series, rate=stated)
    if options.rate and not (series.rate and np.isclose(options.rate, series.rate, 0.01)):
        own = f"a rate of {series.rate:g} Hz" if series.rate else "times of its own"
        return _telling(series, [f"--rate is not used, because the file gives {own}."], [])
    return series


def _with_remarks(series: Series, table: Table) -> Series:
    values, notes, warnings = series.values, list[str](), list[str]()
    if table.empty_rows:
        # They hide no gap if the rows have times, or if each line is followed by one.
        is_harmless = series.times is not None or table.empty_rows >= values.size - 1
        (notes if is_harmless else warnings).append(
            f"Skipped {counted(table.empty_rows, 'empty row')}. "
            "--missing '' counts them as missing samples."
        )
    if values.size > 10 and all((part[1:] > part[:-1]).all() for part in (values[:100], values)):
        warnings.append(
            "The values only rise, like a clock. If they are the times of events, "
            "analyse the intervals between them instead."
        )
    return _telling(series, notes, warnings)


def _telling(series: Series, notes: list[str], warnings: list[str]) -> Series:
    return replace(series, notes=(*series.notes, *notes), warnings=(*series.warnings, *warnings))
