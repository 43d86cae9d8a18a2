"""A page: the rows of cells that text files and worksheets both give."""

import re
from collections.abc import Iterator
from typing import NamedTuple, Protocol

from alphaloc.readers.spelling import is_number, is_time

SAMPLE_ROWS = 1000  # the rows that separator, header and column kinds are detected from
SAMPLE_CHARACTERS = 1 << 24
_TYPICAL_CELLS = 200

# A spreadsheet's error values start with # too, and are no comments.
ERROR_VALUE = r"#(?:N/A|NV\b|DIV/0!|(?:VALUE|WERT|NUM|REF|NULL)!|NAME\?)"
COMMENT_MARK = re.compile(rf"\s*(?!{ERROR_VALUE})(?:#+|%+|//|```)")
_RULE = re.compile(r"[-=_+|: ]{7,}")


class Row(NamedTuple):
    line: int  # from 1, as an editor counts
    cells: list[str]
    raw: str = ""  # the line of text

    @property
    def is_empty(self) -> bool:
        return not any(map(str.strip, self.cells))

    @property
    def is_comment(self) -> bool:
        """Or a rule drawn with dashes."""
        return bool(self.cells and COMMENT_MARK.match(self.cells[0])) or (
            not self.is_empty and _RULE.fullmatch(self.raw) is not None
        )

    @property
    def is_setting(self) -> bool:
        """Such as "Mean RR (ms):, 800" in a report."""
        return bool(self.cells) and self.cells[0].rstrip().endswith((":", "="))

    @property
    def is_section(self) -> bool:
        return re.fullmatch(r"\[[A-Z][\w -]{2,}\]", self.text) is not None

    @property
    def has_data(self) -> bool:
        return not self.is_setting and any(is_number(cell) or is_time(cell) for cell in self.cells)

    @property
    def text(self) -> str:
        return " ".join(filter(None, map(str.strip, self.cells)))


class Unsplit(Protocol):
    """Lines of text, which need not become rows if they are all plain data."""

    data: bytes

    def rows(self) -> list[Row]: ...


class Page:
    def __init__(self, batches: Iterator[list[Row] | Unsplit], separator: str | None) -> None:
        self.separator = separator  # None on a worksheet
        self.ahead: list[Row] = []  # rows that were looked at, and are still to be taken
        self._batches = batches

    def __iter__(self) -> Iterator[list[Row] | Unsplit]:
        ahead, self.ahead = self.ahead, []
        yield ahead
        while (batch := next(self._batches, None)) is not None:
            yield batch

    def rows(self) -> Iterator[Row]:
        for batch in self:
            yield from batch if isinstance(batch, list) else batch.rows()

    def sample(self) -> list[Row]:
        """The next rows, which stay to be taken."""
        while len(self.ahead) <= SAMPLE_ROWS:
            size = sum(len(row.raw) for row in self.ahead)
            if size > SAMPLE_CHARACTERS or (batch := next(self._batches, None)) is None:
                break
            self.ahead += batch if isinstance(batch, list) else batch.rows()
        return self.ahead[: SAMPLE_ROWS + 1]


def trimmed(cells: list[str]) -> list[str]:
    """Without the empty cells that trailing separators leave."""
    end = len(cells)
    while end and not cells[end - 1].strip():
        end -= 1
    return cells[:end]


def typical(rows: list[Row]) -> list[Row]:
    """A few rows that show what the data look like: later ones, clear of titles and headers."""
    with_digits = [row for row in rows if re.search(r"\d", row.raw or row.text)]
    with_digits = [row for row in with_digits if not row.is_comment]
    later = with_digits[len(with_digits) // 2 :]
    cells = sum(len(row.cells) for row in later)
    return later[:: 1 + min(cells // _TYPICAL_CELLS, len(later) // 20)]
