"""Split lines of text into cells."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from alphaloc.readers.options import SPACES, WHOLE_LINE
from alphaloc.readers.page.rows import ERROR_VALUE, Row

MOST_LINES_IN_A_CELL = 20
BETWEEN_SPACES = re.compile(r'"([^"]*)"|([^ \t]+)')
# A cell that fills its fixed width touches its neighbour: -18**** or -999.9-999.9.
_TOUCHING = re.compile(r"(?<=\d)(?=\*\*|-\d+\.\d+(?![\d.]))|(?<=\*\*)(?=-?\d)")
_END_COMMENT = re.compile(rf'(?<=\d)[ \t]*(?!{ERROR_VALUE})#(?![\d#])[^"]*$')
_OPENS_QUOTE = re.compile(r'(?:^|[,;\t|]) *"(?:[^"]|"")*$')
_CLOSES_QUOTE = re.compile(r'(?:[^"]|"")*" *(?:$|[,;\t|])')


class Lines(NamedTuple):
    first: int  # the number of the first
    data: bytes  # whole lines in UTF-8, each ended by \n
    separator: str = WHOLE_LINE

    def rows(self) -> list[Row]:
        return [Row(at, split_line(line, self.separator), line) for at, line in self.numbered()]

    def numbered(self) -> Iterator[tuple[int, str]]:
        """Lines that a quoted cell spans become one."""
        lines = self.data.decode().split("\n")[:-1]
        taken = 0
        for index, line in enumerate(lines):
            if index < taken:
                continue
            if line.count('"') % 2 and _OPENS_QUOTE.search(line):
                ahead = range(index + 1, min(index + MOST_LINES_IN_A_CELL, len(lines)))
                end = next((later for later in ahead if lines[later].count('"') % 2), None)
                if end is not None and _CLOSES_QUOTE.match(lines[end]):
                    line, taken = " ".join(lines[index : end + 1]), end + 1
            yield self.first + index, line


def split_line(line: str, separator: str) -> list[str]:
    if "#" in line:
        line = _END_COMMENT.sub("", line)
    if not line.strip():
        return []
    if separator == SPACES:
        found = BETWEEN_SPACES.findall(_TOUCHING.sub(" ", line))
        return [inside or bare for inside, bare in found]
    if '"' not in line:
        return line.split(separator)
    delimiter = "\0" if separator == WHOLE_LINE else separator
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return line.split(separator)


def right_edges(line: str) -> tuple[int, ...]:
    """Where the cells between spaces end. Flags such as the star in 12.5* hang over."""
    return tuple(match.end() for match in re.finditer(r"\S*[^\s*#]|\*\*+", line))
