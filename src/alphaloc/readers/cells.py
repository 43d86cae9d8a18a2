"""Rows of cells, as text files and worksheets both give them, and what a cell holds."""

import re
from enum import Enum, auto
from typing import NamedTuple

from alphaloc.readers.missing import Missing
from alphaloc.readers.spelling import is_number, is_time

SAMPLE_ROWS = 1000  # the rows that separator, header and column kinds are detected from
_SAMPLE_CELLS = 2000

# A spreadsheet's error values start with # too, and are no comments.
ERROR_VALUE = r"#(?:N/A|NV\b|DIV/0!|(?:VALUE|WERT|NUM|REF|NULL)!|NAME\?)"
COMMENT_MARK = re.compile(rf"\s*(?!{ERROR_VALUE})(?:#+|%+|//)")


class Row(NamedTuple):
    line: int  # from 1, as an editor counts
    cells: list[str]

    @property
    def is_empty(self) -> bool:
        return not any(map(str.strip, self.cells))

    @property
    def is_comment(self) -> bool:
        return bool(self.cells) and COMMENT_MARK.match(self.cells[0]) is not None

    @property
    def has_data(self) -> bool:
        return any(is_number(cell) or is_time(cell) for cell in self.cells)

    @property
    def text(self) -> str:
        return " ".join(filter(None, map(str.strip, self.cells)))


class Kind(Enum):
    NUMBER = auto()
    TIME = auto()
    WORD = auto()
    MISSING = auto()


def kind_of(cell: str, missing: Missing) -> Kind:
    if is_number(cell):
        return Kind.NUMBER
    if cell in missing:
        return Kind.MISSING
    return Kind.TIME if is_time(cell) else Kind.WORD


def trimmed(cells: list[str]) -> list[str]:
    """Without the empty cells that trailing separators leave."""
    end = len(cells)
    while end and not cells[end - 1].strip():
        end -= 1
    return cells[:end]


def typical(rows: list[Row]) -> list[Row]:
    """A few rows that show what the data look like: later ones, clear of titles and headers."""
    with_digits = [row for row in rows if not row.is_comment and re.search(r"\d", row.text)]
    later = with_digits[len(with_digits) // 2 :]
    cells = sum(len(row.cells) for row in later)
    return later[:: 1 + min(cells // _SAMPLE_CELLS, len(later) // 5)]
