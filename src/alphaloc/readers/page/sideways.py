"""Collect a table whose series run along its rows."""

from alphaloc.readers.limits import check_numbers
from alphaloc.readers.messages import quoted
from alphaloc.readers.options import Options
from alphaloc.readers.page.layout import FEWEST_ROWS, decimal_hint, is_year
from alphaloc.readers.page.numbers import Numbers
from alphaloc.readers.page.rows import SAMPLE_ROWS, Page, Row, trimmed, typical
from alphaloc.readers.spelling import Kind, is_number, kind_of
from alphaloc.readers.table import Column, Table

_TOO_MANY_CHANNELS = 2000


def runs_sideways(sample: list[Row], options: Options) -> bool:
    """Whether the rows are the series: there are more numbers in a row than there are rows."""
    body = typical(sample)
    widths = (sum(map(is_number, row.cells[: 2 * _TOO_MANY_CHANNELS])) for row in body[-20:])
    width = max(widths, default=0)
    if width > _TOO_MANY_CHANNELS:
        return True
    is_yearly = 12 < width < 20 and sum(is_year(row.cells[0]) for row in body) > 1
    if any(row.cells for row in sample[SAMPLE_ROWS:]) or width < 3 or is_yearly:
        return False
    rows = [row for row in sample if not row.is_comment and not row.is_empty]
    height = sum(row.has_data for row in rows)
    if height >= width or (height > 1 and width < FEWEST_ROWS):
        return False
    has_names = any(len(trimmed(row.cells)) >= width and not row.has_data for row in rows)
    return height < FEWEST_ROWS or not (has_names or options.header)


def collect_sideways(page: Page, options: Options) -> Table:
    table = Table([], ["The series run along the rows."], noun="row")
    hint = decimal_hint(typical(page.sample()), page.separator)
    has_row_names = bool(options.header)
    for row in page.rows():
        kinds = [kind_of(cell, options.missing) for cell in row.cells[:100]]
        has_row_names |= not table.columns and _heads_row_names(row, kinds)
        start = 0 if options.header is False else max(_name_cells(kinds[:4]), has_row_names)
        is_text = kinds[start:].count(Kind.NUMBER) < 2 and {Kind.WORD, Kind.TIME} & set(kinds)
        if row.is_comment or is_text:
            table.remarks.append(row.text)
            table.notes += [f"Skipped line {row.line}: {quoted(row.text)}."] * (not row.is_comment)
        elif not row.is_empty:
            column = Column(len(table.columns) + 1, Row(0, row.cells[:start]).text or None)
            cells = trimmed(row.cells[start:])
            check_numbers(len(cells) + sum(each.size for each in table.columns))
            numbers = Numbers(column, options, hint, f"Line {row.line}, cell {{}},")
            numbers.add(cells, range(start + 1, start + 1 + len(cells)))
            numbers.finish()
            table.columns.append(column)
    return table


def _heads_row_names(row: Row, kinds: list[Kind]) -> bool:
    """Whether it is a header with an empty corner, which pandas and R put above their index."""
    cells = [cell.strip() for cell in row.cells[:3]]
    return cells[:1] == [""] and (cells[1:] == ["0", "1"] or kinds[1:3] == [Kind.WORD] * 2)


def _name_cells(kinds: list[Kind]) -> int:
    """How many cells at the start of a row are its name and unit."""
    count = max((i + 1 for i, kind in enumerate(kinds) if kind is Kind.WORD), default=0)
    return kinds.index(Kind.NUMBER) if Kind.NUMBER in kinds[:count] else count
