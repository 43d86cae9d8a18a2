"""Find the tables on a page of text or a worksheet, and tell them from the text around them."""

import re

from alphaloc.readers.limits import check_numbers
from alphaloc.readers.messages import quoted
from alphaloc.readers.options import Options
from alphaloc.readers.page.columns import Collector
from alphaloc.readers.page.layout import FEWEST_ROWS, Layout, find_layout, fits
from alphaloc.readers.page.rows import Page, Row
from alphaloc.readers.page.sideways import collect_sideways, runs_sideways
from alphaloc.readers.table import Table

_SENTENCE = re.compile(r"[^\W\d]{3}\W? [^\W\d]{3}")


def find_tables(page: Page, options: Options) -> list[Table]:
    sample = page.sample()
    if runs_sideways(sample, options):
        return [collect_sideways(page, options)]
    layout = find_layout(sample, options, page.separator)
    if layout is None:
        raise _no_numbers([row for row in sample if not row.is_empty])
    tables, numbers = [], 0
    while layout:
        collector = Collector(layout, options, page.separator)
        collector.collect(page)
        tables.append(layout.table)
        check_numbers(numbers := numbers + collector.rows)
        layout = _next_block(page, collector, options) if page.ahead else None
    if page.ahead:
        _skip_footer(page, collector)
    return tables


def _next_block(page: Page, above: Collector, options: Options) -> Layout | None:
    """A stray word must not cut a series in two, so a block needs a header of its own."""
    first = page.ahead[0]
    layout = find_layout(page.sample(), options, page.separator)
    if layout is None or layout.first_line <= first.line or above.rows < 3:
        return None
    names, before = ([each.name for each in block.table.columns] for block in (layout, above))
    if names == before and any(names):
        return layout if layout.rows_seen >= 3 or layout.table.january else None
    layout.table.may_continue = False
    is_apart = above.pending_empty or above.table.january or first.is_setting
    is_headed = any(names) and (any(before) or len(names) > 1) and is_apart
    is_marked = "data" in first.text.casefold() if first.is_section else is_headed
    is_titled = is_apart and len(first.text.split()) > 1 and names == before
    return layout if (is_marked or is_titled) and layout.rows_seen >= FEWEST_ROWS else None


def _skip_footer(page: Page, above: Collector) -> None:
    first, table = page.ahead[0], above.table
    footer = list(page.rows())
    data = [row for row in footer if row.has_data and not row.is_comment]
    is_prose = _SENTENCE.search(first.raw or first.cells[0]) and not data
    is_apart = above.pending_empty or table.january or is_prose
    resumes = any(fits(row, above.kinds, above.missing) for row in data)
    if not first.is_section and (resumes or not is_apart):
        word = first.cells[above.key] if first.has_data else first.text
        raise ValueError(
            f"Line {first.line} holds {quoted(word)} among the numbers. Delete the line or start "
            "it with #. Pass --missing if the word marks a missing sample, or --skip-lines if the "
            "data start below it."
        )
    table.remarks += [row.raw or row.text for row in footer[:100]]
    if table.january and len(first.cells) == 1:  # where NOAA's index tables declare their code
        table.remarks.append(f"missing value: {first.text}")
    (table.notes if len(data) < FEWEST_ROWS else table.warnings).append(
        f"Skipped the text below the data, from line {first.line}: {quoted(first.text)}."
    )


def _no_numbers(rows: list[Row]) -> ValueError:
    if not rows:
        return ValueError(
            "It is empty, or --skip-lines passes over all of it. Give a file with numbers."
        )
    return ValueError(
        f"It holds no column of numbers: line {rows[-1].line} reads {quoted(rows[-1].text)}. "
        "If the numbers are there, name the --separator or the --encoding."
    )
