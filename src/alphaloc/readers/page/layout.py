"""Where a table starts among the rows of a page, and what its columns hold."""

import re
from collections import Counter
from itertools import groupby, pairwise
from statistics import multimode
from typing import NamedTuple

from alphaloc.readers.messages import counted, listed, quoted
from alphaloc.readers.page.header import FIELD_WIDTH, find_header, named_by
from alphaloc.readers.page.rows import Page, Row, typical
from alphaloc.readers.spelling import ERROR_VALUE, MONTH_NAMES, is_number, kind_of
from alphaloc.readers.table import Column, Table

YEAR = re.compile(r"\s*((?:1\d|2[0-3])\d\d)(\.0*|\*+|[-/](\d\d|\d{4}))?\s*")
_MONTHS = re.compile("[jeg]fmam[jg][jl]asond|djfmamjjason|123456789111")  # by their initials
_TWO_YEARS = " ".join(2 * MONTH_NAMES)
_FAILED_NUMBER = re.compile(  # such as 1.2.3, 0.8l2, <5 or about 0.81
    r"(?i)[^\w(\[]?\d[\d.,]*[^\d\s]?[\d.,]*|[a-z]+\.? -?\d+[.,]\d\d+"
    rf"|[+-]?inf(inity)?|{ERROR_VALUE}"
)


class Layout(NamedTuple):
    table: Table  # still without values
    first_line: int  # of the data
    kinds: list[str]  # one a column
    run: list[Row]  # its first long run of data
    heading: set[tuple[str, ...]]  # the cells of the header's rows, which may come again


def find_layout(page: Page) -> Layout | None:
    """That of the next table, if there is one."""
    rows = [row for row in page.sample() if row.kind != "empty"]
    report_end, run = _first_long_run(rows)
    kinds = _column_kinds(typical(run or rows))
    content = [row for row in rows if row.line >= report_end and row.kind != "comment"]
    starts = (
        i for i, row in enumerate(content) if page.options.header is False or fits(row, kinds)
    )
    if not kinds or (start := next(starts, None)) is None:
        return None
    while start and _is_flawed_data(content[start - 1], content[: start - 1], kinds):
        start -= 1
    above, data = rows[: rows.index(content[start])], content[start:]
    report = [row for row in above if row.kind == "data" and fits(row, kinds)]

    table = Table([], remarks=[row.text for row in above])
    top = max((row.line for row in above if row.kind == "section" or row in report), default=0)
    heading = [row for row in above if row.line > top]
    header = find_header(heading, data, kinds, page, table.warnings)
    kinds += ["gap"] * (len(header[0].cells if header else []) - len(kinds))
    table.columns = named_by(header, len(kinds))
    table.january = _january(table.columns, run)
    lines = [row.line for row in header]
    if skipped := [row for row in above if row.kind != "comment" and row.line not in lines[:1]]:
        texts = listed([f"line {row.line} {quoted(row.text)}" for row in skipped], most=3)
        table.notes.append(f"Skipped {counted(len(skipped), 'line')} above the data: {texts}.")
    alike = [row.line for row in report if not _is_setting(row)]
    if len(alike) > 2 and not any(row.kind == "section" for row in above):
        finding = f"Lines {alike[0]} to {alike[-1]} look like data"
        table.warnings.append(f"{finding}, but are skipped as a report above the table.")
    # Empty rows just below the header belong to the data: they may be missing samples.
    first_line = 1 + max([page.ahead[0].line - 1, *lines, *(row.line for row in above)])
    return Layout(table, first_line, kinds, run, {tuple(r.cells) for r in above if r.line in lines})


def fits(row: Row, kinds: list[str]) -> bool:
    """Whether it is a sound row of a table with such columns."""
    pairs = _found_and_expected(row, kinds)
    is_whole = not {"number", "time"} & set(kinds[len(row.cells) :])
    is_sound = is_whole and all(found in (kind, "gap") for found, kind in pairs)
    return is_sound and any(found == kind for found, kind in pairs)


def _found_and_expected(row: Row, kinds: list[str]) -> list[tuple[str, str]]:
    pairs = zip(row.cells + [""] * len(kinds), kinds, strict=False)
    return [(kind_of(cell), kind) for cell, kind in pairs if kind in ("number", "time")]


def _first_long_run(rows: list[Row]) -> tuple[int, list[Row]]:
    """The line that ends any report above the first long run of data, and the rows of that run."""
    end = next((r.line for r in rows if r.kind == "section" and "data" in r.text.casefold()), 0)
    content = [row for row in rows if row.line >= end and row.kind not in ("comment", "gaps")]
    runs = [list(run) for kind, run in groupby(content, lambda row: row.kind) if kind == "data"]
    enough = 1 if end else min(32, max(map(len, runs), default=0) / 2)
    run = next((run for run in runs if len(run) >= enough), [])
    above = content[: content.index(run[0])] if run else []
    for index, (previous, row) in enumerate(pairwise(above), 1):
        # Else it is a stray word or a repeated header, and the data have started above it.
        is_apart = row.line > previous.line + 1 or row.kind == "section"
        is_text = row.kind != "data" and sum(kind_of(c) == "word" for c in row.cells) + is_apart > 1
        if previous.kind == "data" and is_text and row.text not in [r.text for r in above[:index]]:
            end = row.line
    return end, run


def _column_kinds(body: list[Row]) -> list[str]:
    kinds = []
    for index in range(max(multimode(len(row.cells) for row in body), default=0)):
        seen = Counter(kind_of(row.cells[index]) for row in body if index < len(row.cells))
        seen["gap"], seen["number"] = 0, 4 * seen["number"]  # values may have stray words
        kinds.append(seen.most_common(1)[0][0] if seen.total() else "gap")
    return kinds


def _is_setting(row: Row) -> bool:
    return row.cells[0].rstrip().endswith((":", "="))


def _is_flawed_data(row: Row, above: list[Row], kinds: list[str]) -> bool:
    """Data with a gap or a slip count as data, so that they are reported and not skipped."""
    if _is_setting(row) or all(map(FIELD_WIDTH.fullmatch, row.cells)):
        return False
    is_yearly = len(kinds) in (13, 14) and len(row.cells) < 13 and YEAR.fullmatch(row.cells[0])
    is_valued = "." in "".join(row.cells[1:2]) and not YEAR.fullmatch(row.cells[1])
    if is_yearly and is_valued and all(map(is_number, row.cells)):
        return True  # a first year may lack its first months
    if all(kind_of(cell) == "gap" or _FAILED_NUMBER.fullmatch(cell.strip()) for cell in row.cells):
        is_year_range = len(kinds) > 12 and len(row.cells) == 2
        return len(row.cells) == len(kinds) or (bool(above) and not is_year_range)
    pairs = _found_and_expected(row, kinds)
    named = [
        r.kind == "text" and sum(bool(c.strip()) for c in r.cells) >= len(kinds) for r in above
    ]
    if all(found == "gap" for found, _ in pairs) and len(row.cells) >= len(kinds):
        # "Ann,NA" is data. "Ann," is too below a header, but at the top it is a padded title.
        return any(named) or any(cell.strip() and kind_of(cell) == "gap" for cell in row.cells)
    if len(row.cells) < len(kinds):  # below a header, the year alone tells
        return any(named) and len(kinds) > 12 and bool(YEAR.fullmatch(row.cells[0]))
    if not any(found == kind for found, kind in pairs):
        return False
    if pairs[0][0] != "word":  # but a header may start with the time of the recording
        return any(named) or not all(cell.strip().isalpha() for cell in row.cells[1:])
    # "time,1,2" may be the header and "rate,250" a title, unless the header is just above.
    return bool(above) and (named[-1] or any(re.search(r"\d[.,]0*[1-9]", c) for c in row.cells))


def _january(columns: list[Column], run: list[Row]) -> int | None:
    """The index of January's column, if the rows are years and twelve columns their months."""
    if any(column.name for column in columns):
        names = [re.sub(r"^(m|month)?[ _]?0?(?=\d)", "", (c.name or "?").lower()) for c in columns]
        january = found.start() if (found := _MONTHS.search("".join(n[0] for n in names))) else 0
        if " ".join(name[:3] for name in names[1:13]) in _TWO_YEARS and len(names) > 12:
            january = 1  # a water year or a season starts with another month
        is_twelve = not names[-1].isdigit() or int(names[-1]) <= 13  # and no numbered channels
        years = [
            m for row in run[:3] for cell in row.cells[:january] if (m := YEAR.fullmatch(cell))
        ]
        # 1990-91 is a season, and 1990-01 a month.
        has_years = years and all(
            (int(m[3] or int(m[1]) + 1) - int(m[1])) % 100 == 1 for m in years
        )
        return january if is_twelve and has_years else None
    firsts = [int(m[1]) for row in run if row.cells[12:] and (m := YEAR.fullmatch(row.cells[0]))]
    steps = [abs(later - earlier) for earlier, later in pairwise(firsts)]
    return 1 if len(columns) in (13, 14) and steps.count(1) > len(run) / 2 else None
