"""Turn the named arrays of a binary file into columns."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alphaloc.arrays import as_floats
from alphaloc.readers.choice import named_columns
from alphaloc.readers.limits import check_numbers
from alphaloc.readers.options import Options
from alphaloc.readers.table import Column, Table
from alphaloc.readers.wording import listed, quoted


@dataclass(frozen=True)
class Variable:
    """An array that is loaded only if it is wanted."""

    name: str
    shape: tuple[int, ...]
    dtype: np.dtype[Any]
    load: Callable[[], NDArray[Any]]

    @property
    def axes(self) -> list[int]:
        return [length for length in self.shape if length != 1]

    @property
    def holds_series(self) -> bool:
        return self.dtype.kind in "fiub" and len(self.axes) in (1, 2) and 0 not in self.shape

    def fields(self) -> list["Variable"]:
        """The fields of a record array, or else the variable itself."""
        if self.dtype.names is None:
            return [self]
        return [part for name in self.dtype.names for part in self._field(name).fields()]

    def _field(self, name: str) -> "Variable":
        dtype = self.dtype[name]
        path = f"{self.name}/{name}".lstrip("/")
        return Variable(path, self.shape + dtype.shape, dtype.base, lambda: self.load()[name])


def tabulate(found: list[Variable], options: Options) -> Table:
    """A column for each vector, and for each series of a matrix. Time is the longer axis."""
    found = [part for variable in found for part in variable.fields()]
    variables = [variable for variable in found if variable.holds_series]
    if not variables:
        raise ValueError(_no_series_message(found))

    table = Table([], noun="variable" if len(variables) > 1 else "column")
    owned = []
    for variable in variables:
        columns = _columns(variable, first=len(table.columns) + 1)
        table.columns += columns
        owned.append((variable, columns))

    wanted = {column.position for column in named_columns(table, options.column)}
    owned = [pair for pair in owned if any(column.position in wanted for column in pair[1])]
    check_numbers(sum(math.prod(variable.shape) for variable, _ in owned))
    for variable, columns in owned:
        rows, notes = _one_series_a_row(variable)
        for column, raw in zip(columns, rows, strict=True):
            if column.position in wanted:
                _fill(column, raw, options)
                column.notes += notes
    return table


def _columns(variable: Variable, first: int) -> list[Column]:
    if len(variable.axes) == 1:
        return [Column(first, variable.name or None)]
    count = min(variable.axes)
    check_numbers(count**2)  # a vast matrix is refused before its columns are even listed
    return [
        Column(first + index, f"{variable.name}:{index + 1}" if variable.name else None)
        for index in range(count)
    ]


def _one_series_a_row(variable: Variable) -> tuple[NDArray[Any], list[str]]:
    array = variable.load().reshape(variable.axes)
    if array.ndim == 1:
        return array[np.newaxis], []
    across = array.shape[0] < array.shape[1]
    note = f"Each {'row' if across else 'column'} of the {_size(variable)} array is a series."
    return array if across else array.T, [note]


def _fill(column: Column, raw: NDArray[Any], options: Options) -> None:
    for code in options.missing.numbers:
        # Compared in the array's own type, because float32 holds -999.9 only roughly.
        with np.errstate(over="ignore"):
            raw = np.ma.masked_where(raw == code, raw)
    column.values = as_floats(raw)
    infinite = np.flatnonzero(np.isinf(column.values))
    if infinite.size:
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
