"""Tables that hold their series in another shape than one a column."""

import re
from dataclasses import replace

import numpy as np

from alphaloc.readers.series.axis import find_axis, is_whole, ticks, trend
from alphaloc.readers.series.dates import SECONDS, as_duration, from_fields
from alphaloc.readers.table import Column, Table

_NUMBER = r"[\s:=,;\"]*(\d+(?:[.,]\d+)?(?:e[+-]?\d+)?)"
_RATE = re.compile(
    rf"(?:sampl(?:e|ing)[ _]?(?:rate|freq\w*)|^\W*(?:rate|fs|srate))\W*?(\(k?hz\))?{_NUMBER} ?(k?hz)?",
    re.IGNORECASE,
)
_INTERVAL = re.compile(rf"^\W*(?:sampl\w+ )?interval{_NUMBER} ?(\w+)|{_NUMBER} (\w+)/sample", re.I)


def stated_rate(remarks: list[str]) -> float | None:
    """In Hz, from lines such as "Sampling rate: 250 Hz" or "Interval= 4 ms"."""
    for line in remarks:
        if found := _RATE.search(line):
            is_kilo = "k" in f"{found[1]}{found[3]}".lower()
            return float(found[2].replace(",", ".")) * (1000 if is_kilo else 1) or None
        if found := _INTERVAL.search(line):
            number, unit = filter(None, found.groups())
            if seconds := float(number.replace(",", ".")) * SECONDS.get(unit.lower(), 0):
                return 1 / seconds
    return None


def joined(tables: list[Table]) -> list[Table]:
    """With each table whose times run on below a repeated header added to the one above."""
    runs = [[tables[0]]]
    for table in tables[1:]:
        if table.may_continue and _runs_on(runs[-1][-1], table):
            runs[-1].append(table)
        else:
            runs.append([table])
    return [run[0] if len(run) == 1 else _stacked(run) for run in runs]


def by_month(table: Table) -> Table:
    """A year-by-month table as one monthly series. Summary columns are left out."""
    january = table.january or 0
    before, months = table.columns[:january], table.columns[january : january + 12]
    year = next(
        (c for c in before[::-1] if c.has_numbers and 999 < np.nanmedian(c.values) < 2400), None
    )
    if fault := next((each.fault for each in months if each.fault), None):
        raise ValueError(fault)
    if year is None:
        return table
    times = from_fields(np.repeat(year.values, 12), np.tile(np.arange(1, 13), year.size))
    values = np.column_stack([month.values for month in months]).ravel()
    notes = [*table.notes, "Read as one monthly series, year by year. --column picks one month."]
    if trend(year.values) < 0:
        times, values = (each.reshape(-1, 12)[:, ::-1].ravel() for each in (times, values))
    labels = [
        replace(
            c, values=c.values.repeat(12), cells=None if c.cells is None else c.cells.repeat(12)
        )
        for c in before
    ]
    warnings = [warning for month in months for warning in month.warnings][:1]
    monthly = Column(january + 1, "Jan-Dec", values, times=times, warnings=warnings)
    return replace(table, columns=[*labels, monthly], notes=notes, default="Jan-Dec")


def below_start_and_rate(table: Table) -> Table:
    """Empatica's files have no header: the first row is the Unix time, and the second the rate."""
    columns = [column for column in table.columns if column.values.size]
    if not columns or any(column.name or column.size < 10 for column in columns):
        return table
    start, rate = columns[0].values[:2]
    if not (1e9 < start < 4e9 and rate > 0 and is_whole(columns[0].values[:2])):
        return table
    if any(c.values[0] != start or np.nanmax(np.abs(c.values[1:])) > 1e6 for c in columns):
        return table
    times = np.datetime64(int(start), "s") + as_duration(np.arange(columns[0].size - 2) / rate)
    for column in columns:
        column.values, column.times, column.rate = column.values[2:], times, float(rate)
        column.is_in_order = True
    table.notes.append(f"The first two rows are taken as the start time and the rate, {rate:g} Hz.")
    return table


def _runs_on(above: Table, below: Table) -> bool:
    first, second = (find_axis([c for c in each.columns if c.size]) for each in (above, below))
    if first is None or second is None:
        return bool(below.january) and below.columns[0].size == 1  # one year alone has no order
    if first.times.dtype != second.times.dtype:
        return False
    before, after = ticks(first.times), ticks(second.times)
    return (after[0] - before[-1]) * (before[-1] - before[0]) > 0


def _stacked(tables: list[Table]) -> Table:
    columns = []
    for parts in zip(*(table.columns for table in tables), strict=True):
        # A column that is text in one part and numbers in another is neither.
        values = np.concatenate([part.values for part in parts])
        values = values if all(part.values.size for part in parts) else values[:0]
        texts = [part.cells for part in parts if part.cells is not None]
        cells = np.concatenate(texts) if len(texts) == len(parts) else None
        fault = next((part.fault for part in parts if part.fault), None)
        columns.append(replace(parts[0], values=values, cells=cells, fault=fault))
    return replace(
        tables[0],
        columns=columns,
        notes=list(dict.fromkeys(tables[0].notes + tables[-1].notes)),
        warnings=[warning for table in tables for warning in table.warnings],
        remarks=[remark for table in tables for remark in table.remarks],
        empty_rows=sum(table.empty_rows for table in tables),
    )
