"""Which rows name the columns."""

import re
from itertools import accumulate, pairwise

from alphaloc.readers.messages import quoted
from alphaloc.readers.options import SPACES
from alphaloc.readers.page.rows import COMMENT_MARK, Row, trimmed
from alphaloc.readers.spelling import Kind

FIELD_WIDTH = re.compile(r"\d+[sdn]")  # as in the second row of an RDB file
_UNIT = re.compile(
    r"[(\[].*[)\]]|[-=_ ]*|[%°].?|[kmunµμ]?(?:s|sec|v|a|m|g|hz|pa|w)(?:/\w+)?|units?:?.*|a\.?u\.?"
    r"|bpm|mmhg|deg ?[cf]?|[ck]|cm|min|h|(?:milli)?seconds|hours|days|usd|eur"
    rf"|[ymdhs]{{2,4}}(?:\W[ymdhs]{{2,4}})+|{FIELD_WIDTH.pattern}",
    re.IGNORECASE,
)
_NAMES_SETTING = re.compile(r"(channel|column|signal) ?(title|name|label)?s? ?[:=]", re.IGNORECASE)


def find_header(
    above: list[Row], data: list[Row], kinds: list[Kind], wanted: bool | None, separator: str | None
) -> tuple[list[Row], str | None]:
    """The header's rows with the main one first, and a warning if the first row is in doubt.

    They are rows of `above`, or the first of `data`. `wanted` is the user's word on the matter.
    """
    if wanted is False:
        return [], None
    for row in above:
        if _NAMES_SETTING.fullmatch(row.cells[0]) and len(row.cells) >= len(kinds) > 1:
            return [Row(row.line, ["", *_names(row.cells[1:], separator)])], None
    rows = (_as_header(row, data, kinds, separator) for row in above if not row.is_comment)
    if named := [row for row in rows if row]:
        not_units = [row for row in named if not all(map(_UNIT.fullmatch, row.cells))] or named[:1]
        main = named[0] if wanted else max(not_units[::-1], key=lambda row: _distinct(row, kinds))
        near = [row for row in named if row is not main and abs(row.line - main.line) <= 2]
        return [main, *near], None

    first = Row(data[0].line, [cell.strip() for cell in data[0].cells])
    if wanted:
        return [first], None
    # pandas names columns 0, 1, 2, ... unless told otherwise, and leaves its index unnamed.
    numbered = first.cells[1:] if first.cells[0] == "" else first.cells
    if numbered == [str(index) for index in range(len(numbered))]:
        if len(numbered) >= 3 or (numbered != first.cells and kinds[0] is not Kind.MISSING):
            return [first], f"Line {first.line} is taken as a header. --no-header reads it as data."
        if len(data) > 1 and not data[1].cells[-1].strip().isdecimal():
            text = quoted(first.text)
            return [], f"Line {first.line}, {text}, is read as data. --header skips it."
    return _commented_header(above, kinds, separator), None


def column_names(header: list[Row], width: int) -> list[list[str]]:
    """For each column its name, and then what each row of the header says of it."""
    rows = {row.line: row.cells + [""] * (width - len(row.cells)) for row in header}
    main = rows[header[0].line]
    # A name that spans columns stands above the first of them only.
    spread = [
        cells if line >= header[0].line else list(accumulate(cells, lambda a, b: b or a))
        for line, cells in sorted(rows.items())
    ]
    names = []
    for index, name in enumerate(main[:width]):
        said = list(dict.fromkeys(cells[index] for cells in spread if cells[index]))
        if name and main.count(name) > 1:
            name = " ".join(each for each in said if each == name or not _UNIT.fullmatch(each))
        names.append([name, *said])
    return names


def _distinct(header: Row, kinds: list[Kind]) -> int:
    """How many columns of values it tells apart: a title that a spreadsheet padded names one."""
    pairs = list(zip(header.cells, kinds, strict=False))
    return len({name for name, kind in pairs[len(pairs) > 1 :] if name and kind is Kind.NUMBER})


def _as_header(row: Row, data: list[Row], kinds: list[Kind], separator: str | None) -> Row | None:
    names = _names(row.cells, separator)
    width = min(max(len(trimmed(each.cells)) for each in data[:20]), len(kinds))
    is_sentence = len(names) == 1 and names[0].count(" ") > 1
    if len(row.cells) == width - 1 and not is_sentence and _has_row_names(data, kinds):
        names = ["", *names]  # R leaves out the cell above its row names
    if separator == SPACES and len(names) != len(kinds):
        return None
    if len(names) < width and (len(names) < 2 or len(row.cells) < width):
        return None
    return Row(row.line, names)


def _commented_header(above: list[Row], kinds: list[Kind], separator: str | None) -> list[Row]:
    """A last comment with one word a column, as numpy.savetxt writes its header."""
    comments = [row for row in above if not row.is_comment or re.search(r"\w", row.text)]
    if not comments or not comments[-1].is_comment:
        return []
    line, cells, _ = comments[-1]
    names = [COMMENT_MARK.sub("", cells[0], count=1), *cells[1:]]
    names = _names(list(filter(None, names)) if separator == SPACES else names, separator)
    is_sentence = len(names) == 1 and " " in names[0]
    return [Row(line, names)] if len(names) == len(kinds) and not is_sentence else []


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
