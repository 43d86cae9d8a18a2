"""Turn the named arrays of a binary file into columns."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alphaloc.arrays import as_floats
from alphaloc.readers.limits import check_numbers
from alphaloc.readers.messages import listed, quoted
from alphaloc.readers.options import Options
from alphaloc.readers.series.choice import named_columns, needed_columns
from alphaloc.readers.table import Column, Table

RATE_NAME = re.compile(r"(.*/)?(fs|s_?rate|sfreq|(sampl(e|ing)_?)(rate|freq(uency)?)|rate)", re.I)
_MOST_SERIES = 20_000  # in one array


@dataclass(frozen=True)
class Variable:
    """An array that is loaded only if it is needed."""

    name: str
    shape: tuple[int, ...]
    dtype: np.dtype[Any]
    load: Callable[[], NDArray[Any]]
    time_axis: int | None = None  # unless the format tells, it is the longer one
    facts: dict[str, Any] = field(default_factory=dict)  # fields of its columns

    @property
    def length(self) -> int:
        return max(self.shape, default=1) if self.time_axis is None else self.shape[self.time_axis]

    @property
    def count(self) -> int:
        """Of its series."""
        return math.prod(self.shape) // max(self.length, 1)

    @property
    def holds_series(self) -> bool:
        is_flat = self.time_axis is not None or sum(each > 1 for each in self.shape) <= 2
        return self.dtype.kind in "fiub" and self.length > 1 and self.count > 0 and is_flat

    @property
    def holds_labels(self) -> bool:
        return self.dtype.kind in "MSU" and self.length > 1 and self.count == 1

    def fields(self) -> list["Variable"]:
        """The fields of a record array, or else the variable itself."""
        if self.dtype.names is None:
            return [self]
        return [part for name in self.dtype.names for part in self._field(name).fields()]

    def _field(self, name: str) -> "Variable":
        dtype = self.dtype[name]
        path = f"{self.name}/{name}".lstrip("/")
        return Variable(path, self.shape + dtype.shape, dtype.base, lambda: self.load()[name])


def tabulate(found: list[Variable], options: Options, noun: str | None = None) -> Table:
    """A column for each vector, and for each series of a matrix.

    `noun` is the format's word for them, if it has an order of its own.
    """
    found = [part for variable in found for part in variable.fields()]
    variables = [variable for variable in found if variable.holds_series]
    if not variables:
        raise ValueError(_no_series_message(found))
    table = Table([], noun=noun or ("variable" if len(variables) > 1 else "column"))
    variables = found if noun else variables + [each for each in found if each.holds_labels]
    rates = {
        each.name.rpartition("/")[0]: float(each.load().item())
        for each in found
        if RATE_NAME.fullmatch(each.name)
        and math.prod(each.shape) == 1
        and each.dtype.kind in "fiu"
    }
    owned = []
    for variable in variables:
        owned.append(_columns(variable, len(table.columns) + 1, rates))
        table.columns += owned[-1]

    named = set(named_columns(table, options.column))
    wanted = [each for each, own in zip(variables, owned, strict=True) if named.intersection(own)]
    check_numbers(sum(math.prod(variable.shape) for variable in wanted))
    needed, lengths = set(needed_columns(table, options)), {each.length for each in wanted}
    for variable, columns in zip(variables, owned, strict=True):
        is_needed = needed.intersection(columns) or variable.holds_labels
        if is_needed and variable.length in lengths:
            for column, raw in zip(columns, _one_series_a_row(variable), strict=True):
                if column in needed or column is columns[0]:
                    _fill(column, raw, options)
    return table


def _columns(variable: Variable, first: int, rates: dict[str, float]) -> list[Column]:
    group = variable.name.rpartition("/")[0]
    rate = rates.get(group, rates.get("", 0))
    facts = {"rate": rate if 0 < rate < math.inf else None} | variable.facts
    if variable.count == 1:
        return [Column(first, variable.name or None, **{"group": group} | facts)]
    check_numbers(variable.count * variable.length * (variable.count > _MOST_SERIES))
    along = "row" if _time_axis(variable) else "column"
    note = f"Each {along} of the {_size(variable)} array is a series."
    if variable.time_axis is not None:
        note = f"The {_size(variable)} array holds {variable.count} series along its time axis."
    names = (variable.name and f"{variable.name}:{index + 1}" for index in range(variable.count))
    return [
        Column(position, name or None, group=variable.name, notes=[note], **facts)
        for position, name in enumerate(names, first)
    ]


def _time_axis(variable: Variable) -> int:
    told = variable.time_axis
    return variable.shape.index(variable.length) if told is None else told


def _one_series_a_row(variable: Variable) -> NDArray[Any]:
    array = variable.load().reshape(variable.shape)
    return np.moveaxis(array, _time_axis(variable), -1).reshape(-1, variable.length)


def _fill(column: Column, raw: NDArray[Any], options: Options) -> None:
    if raw.dtype.kind not in "fiub":
        column.cells = np.char.encode(raw) if raw.dtype.kind == "U" else np.asarray(raw)
        return
    for code in options.missing.numbers:
        # Compared in the array's own type, because float32 holds -999.9 only roughly.
        with np.errstate(over="ignore"):
            raw = np.ma.masked_where(raw == code, raw)
    # as_floats moves vast whole numbers to zero, which would lose the date of a time stamp.
    is_stamp = raw.dtype.kind in "iu" and any("time" in word for word in column.words)
    column.values = as_floats(raw.astype(np.float64) if is_stamp else raw)
    if (infinite := np.flatnonzero(np.isinf(column.values))).size:
        value = column.values[infinite[0]]
        column.fault = (
            f"Sample {infinite[0] + 1} of column {column.title} is {value}. "
            f"Correct it, or pass --missing={value} if it marks a missing sample."
        )


def _size(variable: Variable) -> str:
    return " x ".join(map(str, variable.shape)) or "1"


def _no_series_message(found: list[Variable]) -> str:
    held = [
        f"{quoted(each.name) if each.name else 'an array'} ({_size(each)}, {each.dtype})"
        for each in found
    ]
    pickled = any(each.dtype.hasobject for each in found)
    warning = " Python objects are never unpickled, because that can run code." * pickled
    return (
        f"It holds no vector or matrix of real numbers{', only ' * bool(held)}{listed(held)}."
        f"{warning} Save the series as a plain 1-D or 2-D array of floats."
    )
