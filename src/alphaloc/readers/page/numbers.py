"""Turn the cells of one column into numbers, a batch at a time."""

import math
from array import array
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from alphaloc.arrays import Floats
from alphaloc.readers.messages import quoted
from alphaloc.readers.options import Options
from alphaloc.readers.spelling import is_number, parse_number, possible_marks
from alphaloc.readers.table import Column


def proven_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that most cells call for. 1.5 and 0,812 call for one; 15 and 1,234 do not."""
    votes = Counter(marks[0] for marks in map(possible_marks, cells) if len(marks) == 1)
    return votes.most_common(1)[0][0] if votes else None


class Numbers:
    """Fills in a column. The first cell that is no number becomes its fault."""

    def __init__(self, column: Column, options: Options, hint: str | None, place: str) -> None:
        self.column = column
        self.options = options
        self.hint = hint  # the decimal mark that the other columns or the separator suggest
        self.place = place  # how a message words the location of a cell, such as "Line {}"
        self.mark = options.decimal
        self.values = array("d")  # grows in place, where joining batches would double the memory
        self.words = 0
        self.largest_plain = 0.0

    def add(self, cells: Sequence[str], places: Sequence[int]) -> None:
        if self.mark is None:
            self._settle_mark(cells)
        values = np.fromiter(map(self._plain_number, cells), np.float64, len(cells))
        is_read = np.isfinite(values)
        self.largest_plain = np.abs(values).max(where=is_read, initial=self.largest_plain)
        for index in np.flatnonzero(~is_read).tolist():
            values[index] = self._spelled_number(cells[index], places[index])
        self.extend(values)

    def extend(self, values: Floats) -> None:
        self.values.frombytes(np.ascontiguousarray(values).data.cast("B"))

    def finish(self) -> None:
        values = np.frombuffer(self.values)
        # Else they are remarks, of which a few are numbers.
        if not self.words or self.words <= 4 * np.count_nonzero(~np.isnan(values)):
            for code in self.options.missing.numbers:
                values[values == code] = np.nan
            self.column.values = values

    def _settle_mark(self, cells: Sequence[str]) -> None:
        marked = _spread([cell for cell in cells if "." in cell or "," in cell])
        self.mark = proven_mark(marked)
        either_way = [] if self.mark else [cell for cell in marked if possible_marks(cell)]
        if not either_way:
            return
        # Decimals that are always three digits long do not come mixed with many whole numbers.
        grouped = len({cell for cell in _spread(cells) if cell.strip(" +-").isdecimal()}) >= 3
        example = quoted(either_way[0])
        if all("." in cell for cell in either_way):
            if not grouped and self.hint != ",":
                self.mark = "."
                return
            self.mark = ("," if grouped else ".") if self.hint == "," else None
        elif all("," in cell for cell in either_way):
            self.mark = "." if grouped else self.hint
        if self.mark is None:
            self.mark = "."
            self.column.fault = self.column.fault or (
                f"In {example} the mark may set off decimals or thousands. "
                "Name the decimal mark with --decimal '.' or --decimal ','."
            )
        role = "decimals" if self.mark in either_way[0] else "thousands"
        # Where every cell has the mark, the other reading only changes the unit.
        (self.column.warnings if len(marked) < len(_spread(cells)) else self.column.notes).append(
            f"The mark in {example} is taken to set off {role}. --decimal changes that."
        )

    def _plain_number(self, cell: str) -> float:
        """NaN wherever float() fails or would be wrong."""
        if "_" in cell or (self.mark == "," and "." in cell):
            return math.nan
        try:
            return float(cell.replace(",", ".") if self.mark == "," else cell)
        except ValueError:
            return math.nan

    def _spelled_number(self, cell: str, place: int) -> float:
        if cell in self.options.missing:
            return math.nan
        mark = self.mark or "."
        value = parse_number(cell, mark)
        # Among small plain numbers, 1,234 is more likely a slip than a thousand.
        is_slip = 0 < self.largest_plain < 100 and not self.options.decimal
        if value is not None and not (is_slip and _hangs_on_mark(cell, mark)):
            return value
        self.words += 1
        if self.column.fault is None:
            self.column.fault = f"{self.place.format(place)} {_complaint(cell, mark)}"
        return math.nan


def _spread(cells: Sequence[str]) -> Sequence[str]:
    return cells[:: 1 + len(cells) // 200]


def _hangs_on_mark(cell: str, mark: str) -> bool:
    return ("," if mark == "." else ".") in cell and len(possible_marks(cell)) == 2


def _complaint(cell: str, mark: str) -> str:
    if is_number(cell):
        return (
            f"holds {quoted(cell)}, but the decimal mark is taken to be {mark!r}. "
            "Correct it, or name the mark with --decimal."
        )
    return (
        f"holds {quoted(cell)}, which is not a finite number. Correct it, or pass "
        f"--missing={quoted(cell)} if it marks a missing sample, or --skip-lines if the data "
        "start below it."
    )
