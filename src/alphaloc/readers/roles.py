"""Tell columns of values from those of time, date or index."""

import re

import numpy as np

from alphaloc.arrays import Floats
from alphaloc.readers.table import Column

_CLOCK_NAME = re.compile(
    r"(time|date|year|index|sample|epoch|elapsed|zeit|datum|jahr|temps|fecha|tiempo|unnamed)\w*"
    r"|\w*time|t|ts|yr|idx?|n[or]?|beat|trial|frame|row|step|sec(ond)?s?"
)
_CALENDAR_NAME = re.compile(r"month|mon?|day|doy|week|quarter|hour|minute|second|monat|tag")


def value_columns(columns: list[Column]) -> list[Column]:
    """The columns that someone would want analysed."""
    numeric = [column for column in columns if has_numbers(column)]
    rest = [column for column in numeric if not _is_axis(column, column is numeric[0])]
    # A constant beside other values is a subject number or a sampling rate.
    varying = [column for column in rest if not _is_constant(column.values)]
    if rest:
        return varying or rest
    # A series that only rises looks like an axis. Its place gives it away.
    present = [column for column in columns if column.name or column.fault or has_numbers(column)]
    if numeric and numeric[-1] is present[-1]:
        return numeric[-1:] if len(present) == 1 or not _has_clock_name(numeric[-1]) else []
    return []


def has_numbers(column: Column) -> bool:
    return column.values.size > 0 and not np.isnan(np.fmax.reduce(column.values))


def only_rises(column: Column) -> bool:
    values = column.values
    return values.size > 10 and bool(np.all(values[1:] > values[:-1]))


def _is_axis(column: Column, is_first: bool) -> bool:
    values = column.values
    if _CALENDAR_NAME.fullmatch(_bare_name(column)) or (is_first and column.name == ""):
        known = _known(values)
        if np.all(known == np.rint(known)) and (column.name or np.unique(known).size == known.size):
            return True
    if _has_clock_name(column):  # a clock may be set back now and then
        known = _known(values)
        rises, falls = np.sum(known[1:] > known[:-1]), np.sum(known[1:] < known[:-1])
        if max(rises, falls) > 10 * min(rises, falls):
            return True
    if not _is_monotonic(_known(values[:1000])):  # spares most columns the passes below
        return False
    known = _known(values)
    if not _is_monotonic(known) or known[0] == known[-1]:
        return False
    steps = np.diff(known)
    return (is_first and bool(np.all(steps))) or bool(np.allclose(steps, steps[0], 0.01, 0))


def _has_clock_name(column: Column) -> bool:
    return _CLOCK_NAME.fullmatch(_bare_name(column)) is not None


def _bare_name(column: Column) -> str:
    """The first word of the name, without the group or struct that it is in."""
    leaf = re.sub(r"[(\[].*", "", column.name or "").rsplit("/", 1)[-1]
    words = re.findall(r"[^\W\d_]+", leaf.casefold())
    return words[0] if words else ""


def _known(values: Floats) -> Floats:
    gaps = np.isnan(values)
    return values[~gaps] if gaps.any() else values


def _is_monotonic(values: Floats) -> bool:
    return bool(np.all(values[1:] >= values[:-1]) or np.all(values[1:] <= values[:-1]))


def _is_constant(values: Floats) -> bool:
    return bool(np.fmin.reduce(values) == np.fmax.reduce(values))
