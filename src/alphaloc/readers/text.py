"""Read text, CSV and TSV, a block at a time."""

from collections.abc import Iterator
from itertools import chain, islice

from alphaloc.readers.across import collect_rows, runs_across
from alphaloc.readers.cells import SAMPLE_ROWS, Row, typical
from alphaloc.readers.decoding import decode, detect_encoding
from alphaloc.readers.downward import Collector
from alphaloc.readers.layout import decimal_hint, find_layout
from alphaloc.readers.options import Options
from alphaloc.readers.separators import declared_separator, detect_separator
from alphaloc.readers.splitting import (
    keeping_cells_whole,
    numbered_lines,
    split_in_pieces,
    split_line,
    split_plain_block,
    split_to_width,
)
from alphaloc.readers.table import Table

_SAMPLE_CHARACTERS = 1 << 24
_SAMPLE_LINE_LENGTH = 1 << 16
_LEAST_HALF = 2048  # characters

Block = tuple[int, str]  # the number of its first line, and its lines


def read_text(head: bytes, rest: Iterator[bytes], options: Options) -> Table:
    encoding, is_guess = (options.encoding, False) if options.encoding else detect_encoding(head)
    blocks = _numbered(decode(chain([head], rest), encoding), options.skip_lines)
    opening, is_whole_file = _opening(blocks)
    lines = [
        (number, line[:_SAMPLE_LINE_LENGTH])
        for number, line in islice(_lines(iter(opening)), SAMPLE_ROWS + 1)
    ]
    is_whole_file &= len(lines) <= SAMPLE_ROWS

    separator, notes = options.separator, list[str]()
    if lines and (declared := declared_separator(lines[0][1])):
        separator = separator or declared
        lines[0] = (lines[0][0], "#")  # from here on, a comment
    if separator is None:
        separator, notes = detect_separator([line for _, line in lines], options)
    sample = [Row(number, split_line(line, separator)) for number, line in lines]

    blocks = chain(opening, blocks)
    if runs_across(sample, is_whole_file, options):
        rows = (split_in_pieces(*line, separator) for line in _lines(blocks))
        table = collect_rows(rows, options, decimal_hint(typical(sample), separator))
    else:
        collector = Collector(find_layout(sample, options, separator), options, separator)
        for block in blocks:
            _collect(collector, block, separator)
        table = collector.finish()
    if is_guess and not all(column.label.isascii() for column in table.columns):
        notes.append(f"The names are read as {encoding}. If they look wrong, pass --encoding.")
    table.notes += notes
    return table


def _collect(collector: Collector, block: Block, separator: str) -> None:
    first, text = block
    within_data = first >= collector.layout.first_line and not collector.pending_empty
    if within_data and (columns := split_plain_block(text, separator, collector.width)):
        collector.add_columns(columns, range(first, first + len(columns[0])))
    elif (
        within_data
        and '"' not in text
        and (middle := text.find("\n", len(text) // 2)) > _LEAST_HALF
    ):
        # One blank line or comment need not slow down all of a block.
        _collect(collector, (first, text[:middle]), separator)
        second = first + text.count("\n", 0, middle) + 1
        _collect(collector, (second, text[middle + 1 :]), separator)
    else:
        lines = numbered_lines(text, first)
        collector.add_rows(
            Row(number, split_to_width(line, separator, collector.width)) for number, line in lines
        )


def _numbered(texts: Iterator[str], skip_lines: int) -> Iterator[Block]:
    first = 1
    for text in keeping_cells_whole(texts):
        count = text.count("\n") + 1
        skip = max(skip_lines + 1 - first, 0)
        if skip < count:
            yield first + skip, text.split("\n", skip)[-1]
        first += count


def _opening(blocks: Iterator[Block]) -> tuple[list[Block], bool]:
    """Enough blocks to detect the layout from, and whether they are all there is."""
    opening = []
    for block in blocks:
        opening.append(block)
        lines = block[0] - opening[0][0]
        size = sum(len(text) for _, text in opening)
        if lines > 2 * SAMPLE_ROWS or size > _SAMPLE_CHARACTERS:
            return opening, False
    return opening, True


def _lines(blocks: Iterator[Block]) -> Iterator[tuple[int, str]]:
    """The numbered lines that are not blank."""
    for first, text in blocks:
        for number, line in numbered_lines(text, first):
            if line and not line.isspace():
                yield number, line
