"""Which line names the columns."""

import re
from itertools import pairwise

from alphaloc.readers.cells import COMMENT_MARK, Kind, Row, trimmed
from alphaloc.readers.options import SPACES
from alphaloc.readers.wording import quoted

_UNIT = re.compile(
    r"[(\[].*[)\]]|[-=_ ]*|[%°].?|[kmunµμ]?(?:s|sec|v|a|m|g|hz|pa|w)(?:/\w+)?|units?:?.*|a\.?u\.?"
    r"|bpm|mmhg|deg ?[cf]?|[ck]|cm|min|h|(?:milli)?seconds|usd|eur|[ymdhs]{2,4}(?:\W[ymdhs]{2,4})+",
    re.IGNORECASE,
)


def find_header(
    above: list[Row], data: list[Row], kinds: list[Kind], wanted: bool | None, separator: str | None
) -> tuple[Row | None, list[str]]:
    """The header, with one cell a column, and notes. It is a row of `above` or the first of `data`.

    `wanted` is the user's word on whether there is one.
    """
    if wanted is False:
        return None, []
    named = [
        header
        for row in above
        if not row.is_comment and (header := _as_header(row, data, kinds, separator))
    ]
    if named:
        not_units = [row for row in named if not all(map(_UNIT.fullmatch, row.cells))]
        fullest = max(reversed(not_units or named[:1]), key=lambda row: _filled(row, kinds))
        return named[0] if wanted else fullest, []

    first = Row(data[0].line, [cell.strip() for cell in data[0].cells])
    if wanted:
        return first, []
    # pandas names columns 0, 1, 2, ... unless told otherwise, and leaves its index unnamed.
    numbered = first.cells[1:] if first.cells[0] == "" else first.cells
    if numbered == [str(index) for index in range(len(numbered))]:
        if len(numbered) >= 3 or (numbered != first.cells and kinds[0] is not Kind.MISSING):
            return first, [f"Line {first.line} is taken as a header. --no-header reads it as data."]
        if len(data) > 1 and not data[1].cells[-1].strip().isdecimal():
            text = quoted(first.text)
            return None, [f"Line {first.line}, {text}, is read as data. --header skips it."]
    return _commented_header(above, kinds, separator), []


def _filled(header: Row, kinds: list[Kind]) -> int:
    """How many columns of values it names: a title that a spreadsheet padded names only one."""
    pairs = list(zip(header.cells, kinds, strict=False))
    return sum(bool(name) for name, kind in pairs[len(pairs) > 1 :] if kind is Kind.NUMBER)


def _as_header(row: Row, data: list[Row], kinds: list[Kind], separator: str | None) -> Row | None:
    names = _names(row.cells, separator)
    width = max(len(trimmed(each.cells)) for each in data[:20])
    is_sentence = len(names) == 1 and names[0].count(" ") > 1
    if len(row.cells) == width - 1 and not is_sentence and _has_row_names(data, kinds):
        names = ["", *names]  # R leaves out the cell above its row names
    if separator == SPACES and len(names) != len(kinds):
        return None
    if len(names) < min(width, len(kinds)) and (len(names) < 2 or len(row.cells) < width):
        return None
    return Row(row.line, names)


def _commented_header(above: list[Row], kinds: list[Kind], separator: str | None) -> Row | None:
    """A last comment with one word a column, as numpy.savetxt writes its header."""
    if not above or not above[-1].is_comment:
        return None
    line, cells = above[-1]
    names = [COMMENT_MARK.sub("", cells[0], count=1), *cells[1:]]
    if separator == SPACES:
        names = list(filter(None, names))
    names = _names(names, separator)
    is_sentence = len(names) == 1 and " " in names[0]
    return Row(line, names) if len(names) == len(kinds) and not is_sentence else None


def _names(cells: list[str], separator: str | None) -> list[str]:
    names: list[str] = []
    for cell in trimmed(cells):
        if separator == SPACES and names and cell.startswith(("(", "[")):
            names[-1] += f" {cell}"  # "Time (s)" is one name
        else:
            names.append(cell.strip())
    return names


def _has_row_names(data: list[Row], kinds: list[Kind]) -> bool:
    if kinds and kinds[0] in (Kind.WORD, Kind.TIME):
        return True
    first = [row.cells[0].strip() for row in data[:20]]
    return all(map(str.isdecimal, first)) and all(int(a) < int(b) for a, b in pairwise(first))
