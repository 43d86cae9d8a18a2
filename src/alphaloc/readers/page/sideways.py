"""Collect a table whose series run along its rows."""

import numpy as np

from alphaloc.readers.limits import check_numbers
from alphaloc.readers.messages import quoted
from alphaloc.readers.page.layout import YEAR
from alphaloc.readers.page.numbers import Numbers, decimal_hint
from alphaloc.readers.page.rows import SAMPLE_ROWS, Page, trimmed, typical
from alphaloc.readers.spelling import is_number, kind_of
from alphaloc.readers.table import Column, Table


def runs_sideways(page: Page) -> bool:
    """Whether a row holds more numbers than there are rows, or too many to be channels."""
    rows, body = page.sample(), typical(page.sample())[-20:]
    width = max((sum(map(is_number, row.cells[:4000])) for row in body), default=0)
    is_yearly = 12 < width < 20 and sum(bool(YEAR.fullmatch(row.cells[0])) for row in body) > 1
    if width > 2000 or width < 3 or is_yearly or any(row.cells for row in rows[SAMPLE_ROWS:]):
        return width > 2000
    height = sum(row.kind == "data" for row in rows)
    has_names = any(row.kind == "text" and len(trimmed(row.cells)) >= width for row in rows)
    is_channels = (height > 1 and width < 8) or (height >= 8 and (has_names or page.options.header))
    return height < width and not is_channels


def collect_sideways(page: Page) -> Table:
    table = Table([], ["The series run along the rows."], noun="row")
    hint, has_names = decimal_hint(typical(page.sample()), page), bool(page.options.header)
    times, first_time = list[list[bytes]](), 0  # rows of them above the values
    for row in page.rest():
        kinds = [kind_of(cell) for cell in row.cells[:100]]
        # pandas and R put a header with an empty corner above the names of the rows.
        is_header = row.cells[1:3] == ["0", "1"] or kinds[1:3] == ["word", "word"]
        has_names |= is_header and row.cells[0] == "" and not table.columns
        lead = kinds[: [*kinds[:4], "number"].index("number")]  # a name, and perhaps its unit
        start = max([has_names, *(at for at, kind in enumerate(lead, 1) if kind == "word")])
        start = max(start * (page.options.header is not False), first_time)
        if not table.columns and kinds.count("time") > 0.8 * len(kinds) > 8:
            first_time = kinds.index("time")  # whatever stands before that place describes a row
            times.append([cell.strip().encode() for cell in trimmed(row.cells[first_time:])])
        elif row.kind == "comment" or (
            kinds[start:].count("number") < 2 and {"word", "time"} & {*kinds}
        ):
            table.remarks.append(row.text)
            table.notes += [f"Skipped line {row.line}: {quoted(row.text)}."] * (
                row.kind != "comment"
            )
        elif row.kind != "empty":
            words = [c.strip() for c in row.cells[:start] if not (first_time > 1 and is_number(c))]
            column = Column(len(table.columns) + 1, " ".join(words).strip() or None)
            column.other_names, cells = words, trimmed(row.cells[start:])
            cells += row.cells[start + len(cells) : start + len(times[0])] if times else []
            check_numbers(len(cells) + sum(each.values.size for each in table.columns))
            numbers = Numbers(column, page.options.decimal, hint, f"Line {row.line}, cell {{}},")
            numbers.add(cells, range(start + 1, start + 1 + len(cells)))
            numbers.finish()
            table.columns.append(column)
    for position, each in enumerate(times, len(table.columns) + 1):
        table.columns.append(Column(position, "time", cells=np.array(each), is_spare=True))
    return table
