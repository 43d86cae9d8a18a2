"""Split lines of text into cells."""

import csv
import re
from collections.abc import Iterator
from itertools import repeat

from alphaloc.readers.cells import ERROR_VALUE, Row
from alphaloc.readers.options import SPACES, WHOLE_LINE

_END_COMMENT = re.compile(rf'(?<=\d)[ \t]*(?!{ERROR_VALUE})#(?![\d#])[^"]*$')
_BETWEEN_SPACES = re.compile(r'"([^"]*)"|([^ \t]+)')
_OPENS_QUOTE = re.compile(r'(?:^|[,;\t|]) *"(?:[^"]|"")*$')
_CLOSES_QUOTE = re.compile(r'(?:[^"]|"")*" *(?:$|[,;\t|])')
_MOST_LINES_IN_A_CELL = 20
_PIECE = 1 << 20


def keeping_cells_whole(blocks: Iterator[str]) -> Iterator[str]:
    """The blocks, with each that ends inside a quoted cell joined to the next."""
    for block in blocks:
        joined = block
        # A lone quote, as in 5" disk, is never closed, so there is an end to the joining.
        for _ in range(_MOST_LINES_IN_A_CELL):
            if joined.count('"') % 2 == 0 or (following := next(blocks, None)) is None:
                break
            joined += "\n" + following
        yield joined


def numbered_lines(block: str, first: int) -> Iterator[tuple[int, str]]:
    """The lines of a block. Those that a quoted cell spans become one."""
    lines = block.split("\n")
    taken = 0
    for index, line in enumerate(lines):
        if index < taken:
            continue
        if line.count('"') % 2 and _OPENS_QUOTE.search(line):
            ahead = range(index + 1, min(index + _MOST_LINES_IN_A_CELL, len(lines)))
            end = next((later for later in ahead if lines[later].count('"') % 2), None)
            if end is not None and _CLOSES_QUOTE.match(lines[end]):
                line, taken = " ".join(lines[index : end + 1]), end + 1
        yield first + index, line


def split_line(line: str, separator: str) -> list[str]:
    if "#" in line:
        line = _END_COMMENT.sub("", line)
    if not line.strip():
        return []
    if separator == SPACES:
        return [inside or bare for inside, bare in _BETWEEN_SPACES.findall(line)]
    if '"' not in line:
        return line.split(separator)
    delimiter = "\0" if separator == WHOLE_LINE else separator
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return line.split(separator)


def split_to_width(line: str, separator: str, width: int) -> list[str]:
    """As `split_line`, but a short row between single spaces keeps its empty cells."""
    cells = split_line(line, separator)
    if separator == SPACES and 0 < len(cells) < width == line.count(" ") + 1 and '"' not in line:
        return line.split(" ")
    return cells


def split_in_pieces(number: int, line: str, separator: str) -> Iterator[Row]:
    """The cells of a line that may be very long, a piece at a time."""
    start = 0
    while (end := line.find(separator, start + _PIECE)) >= 0:
        if line.count('"', start, end) % 2:
            end = line.find(separator, line.find('"', end))
            if end < 0:
                break
        yield Row(number, split_line(line[start:end], separator))
        start = end + 1
    yield Row(number, split_line(line[start:], separator))


def split_plain_block(block: str, separator: str, width: int) -> list[list[str]] | None:
    """The columns of a block, several times faster than line by line.

    None unless every line is a full row, with no comment and no separator inside quotes.
    """
    if "#" in block or "%" in block or "//" in block:
        return None
    if '"' in block:
        parts = block.split('"')
        inside = "".join(parts[1::2])
        if separator in inside or "\n" in inside or "=" in block or not all(parts[1::2]):
            return None
        block = "".join(parts)
    lines = block.split("\n")
    if separator == WHOLE_LINE:
        cells = lines if width == 1 else []
    elif separator == SPACES:
        is_even = block.isascii() and set(map(len, map(str.split, lines))) == {width}
        cells = block.split() if is_even else []
    else:
        is_even = set(map(str.count, lines, repeat(separator))) == {width - 1}
        cells = separator.join(lines).split(separator) if is_even else []
    columns = [cells[index::width] for index in range(width)]
    return columns if cells and all(map(str.strip, columns[0])) else None
