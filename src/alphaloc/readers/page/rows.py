"""A page: the rows of cells that text files and worksheets both give."""

import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from alphaloc.readers.options import SPACES, Options
from alphaloc.readers.spelling import ERROR_VALUE, kind_of

SAMPLE_ROWS = 1000  # the rows that separator, header and column kinds are detected from
COMMENT_MARK = re.compile(rf"\s*(?!{ERROR_VALUE})(?:#+|%+|//|```)")

_RULE = re.compile(r"[-=_+|: ]{7,}")
_END_COMMENT = re.compile(rf'(?<=\d)[ \t]*(?!{ERROR_VALUE})#(?![\d#])[^"]*$')
# A line goes on past a line break within the quotes around a cell.
_LINE = re.compile(r'(?:[^\n"]++|(?<![^\n,;\t|"])"[^"]{0,2000}+"(?=[\n,;\t|"])|")*+\n')
# A cell that fills its fixed width touches its neighbour: -18**** or -999.9-999.9.
_TOUCHING = re.compile(r"(?<=\d)(?=\*\*\*|-\d+\.\d+(?![\d.]))|(?<=\*\*)(?=-?\d)")


class Row:
    def __init__(self, line: int, cells: list[str], raw: str = "") -> None:
        self.line, self.cells = line, cells  # lines count from 1, as in an editor
        self.text = raw or " ".join(cells)
        if not any(map(str.strip, cells)):
            self.kind = "empty"
        elif COMMENT_MARK.match(cells[0]) or _RULE.fullmatch(raw):
            self.kind = "comment"
        elif any(kind_of(cell) in ("number", "time") for cell in cells):
            self.kind = "data"
        elif re.fullmatch(r"\[[A-Z][\w -]{2,}\]\W*", self.text):
            self.kind = "section"
        else:
            self.kind = "text" if "word" in map(kind_of, cells) else "gaps"

    def padded(self, width: int) -> "Row":
        return Row(self.line, self.cells + [""] * (width - len(self.cells)), self.text)


class Batch(NamedTuple):
    rows: Iterable[Row]  # are split only if pandas cannot read the text
    data: bytes = b""  # the text as UTF-8
    lines: int = 0


class Page:
    def __init__(self, batches: Iterator[Batch], separator: str | None, options: Options) -> None:
        self.batches, self.separator, self.options = batches, separator, options
        self.ahead: list[Row] = []  # rows that were looked at, and are still to be taken

    def split(self, batch: Batch) -> list[Row]:
        """Its rows, with NA for each word that --missing names."""
        if not (words := self.options.gap_words - {""}):
            return list(batch.rows)
        return [
            Row(
                row.line,
                ["NA" if c.strip().casefold() in words else c for c in row.cells],
                row.text,
            )
            for row in batch.rows
        ]

    def sample(self) -> list[Row]:
        """The next rows, which stay to be taken."""
        size = 0
        while len(self.ahead) <= SAMPLE_ROWS and size < 1e7 and (batch := next(self.batches, None)):
            self.ahead += self.split(batch)
            size += len(batch.data)
        return self.ahead[: SAMPLE_ROWS + 1]

    def rest(self) -> Iterator[Row]:
        yield from self.ahead
        for batch in self.batches:
            yield from self.split(batch)


def split_lines(text: str, number: int, separator: str) -> Iterator[Row]:
    for line in _LINE.findall(text):
        raw = line[:-1].replace("\n", " ")
        yield Row(number, split_line(raw, separator), raw)
        number += line.count("\n")


def split_line(line: str, separator: str) -> list[str]:
    line = _END_COMMENT.sub("", line) if "#" in line else line
    if separator == SPACES:
        found = re.findall(r'"([^"]*)"|([^ \t]+)', _TOUCHING.sub(" ", line))
        return [inside or bare for inside, bare in found]
    if '"' in line:
        with suppress(csv.Error):
            return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return line.split(separator) if line.strip() else []


def trimmed(cells: list[str]) -> list[str]:
    """Without the empty cells that trailing separators leave."""
    return cells[: next((end for end in range(len(cells), 0, -1) if cells[end - 1].strip()), 0)]


def typical(rows: list[Row]) -> list[Row]:
    """A few rows that show what the data look like: later ones, clear of titles and headers."""
    rows = [row for row in rows if row.kind == "data"] or [r for r in rows if r.kind == "text"]
    later = rows[len(rows) // 2 :]
    return later[:: 1 + min(sum(len(row.cells) for row in later) // 200, len(later) // 20)]
