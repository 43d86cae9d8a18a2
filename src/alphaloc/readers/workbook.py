"""Read xlsx workbooks."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import chain, islice
from typing import IO, Any

from alphaloc.readers.across import collect_rows, runs_across
from alphaloc.readers.cells import SAMPLE_ROWS, Row, trimmed
from alphaloc.readers.damage import reporting_damage
from alphaloc.readers.downward import Collector
from alphaloc.readers.layout import find_layout
from alphaloc.readers.options import Options
from alphaloc.readers.progress import progress_bar
from alphaloc.readers.spelling import is_number
from alphaloc.readers.table import Table
from alphaloc.readers.wording import listed, quoted

_BLOCK_ROWS = 50_000


def read_workbook(file: IO[bytes], options: Options) -> Table:
    import openpyxl

    with reporting_damage("xlsx"):
        sheets = openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets
    sheet = _choose_sheet(sheets, options.sheet)
    rows = iter(progress_bar(_rows(sheet, options.skip_lines), unit=" rows"))
    opening = list(islice(rows, SAMPLE_ROWS + 1))
    # A worksheet stores no trailing empty cells, so a gap would look like a short row.
    width = max((len(row.cells) for row in opening), default=0)
    sample = [Row(line, cells + [""] * (width - len(cells))) for line, cells in opening]

    rows = chain(opening, rows)
    if runs_across(sample, not any(row.cells for row in opening[SAMPLE_ROWS:]), options):
        table = collect_rows((iter([row]) for row in rows), options, None)
    else:
        collector = Collector(find_layout(sample, options), options)
        while block := list(islice(rows, _BLOCK_ROWS)):
            collector.add_rows(block)
        table = collector.finish()
    if len(sheets) > 1 and options.sheet is None:
        table.notes.insert(0, f"Took sheet {quoted(sheet.title)}, the only one with a series.")
    return table


def _choose_sheet(sheets: list[Any], wanted: str | None) -> Any:
    if wanted is None:
        counts = [_count_numbers(sheet) for sheet in sheets] if len(sheets) > 1 else [0]
        # A cover sheet holds a few numbers too, such as the sampling rate.
        least = min(max(counts), 10)
        sheets = [sheet for sheet, count in zip(sheets, counts, strict=False) if count >= least]
        if len(sheets) == 1:
            return sheets[0]
        cause = "Several sheets hold numbers" if least else "No sheet holds numbers"
    else:
        for sheet in sheets:
            if sheet.title.strip().casefold() == wanted.casefold():
                return sheet
        if wanted.isdecimal() and 1 <= int(wanted) <= len(sheets):
            return sheets[int(wanted) - 1]
        cause = f"It has no sheet {quoted(wanted)}"
    titles = listed([quoted(sheet.title) for sheet in sheets])
    raise ValueError(f"{cause}. Give --sheet one of these: {titles}.")


def _count_numbers(sheet: Any) -> int:
    return sum(is_number(cell) for row in islice(_rows(sheet, 0), 200) for cell in row.cells[:200])


def _rows(sheet: Any, skip_lines: int) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state a wrong size, which would cut the data short
    values = sheet.iter_rows(min_row=skip_lines + 1, values_only=True)
    with reporting_damage("xlsx"):
        for line, cells in enumerate(values, skip_lines + 1):
            yield Row(line, trimmed([_as_text(cell) for cell in cells]))


def _as_text(value: Any) -> str:
    if isinstance(value, float):
        # 1.234 becomes 1234e-3: exact, and the same under either decimal mark.
        sign, digits, exponent = Decimal(repr(value)).as_tuple()
        return f"{'-' * sign}{''.join(map(str, digits))}e{exponent}"
    return "" if value is None else str(value).replace("\n", " ")
