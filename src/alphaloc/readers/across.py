"""Collect a table whose series run along its rows."""

from collections.abc import Iterable, Iterator
from itertools import chain

from alphaloc.readers.cells import Kind, Row, kind_of, trimmed, typical
from alphaloc.readers.limits import check_numbers
from alphaloc.readers.options import Options
from alphaloc.readers.parsing import ColumnParser
from alphaloc.readers.spelling import is_number
from alphaloc.readers.table import Column, Table
from alphaloc.readers.wording import quoted

_TOO_MANY_CHANNELS = 2000
_TOO_FEW_SAMPLES = 8


def runs_across(sample: list[Row], is_whole_file: bool, options: Options) -> bool:
    """Whether the rows are the series: there are more numbers in a row than there are rows."""
    width = max((sum(map(is_number, row.cells)) for row in typical(sample)), default=0)
    if width > _TOO_MANY_CHANNELS:
        return True
    if not is_whole_file or width < 3:
        return False
    rows = [row for row in sample if not row.is_comment and not row.is_empty]
    height = sum(row.has_data for row in rows)
    if height >= width or (height > 1 and width < _TOO_FEW_SAMPLES):
        return False
    has_names = any(len(trimmed(row.cells)) >= width and not row.has_data for row in rows)
    return height < _TOO_FEW_SAMPLES or not (has_names or options.header)


def collect_rows(rows: Iterable[Iterator[Row]], options: Options, hint: str | None) -> Table:
    """One series a row. Each row comes in pieces, so that a long one is never split at once."""
    table = Table([], ["The series run along the rows."], noun="row")
    numbers = 0
    has_row_names = bool(options.header)
    for pieces in rows:
        first = next(pieces)
        if first.is_empty or first.is_comment:
            continue
        has_row_names |= not table.columns and _heads_row_names(first, options)
        start = 0 if options.header is False else max(_name_cells(first, options), has_row_names)
        values = first.cells[start:]
        if sum(map(is_number, values[:100])) < 2 and _is_text(first, options):
            table.notes.append(f"Skipped line {first.line}: {quoted(first.text)}.")
            continue
        column = Column(len(table.columns) + 1, Row(first.line, first.cells[:start]).text or None)
        parser = ColumnParser(column, options, hint, f"Line {first.line}, cell {{}},")
        done = start
        for cells, following in _with_next(chain([values], (row.cells for row in pieces))):
            cells = cells if following else trimmed(cells)
            parser.add(cells, range(done + 1, done + 1 + len(cells)))
            done += len(cells)
            check_numbers(numbers + done)
        parser.finish()
        numbers += done
        table.columns.append(column)
    return table


def _heads_row_names(row: Row, options: Options) -> bool:
    """Whether it is a header with an empty corner, which pandas and R put above their index."""
    corner, *names = (cell.strip() for cell in row.cells[:3])
    are_words = [kind_of(name, options.missing) for name in names] == [Kind.WORD] * 2
    return corner == "" and (names == ["0", "1"] or are_words)


def _name_cells(row: Row, options: Options) -> int:
    """How many cells at the start are the row's name and unit."""
    kinds = [kind_of(cell, options.missing) for cell in row.cells[:4]]
    count = max((i + 1 for i, kind in enumerate(kinds) if kind is Kind.WORD), default=0)
    return kinds.index(Kind.NUMBER) if Kind.NUMBER in kinds[:count] else count


def _is_text(row: Row, options: Options) -> bool:
    return any(kind_of(cell, options.missing) in (Kind.WORD, Kind.TIME) for cell in row.cells[:100])


def _with_next(pieces: Iterator[list[str]]) -> Iterator[tuple[list[str], bool]]:
    current = next(pieces)
    for following in pieces:
        yield current, True
        current = following
    yield current, False
