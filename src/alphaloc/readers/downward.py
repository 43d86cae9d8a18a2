"""Collect a table whose series run down its columns."""

import re
from collections.abc import Iterable, Sequence

from alphaloc.readers.cells import Kind, Row, trimmed
from alphaloc.readers.choice import named_columns
from alphaloc.readers.layout import Layout
from alphaloc.readers.limits import check_numbers
from alphaloc.readers.options import SPACES, Options
from alphaloc.readers.parsing import ColumnParser
from alphaloc.readers.table import Column, Table
from alphaloc.readers.wording import counted, quoted

_WORD_LINE = re.compile(r"\n([^\d\n]+)(?=\n)")


class Collector:
    """Takes the rows of a table in order, and parses the columns that may be wanted."""

    def __init__(self, layout: Layout, options: Options, separator: str | None = None) -> None:
        self.layout = layout
        self.missing = options.missing
        self.separator = separator
        self.width = len(layout.kinds)
        self.columns = [
            Column(index + 1, layout.names[index] if layout.names else None)
            for index in range(self.width)
        ]
        self.parsers = []
        for column in named_columns(Table(self.columns), options.column):
            if layout.kinds[column.position - 1] in (Kind.NUMBER, Kind.MISSING):
                place = "Line {}" + (f", column {column.position}," if self.width > 1 else "")
                self.parsers.append(ColumnParser(column, options, layout.decimal_hint, place))
        self.rows = 0
        self.skipped_empty = 0
        # What these are depends on whether more data follow.
        self.pending_empty = 0
        self.footer: Row | None = None

    def add_rows(self, rows: Iterable[Row]) -> None:
        """Rows of any sort: empty, comments, too short or too long."""
        kept: list[Row] = []
        for row in rows:
            if row.line < self.layout.first_line or row.is_comment:
                continue
            if row.is_empty and not self._is_quoted_gap(row):
                self.pending_empty += 1
            elif self.pending_empty and self._is_prose(row):
                self.footer = self.footer or row
            else:
                if self.pending_empty:
                    kept += self._close_gap(row.line)
                kept.append(row if len(row.cells) == self.width else self._fitted(row))
        if kept:
            columns = list(zip(*(row.cells for row in kept), strict=True))
            self.add_columns(columns, [row.line for row in kept])

    def add_columns(self, columns: Sequence[Sequence[str]], lines: Sequence[int]) -> None:
        """Rows that are all data and of full width, as one sequence of cells a column."""
        self.rows += len(lines)
        check_numbers(self.rows * len(self.parsers))
        self._refuse_summary_rows(columns[0], lines)
        for parser in self.parsers:
            parser.add(columns[parser.column.position - 1], lines)

    def finish(self) -> Table:
        for parser in self.parsers:
            parser.finish()
        notes = list(self.layout.notes)
        if self.skipped_empty:
            notes.append(
                f"Skipped {counted(self.skipped_empty, 'empty row')}. "
                "--missing '' counts them as missing samples."
            )
        if self.footer:
            notes.append(
                f"Skipped the text below the data, from line {self.footer.line}: "
                f"{quoted(self.footer.text)}."
            )
        return Table(self.columns, notes)

    def _is_quoted_gap(self, row: Row) -> bool:
        # A blank line has no cell. The line "" has one: CSV writers spell a lone gap that way.
        return self.width == 1 and row.cells == [""]

    def _is_prose(self, row: Row) -> bool:
        return not row.has_data and not all(cell in self.missing for cell in row.cells)

    def _close_gap(self, next_line: int) -> list[Row]:
        if self.footer:
            raise _stray(self.footer.line, self.footer.text)
        count, self.pending_empty = self.pending_empty, 0
        if self.missing.includes_empty_rows:
            return [Row(next_line, [""] * self.width)] * count
        self.skipped_empty += count
        return []

    def _fitted(self, row: Row) -> Row:
        cells = trimmed(row.cells)
        if self._is_prose(row):
            raise _stray(row.line, row.text)
        # Between spaces, nothing tells which cell of a short row is the absent one.
        if len(cells) > self.width or (self.separator == SPACES and len(cells) < self.width):
            raise ValueError(
                f"Line {row.line}, {quoted(row.text)}, has {counted(len(cells), 'cell')} where "
                f"the others have {self.width}. Correct it, or name the --separator and --decimal."
            )
        return Row(row.line, cells + [""] * (self.width - len(cells)))

    def _refuse_summary_rows(self, first: Sequence[str], lines: Sequence[int]) -> None:
        """A word in place of the date or index, as in "Total,1234", marks a row as no sample."""
        if self.width == 1 or self.layout.kinds[0] not in (Kind.TIME, Kind.NUMBER):
            return
        for word in _WORD_LINE.findall("\n".join(["", *first, ""])):
            if word not in self.missing:
                raise _stray(lines[first.index(word)], word)


def _stray(line: int, text: str) -> ValueError:
    return ValueError(
        f"Line {line} holds {quoted(text)} among the numbers. Delete the line or start it with #. "
        "Pass --missing if the word marks a missing sample, or --skip-lines if the data start "
        "below it."
    )
