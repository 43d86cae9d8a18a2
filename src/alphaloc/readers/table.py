"""What every format is read into: columns, before one is chosen."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alphaloc.arrays import Floats
from alphaloc.readers.messages import listed, quoted

Times = NDArray[Any]  # datetime64[us] for dates, float64 seconds for a clock or elapsed time


@dataclass(eq=False)
class Column:
    position: int  # from 1
    name: str | None  # None without a header, empty where the header has a gap
    values: Floats = field(default_factory=lambda: np.empty(0))  # empty for text, or if not read
    cells: NDArray[Any] | None = None  # in place of values: text as UTF-8, or datetime64
    other_names: list[str] = field(default_factory=list)  # its cells in the other header rows
    group: str = ""  # the struct, HDF5 group or matrix that it is in
    # What a binary format says of it.
    times: Times | None = None
    rate: float | None = None
    is_spare: bool = False  # taken only if it is named
    is_in_order: bool = False  # the format vouches for the order of its times, and for its gaps
    fault: str | None = None  # why it cannot be analysed; an error only if it is chosen
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def label(self) -> str:
        return self.name or str(self.position)

    @property
    def title(self) -> str:
        """For messages."""
        return f"{self.position} {quoted(self.name)}" if self.name else str(self.position)

    @property
    def size(self) -> int:
        return len(self.values if self.cells is None else self.cells)

    @property
    def words(self) -> list[str]:
        """Those of its name in lower case, without its unit and group. A number is no name."""
        name = (self.name or "").removeprefix(self.group)
        name = re.sub(r"[(\[].*", "", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", name))
        return re.findall(r"[^\W\d_]+", name.casefold())

    @property
    def has_numbers(self) -> bool:
        return not (np.isnan(self.values[:100]).all() and np.isnan(self.values).all())


@dataclass
class Table:
    columns: list[Column]
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    noun: str = "column"  # what the user sees: column, row, channel or variable
    default: str | None = None  # the column that the format makes the usual one
    # Only on a page.
    remarks: list[str] = field(default_factory=list)  # the text above and below it
    january: int | None = None  # the index of that column, in a year-by-month table
    may_continue: bool = False  # nothing but a repeated header parts it from the table above
    empty_rows: int = 0


def titles(columns: list[Column]) -> str:
    return listed([column.title for column in columns])
