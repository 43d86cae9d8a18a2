"""Workbooks. openpyxl reads xlsx, since calamine makes errors and unsaved formulas empty cells."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from alphaloc.readers.messages import counted, listed, reading_progress, quoted, reporting_damage
from alphaloc.readers.options import Options
from alphaloc.readers.page import find_tables
from alphaloc.readers.page.rows import SAMPLE_ROWS, Page, Row, trimmed
from alphaloc.readers.spelling import is_number
from alphaloc.readers.table import Table

Sheet = Callable[[], Iterator[Iterable[Any]]]  # gives the values, row by row from the first
_UNSAVED = "<NA>"


def read_xlsx(path: Path, options: Options) -> list[Table]:
    import openpyxl

    unsaved: dict[str, None] = {}  # the cells, in their order

    def cells(sheet: Any) -> Iterator[Any]:
        sheet.reset_dimensions()  # some programs state a wrong size, which would cut the data short
        return sheet.iter_rows()

    def formulas(title: str) -> Iterator[Any]:
        yield from cells(openpyxl.load_workbook(file, read_only=True)[title])

    def values(sheet: Any) -> Iterator[list[Any]]:
        unsaved.clear()
        written = enumerate(formulas(sheet.title))  # is read only as far as there are blank cells
        for line, row in enumerate(cells(sheet)):
            found = [cell.value for cell in row]
            if blank := [
                c for c in row if c.value is None and c.data_type == "n" and hasattr(c, "row")
            ]:
                twins = next(twins for other, twins in written if other == line)
                for cell in (cell for cell in blank if twins[cell.column - 1].data_type == "f"):
                    found[cell.column - 1], unsaved[cell.coordinate] = _UNSAVED, None
            yield found

    def advice() -> str:
        return (
            f"{counted(len(unsaved), 'formula')} without a saved result, from cell "
            f"{next(iter(unsaved))} on, count as missing values. Open the workbook in a "
            "spreadsheet program and save it."
        )

    with path.open("rb") as file, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles, not about values
        with reporting_damage("xlsx"):
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
        try:
            tables = _read({each.title: partial(values, each) for each in book.worksheets}, options)
        except ValueError as error:
            raise ValueError(f"{error} {advice()}" if unsaved else error) from None
    for table in tables if unsaved else []:
        table.warnings.append(advice())
    return tables


def read_xls_or_ods(path: Path, options: Options) -> list[Table]:
    from python_calamine import CalamineWorkbook

    def values(title: str) -> Iterator[list[Any]]:
        sheet = book.get_sheet_by_name(title)
        margin = [""] * (sheet.start or (0, 0))[1]
        return (margin + row for row in sheet.iter_rows()) if sheet.height else iter([])

    with reporting_damage("unencrypted .ods or old .xls"), path.open("rb") as file:
        book = CalamineWorkbook.from_filelike(file)
    return _read({title: partial(values, title) for title in book.sheet_names}, options)


def _read(sheets: dict[str, Sheet], options: Options) -> list[Table]:
    title = _choose_sheet(sheets, options.sheet)
    with reading_progress(" rows") as advance:
        rows = islice(_rows(sheets[title]), options.skip_lines, None)
        tables = find_tables(Page(_batches(rows, advance), None), options)
    if len(sheets) > 1 and options.sheet is None:
        tables[0].notes.insert(0, f"Took sheet {quoted(title)}, the only one with a series.")
    return tables


def _batches(rows: Iterator[Row], advance: Callable[[int], object]) -> Iterator[list[Row]]:
    width = 0
    while batch := list(islice(rows, SAMPLE_ROWS + 1)):
        advance(len(batch))
        # A worksheet stores no trailing empty cells, so a gap would look like a short row.
        width = width or max(len(row.cells) for row in batch)
        yield [Row(line, cells and cells + [""] * (width - len(cells))) for line, cells, _ in batch]


def _choose_sheet(sheets: dict[str, Sheet], wanted: str | None) -> str:
    titles = list(sheets)
    if wanted is None:
        counts = list(map(_count_numbers, sheets.values())) if len(sheets) > 1 else [0]
        # A cover sheet holds a few numbers too, such as the sampling rate.
        least = min(max(counts), 10)
        titles = [title for title, count in zip(titles, counts, strict=False) if count >= least]
        if len(titles) == 1:
            return titles[0]
        cause = "Several sheets hold numbers" if least else "No sheet holds numbers"
    else:
        for title in titles:
            if title.strip().casefold() == wanted.casefold():
                return title
        if wanted.isdecimal() and 1 <= int(wanted) <= len(titles):
            return titles[int(wanted) - 1]
        cause = f"It has no sheet {quoted(wanted)}"
    raise ValueError(f"{cause}. Give --sheet one of these: {listed(list(map(quoted, titles)))}.")


def _count_numbers(sheet: Sheet) -> int:
    return sum(is_number(cell) for row in islice(_rows(sheet), 200) for cell in row.cells[:200])


def _rows(sheet: Sheet) -> Iterator[Row]:
    with reporting_damage("workbook"):
        for line, values in enumerate(sheet(), 1):
            yield Row(line, trimmed([_as_text(value) for value in values]))


def _as_text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    if isinstance(value, float):
        # 1.234 becomes 1234e-3: exact, and the same under either decimal mark.
        sign, digits, exponent = Decimal(repr(value)).as_tuple()
        return f"{'-' * sign}{''.join(map(str, digits))}e{exponent}"
    return "" if value is None else str(value).replace("\n", " ")
