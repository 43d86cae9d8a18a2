"""Where a table starts among the rows of a page, and what its columns hold."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import groupby, pairwise

from alphaloc.readers.messages import counted, listed, quoted
from alphaloc.readers.options import Options
from alphaloc.readers.page.header import FIELD_WIDTH, column_names, find_header
from alphaloc.readers.page.numbers import proven_mark
from alphaloc.readers.page.rows import ERROR_VALUE, Row, typical
from alphaloc.readers.spelling import Kind, Missing, any_number, kind_of
from alphaloc.readers.table import Column, Table

FEWEST_ROWS = 8  # of a table that follows another
_ENOUGH_ROWS = 32  # with as many, numbers are a table and no part of a report
_MONTH_INITIALS = re.compile("[jeg]fmam[jg][jl]asond")  # in most languages of western Europe
_FAILED_NUMBER = re.compile(
    r"[^\w(\[]?\d[\d.,]*[^\d\s]?[\d.,]*"  # 1.2.3, 0.8l2, <5
    r"|[a-z]+\.? -?\d+[.,]\d\d+"  # about 0.81
    rf"|[+-]?inf(inity)?|{ERROR_VALUE}",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Layout:
    table: Table  # still without values
    first_line: int  # of the data
    kinds: list[Kind]  # one a column
    typical_rows: list[Row]
    rows_seen: int


def find_layout(sample: list[Row], options: Options, separator: str | None) -> Layout | None:
    """That of the first table in these rows, if there is one."""
    rows = [row for row in sample if not row.is_empty]
    report_end, run = _first_long_run(rows, options.missing)
    body = typical(run or rows)
    kinds = _column_kinds(body, options.missing)
    content = [row for row in rows if row.line >= report_end and not row.is_comment]
    start = 0 if options.header is False else _first_data_row(content, kinds, options.missing)
    if start is None or not content:
        return None

    above = [row for row in rows if row.line < content[start].line]
    report = [row for row in above if row.line < report_end and row.has_data]
    heading = [row for row in above if not report or row.line > report[-1].line]
    heading = [row for row in heading if not row.is_section]
    header, doubt = find_header(heading, content[start:], kinds, options.header, separator)
    kinds += [Kind.MISSING] * (len(header[0].cells if header else []) - len(kinds))
    columns = [Column(index + 1, None) for index in range(len(kinds))]
    for column, names in zip(
        columns, column_names(header, len(kinds)) if header else [], strict=False
    ):
        column.name, *column.other_names = names

    table = Table(columns, warnings=[doubt] if doubt else [])
    table.remarks = [row.raw or row.text for row in above]
    table.january = _january(columns, run)
    skipped = [
        row for row in above if not row.is_comment and row.line not in [h.line for h in header[:1]]
    ]
    table.may_continue = len(skipped) < len(header) + bool(table.january)
    if skipped:
        lines = listed([f"line {row.line} {quoted(row.text)}" for row in skipped], most=3)
        table.notes.append(f"Skipped {counted(len(skipped), 'line')} above the data: {lines}.")
    alike = [row for row in report if fits(row, kinds, options.missing) and not row.is_comment]
    if len(alike) > 1 and not any(row.is_section for row in above):
        table.warnings.append(
            f"Lines {alike[0].line} to {alike[-1].line} look like data, but are skipped as a report "
            f"above the table. If they belong to it, start the text below them with #."
        )
    # Empty rows just below the header belong to the data: they may be missing samples.
    first_line = 1 + max((row.line for row in above + header), default=sample[0].line - 1)
    return Layout(table, first_line, kinds, body, len(run))


def decimal_hint(body: list[Row], separator: str | None) -> str | None:
    """The decimal mark of the file as a whole, for columns that leave theirs open."""
    customary = {";": ",", ",": "."}.get(separator or "")
    return proven_mark(cell for row in body for cell in row.cells[:200]) or customary


def is_year(cell: str) -> bool:
    return re.fullmatch(r"\s*(1\d|2[0-3])\d\d(\.0*|0e-1)?\s*", cell) is not None


def fits(row: Row, kinds: list[Kind], missing: Missing) -> bool:
    """Whether it is a sound row of a table with such columns."""
    pairs = _found_and_expected(row, kinds, missing)
    return (
        len(row.cells) >= len(pairs)
        and not row.is_setting
        and any(found is kind for found, kind in pairs)
        and all(found in (kind, Kind.MISSING) for found, kind in pairs)
    )


def _first_long_run(rows: list[Row], missing: Missing) -> tuple[int, list[Row]]:
    """The line that ends any report above the first long run of data, and the rows of that run."""
    sections = [row for row in rows if row.is_section and "data" in row.text.casefold()]
    end = sections[0].line if sections else 0
    content = [
        row
        for row in rows
        if row.line >= end and not row.is_comment and not all(c in missing for c in row.cells)
    ]
    runs = [list(run) for is_data, run in groupby(content, lambda row: row.has_data) if is_data]
    enough = min(_ENOUGH_ROWS, max(map(len, runs), default=0) / 2)
    run = next((run for run in runs if sections or len(run) >= enough), [])
    above = [row for row in rows if run and row.line < run[0].line and not row.is_comment]
    for index, (previous, row) in enumerate(pairwise(above), 1):
        # Else it is a stray word or a repeated header, and the data have started above it.
        words = sum(cell not in missing for cell in row.cells)
        is_apart = row.line > previous.line + 1 or row.is_section
        is_new = all(row.text != other.text for other in above[:index])
        if previous.has_data and not row.has_data and words + is_apart > 1 and is_new:
            end = max(end, row.line)
    return end, run


def _column_kinds(body: list[Row], missing: Missing) -> list[Kind]:
    widths = Counter(len(row.cells) for row in body)
    kinds = []
    for index in range(max(widths, key=lambda each: (widths[each], each), default=0)):
        seen = Counter(kind_of(row.cells[index], missing) for row in body if row.cells[index:])
        del seen[Kind.MISSING]
        seen[Kind.NUMBER] *= 4  # a column of values with stray words is still one of values
        kinds.append(seen.most_common(1)[0][0] if seen.total() else Kind.MISSING)
    return kinds


def _january(columns: list[Column], run: list[Row]) -> int | None:
    """The index of January's column, if the rows are years and twelve columns their months."""
    if any(column.name for column in columns):
        names = [(column.name or "?").casefold() for column in columns]
        months = _MONTH_INITIALS.search("".join(name[0] for name in names))
        numbers = [re.sub(r"^(m|month)?[ _]?0?", "", name) for name in names]
        twelve = [str(month) for month in range(1, 13)]
        starts = [index for index in range(len(names)) if numbers[index : index + 12] == twelve]
        january = months.start() if months else starts[0] if starts else 0
        has_years = any(is_year(cell) for row in run[1:3] or run for cell in row.cells[:january])
        return january if has_years else None
    years = [
        any_number(row.cells[0]) or 0 for row in run if row.cells[12:] and is_year(row.cells[0])
    ]
    steps = [abs(later - earlier) for earlier, later in pairwise(years)]
    is_yearly = len(years) > len(run) / 2 and steps.count(1) > 0.8 * len(steps) > 0
    return 1 if is_yearly and len(columns) in (13, 14) else None


def _first_data_row(rows: list[Row], kinds: list[Kind], missing: Missing) -> int | None:
    """Its index. Data with a gap or a slip count, so that they are reported and not skipped."""
    start = next((i for i, row in enumerate(rows) if fits(row, kinds, missing)), None)
    while start and _is_flawed_data(rows[start - 1], rows[: start - 1], kinds, missing):
        start -= 1
    return start


def _found_and_expected(row: Row, kinds: list[Kind], missing: Missing) -> list[tuple[Kind, Kind]]:
    cells = row.cells + [""] * (len(kinds) - len(row.cells))
    return [
        (kind_of(cell, missing), kind)
        for cell, kind in zip(cells, kinds, strict=False)
        if kind in (Kind.NUMBER, Kind.TIME)
    ]


def _is_flawed_data(row: Row, above: list[Row], kinds: list[Kind], missing: Missing) -> bool:
    if row.is_setting or all(map(FIELD_WIDTH.fullmatch, row.cells)):
        return False
    if all(cell in missing or _FAILED_NUMBER.fullmatch(cell.strip()) for cell in row.cells):
        is_year_range = len(kinds) > 12 and len(row.cells) == 2
        return len(row.cells) == len(kinds) or (bool(above) and not is_year_range)
    pairs = _found_and_expected(row, kinds, missing)
    has_header = any(_is_full_of_words(each, kinds) for each in above)
    if len(row.cells) < len(kinds):  # a first year may lack its first months
        return has_header and len(kinds) > 12 and is_year(row.cells[0])
    if all(found is Kind.MISSING for found, _ in pairs):
        # "Ann,NA" is data. "Ann," is too below a header, but at the top it is a padded title.
        return has_header or any(cell.strip() and cell in missing for cell in row.cells)
    if not any(found is kind for found, kind in pairs):
        return False
    if pairs[0][0] is not Kind.WORD:  # but a header may start with the time of the recording
        return has_header or not all(re.fullmatch(r"\s*[^\W\d]+\s*", c) for c in row.cells[1:])
    # "time,1,2" may be the header and "rate,250" a title, unless the header is just above.
    has_fraction = not all((any_number(cell) or 0.0).is_integer() for cell in row.cells)
    return bool(above) and (has_fraction or _is_full_of_words(above[-1], kinds))


def _is_full_of_words(row: Row, kinds: list[Kind]) -> bool:
    return sum(bool(cell.strip()) for cell in row.cells) >= len(kinds) and not row.has_data
