"""Turn the cells of one column into numbers, a block at a time."""

import math
from array import array
from collections.abc import Sequence

import numpy as np

from alphaloc.arrays import Floats
from alphaloc.readers.decimals import AmbiguousMark, column_mark
from alphaloc.readers.options import Options
from alphaloc.readers.spelling import is_number, parse_number, possible_marks
from alphaloc.readers.table import Column
from alphaloc.readers.wording import quoted


class ColumnParser:
    """Fills in a column. The first cell that is no number becomes its fault."""

    def __init__(self, column: Column, options: Options, hint: str | None, place: str) -> None:
        self.column = column
        self.options = options
        self.hint = hint
        self.place = place  # how a message words the location of a cell, such as "Line {}"
        self.mark = options.decimal
        self.values = array("d")  # grows in place, where joining blocks would double the memory
        self.numbers = 0
        self.words = 0
        self.largest_plain = 0.0

    def add(self, cells: Sequence[str], places: Sequence[int]) -> None:
        text = "\n".join(cells)
        if self.mark is None and ("." in text or "," in text):
            self._settle_mark(cells)
        values = self._plain_numbers(cells, text)
        unread = np.flatnonzero(~np.isfinite(values))
        self.largest_plain = np.abs(values).max(
            where=np.isfinite(values), initial=self.largest_plain
        )
        # Among small plain numbers, 1,234 is more likely a slip than a thousand.
        thousands_fit = not 0 < self.largest_plain < 100 or self.options.decimal is not None
        for index in unread.tolist():
            values[index] = self._spelled_number(cells[index], places[index], thousands_fit)
        self.numbers += int(np.count_nonzero(~np.isnan(values)))
        values[np.isin(values, self.options.missing.numbers)] = np.nan
        self.values.frombytes(values.tobytes())

    def finish(self) -> None:
        is_text = self.words > 4 * self.numbers  # remarks, of which a few are numbers
        if not is_text:
            self.column.values = np.frombuffer(self.values)

    def _settle_mark(self, cells: Sequence[str]) -> None:
        try:
            self.mark, note = column_mark(cells, self.hint)
        except AmbiguousMark as error:
            self.column.fault = self.column.fault or str(error)
            self.mark, note = ".", None
        if note:
            self.column.notes.append(note)

    def _plain_numbers(self, cells: Sequence[str], text: str) -> Floats:
        """The quick pass, which leaves NaN wherever float() fails or would be wrong."""
        if "_" in text or (self.mark == "," and "." in text):
            never = "_." if self.mark == "," else "_"
            cells = ["" if any(sign in cell for sign in never) else cell for cell in cells]
            text = "\n".join(cells)
        if self.mark == ",":
            cells = text.replace(",", ".").split("\n")
        try:
            return np.fromiter(map(float, cells), np.float64, len(cells))
        except ValueError:
            return np.fromiter(map(_float_or_nan, cells), np.float64, len(cells))

    def _spelled_number(self, cell: str, place: int, thousands_fit: bool) -> float:
        if cell in self.options.missing:
            return math.nan
        mark = self.mark or "."
        value = parse_number(cell, mark)
        if value is not None and (thousands_fit or not _hangs_on_mark(cell, mark)):
            return value
        self.words += 1
        if self.column.fault is None:
            self.column.fault = f"{self.place.format(place)} {_complaint(cell, mark)}"
        return math.nan


def _float_or_nan(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return math.nan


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
