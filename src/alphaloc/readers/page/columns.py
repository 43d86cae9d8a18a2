"""Collect the columns of a table: with pandas where the text is plain, else row by row."""

import io
import re
from collections import Counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alphaloc.readers.limits import check_numbers
from alphaloc.readers.messages import counted, quoted
from alphaloc.readers.options import SPACES, WHOLE_LINE, Options
from alphaloc.readers.page.layout import Layout, decimal_hint, is_year
from alphaloc.readers.page.numbers import Numbers
from alphaloc.readers.page.rows import Page, Row, trimmed
from alphaloc.readers.page.splitting import right_edges
from alphaloc.readers.series.choice import needed_columns
from alphaloc.readers.spelling import USUAL_GAPS, Kind, is_number

_LONGEST_LABEL = 64  # bytes


class Collector:
    """Takes the rows of a table from a page, and keeps the columns that may be needed."""

    def __init__(self, layout: Layout, options: Options, separator: str | None) -> None:
        self.layout, self.table, self.kinds = layout, layout.table, layout.kinds
        self.missing, self.separator, self.width = options.missing, separator, len(layout.kinds)
        # The first column that is filled, which tells data from other text.
        self.key = next((i for i, kind in enumerate(self.kinds) if kind is not Kind.MISSING), 0)
        hint = decimal_hint(layout.typical_rows, separator)
        needed = needed_columns(self.table, options)
        self.numbers: dict[int, Numbers] = {}
        self.texts: dict[int, list[NDArray[np.bytes_]]] = {}
        for index, column in enumerate(self.table.columns):
            cells = [row.cells[index] for row in layout.typical_rows if row.cells[index:]]
            may_label = all(cell.strip().isdecimal() for cell in cells) and len(set(cells)) < len(
                cells
            )
            if self.kinds[index] in (Kind.WORD, Kind.TIME):
                self.texts[index] = [np.empty(0, "S1")]
            elif column in needed or index == self.key or may_label:
                place = "Line {}" + (f", column {column.position}," if self.width > 1 else "")
                self.numbers[index] = Numbers(column, options, hint, place)
        self.counted_columns = sum(column in needed for column in self.table.columns)
        self.rows = 0
        self.pending_empty = 0  # what these rows are depends on whether more data follow

    def collect(self, page: Page) -> None:
        """Fill in the table, and leave on the page whatever follows it."""
        for batch in page:
            if isinstance(batch, list) or not self._add_plain(batch.data):
                page.ahead = self._add_rows(batch if isinstance(batch, list) else batch.rows())
            check_numbers(self.rows * min(self.counted_columns, len(self.numbers)))
            if page.ahead:
                break
        for numbers in self.numbers.values():
            numbers.finish()
        for index, pieces in self.texts.items():
            self.table.columns[index].cells = np.concatenate(pieces)

    def _add_plain(self, data: bytes) -> bool:
        """Add the lines if pandas reads each as a full row of plain cells, many times faster."""
        import pandas as pd

        marks = {numbers.mark for numbers in self.numbers.values()} - {None} or {"."}
        may_hide_comments = self.kinds[0] in (Kind.WORD, Kind.MISSING)
        if self.pending_empty or not self.rows or len(marks) > 1 or self.table.january:
            return False
        if may_hide_comments and any(mark in data for mark in (b"#", b"%", b"//")):
            return False
        # Wider than any text so far, so that a cell which is cut off shows.
        widths = {index: _width(pieces[-1]) + 1 for index, pieces in self.texts.items()}
        types = {index: f"S{widths.get(index, 1)}" for index in range(self.width)}
        gaps = {*USUAL_GAPS, *map(str.lower, USUAL_GAPS), "NULL", *self.missing.given}
        try:
            frame = pd.read_csv(
                io.BytesIO(data),
                sep={SPACES: r"\s+", WHOLE_LINE: "\x1f"}.get(self.separator or "", self.separator),
                decimal=marks.pop(),
                header=None,
                dtype=types | dict.fromkeys(self.numbers, "float64"),
                na_values=dict.fromkeys(self.numbers, gaps),
                keep_default_na=False,
                skip_blank_lines=False,
                skipinitialspace=True,
                low_memory=False,
                engine="c",
            )
        except ValueError:
            return False
        found = [np.ascontiguousarray(frame[index]) for index in frame]
        if len(found) != self.width or not self._is_plain(found):
            return False
        for index, numbers in self.numbers.items():
            numbers.extend(found[index])
        for index, pieces in self.texts.items():
            pieces.append(found[index])
        self.rows += len(frame)
        return True

    def _is_plain(self, found: list[NDArray[Any]]) -> bool:
        """Whether pandas has padded no row, and taken no other text for data."""
        for index, numbers in self.numbers.items():
            is_first_fraction = (
                numbers.mark is None and (np.trunc(found[index]) < found[index]).any()
            )
            if is_first_fraction or np.isinf(found[index]).any():
                return False
        for index in self.texts:
            if found[index].itemsize <= _LONGEST_LABEL and _letters(found[index])[:, -1].any():
                return False
        filled = {self.key, self.width - 1} if self.separator == SPACES else {self.key}
        if any((_letters(found[i])[:, 0] == 0).any() for i in filled - set(self.numbers)):
            return False
        if any(np.isnan(found[i]).any() for i in filled & set(self.numbers)):
            return False
        if self.kinds[self.key] is Kind.TIME:
            others = found[self.key][_letters(found[self.key])[:, 0] - ord("0") > 9]
            return all(re.match(rb"[\w'\[].*\d", cell) for cell in others.tolist())
        gaps = (np.isnan(found[index]) for index in self.numbers)
        return self.key in self.numbers or not np.all(list(gaps), axis=0).any()

    def _add_rows(self, rows: list[Row]) -> list[Row]:
        """Add rows of any sort, and return those from the first that is not of this table."""
        kept: list[Row] = []
        rest: list[Row] = []
        for index, row in enumerate(rows):
            if row.line < self.layout.first_line or row.is_comment:
                self.table.remarks += [row.raw or row.text] * (len(self.table.remarks) < 1000)
            # A blank line has no cell. The line "" has one: CSV writers spell a lone gap that way.
            elif row.is_empty and not (self.width == 1 and row.cells == [""]):
                self.pending_empty += 1
            elif self._is_foreign(row):
                rest = rows[index:]
                break
            else:
                if "" in self.missing.given:
                    kept += [Row(row.line, [""] * self.width)] * self.pending_empty
                else:
                    self.table.empty_rows += self.pending_empty
                self.pending_empty = 0
                kept.append(row if len(row.cells) == self.width else self._fitted(row))
        lines = [row.line for row in kept]
        for index, numbers in self.numbers.items():
            numbers.add([row.cells[index] for row in kept], lines)
        for index, pieces in self.texts.items():
            cells = np.array([row.cells[index].lstrip().encode() for row in kept], "S")
            pieces.append(cells.astype(f"S{min(cells.itemsize, _LONGEST_LABEL)}"))
        self.rows += len(kept)
        return rest

    def _is_foreign(self, row: Row) -> bool:
        if self.table.january:
            return not any(map(is_year, row.cells[: self.table.january]))
        key = row.cells[self.key].strip() if row.cells[self.key :] else ""
        if (
            len(row.cells) == self.width
            and key.lstrip("-")[:1].isdigit()
            and not self.pending_empty
        ):
            return False
        if all(cell in self.missing for cell in row.cells):
            return False
        # A word in place of the date or index, as in "Total,1234", marks a row as no sample.
        is_word = key not in self.missing and not re.search(r"\d", key)
        is_labelled = self.kinds[self.key] is Kind.WORD
        is_gap = is_labelled and len(row.cells) == self.width and not self.pending_empty
        if is_gap and any(row.cells[index] in self.missing for index in self.numbers):
            return False
        return (is_word and not is_labelled) or not row.has_data

    def _fitted(self, row: Row) -> Row:
        cells = trimmed(row.cells)
        is_spaced = self.separator == SPACES
        if is_spaced and not any(map(is_number, cells[self.width :])):
            del cells[self.width :]  # a remark, such as "Provisional"
        if is_spaced and len(cells) < self.width:
            cells = self._placed(row) or cells
        is_short = is_spaced and len(cells) < self.width and not self.table.january
        if is_short or len(cells) > self.width:
            raise ValueError(
                f"Line {row.line}, {quoted(row.text)}, has {counted(len(cells), 'cell')} where "
                f"the others have {self.width}. Correct it, or name the --separator and --decimal."
            )
        return Row(row.line, cells + [""] * (self.width - len(cells)))

    def _placed(self, row: Row) -> list[str] | None:
        """Between spaces, only their places tell which cells of a short row are the absent ones."""
        if row.raw.count(" ") + 1 == self.width and '"' not in row.raw:
            return row.raw.split(" ")
        shapes = Counter(right_edges(each.raw) for each in self.layout.typical_rows)
        (edges, count), own = shapes.most_common(1)[0], right_edges(row.raw)
        is_aligned = count > 0.7 * shapes.total() and len(edges) == self.width
        if not is_aligned or len(own) != len(row.cells) or not set(own) <= set(edges):
            return None
        return [row.cells[own.index(edge)] if edge in own else "" for edge in edges]


def _width(cells: NDArray[np.bytes_]) -> int:
    return cells.itemsize - int(not _letters(cells)[:, -1].any())


def _letters(cells: NDArray[np.bytes_]) -> NDArray[np.uint8]:
    return cells.view(np.uint8).reshape(len(cells), cells.itemsize)
