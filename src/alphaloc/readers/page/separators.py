"""Guess what separates the cells of a text file."""

import re
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from alphaloc.findings import option
from alphaloc.readers.messages import quoted
from alphaloc.readers.options import SPACES, WHOLE_LINE, Options
from alphaloc.readers.page.rows import COMMENT_MARK, split_line, trimmed
from alphaloc.readers.spelling import is_number, is_time, kind_of, parse_number

_CANDIDATES = ("\t", ";", "|", ",", SPACES)  # each wins over those after it
_DIGIT = re.compile(r"\d")
_WORDS = re.compile(r"[^\W\d]{2}|^\W*[^\W\d]")
_PADDED_DECIMALS = re.compile(r"[, ]0\d|^-0,")  # 3,05 and -0,5 are no pairs of numbers
_COMMA_IN_DIGITS = re.compile(r"\d,\d")  # 10:00:00,5 is more often a time and a value
_MOST_LINES = 0.5
_NEARLY_ALL_LINES = 0.9

Cells = list[list[str]]


class Separator(NamedTuple):
    mark: str
    reason: str
    doubt: str = ""  # a warning, if it might well be another


def find_separator(lines: list[str], options: Options) -> Separator:
    """That of a table which starts with these lines. It is an error if two would do."""
    lines = [line for line in lines if line.strip() and not COMMENT_MARK.match(line)]
    body = _lines_to_judge(lines)
    cells = {mark: [split_line(line, mark) for line in body] for mark in _CANDIDATES}
    marks = _marks_that_split(body, cells)
    if not marks:
        return Separator(WHOLE_LINE, "Each line holds one cell.")
    if _each_is_one_time(body):
        return Separator(WHOLE_LINE, "Each line is one date or time.")
    if marks[0] not in (",", SPACES):
        return Separator(marks[0], "It splits most lines.")

    # Commas and spaces also stand within numbers, dates and words.
    heading = _heading(lines, body, marks)
    if _each_is_one_number(body, options.decimal):
        data = [line.strip() for line in lines[len(heading) :] if is_number(line)]
        return _one_number_or_two(data or body, heading, marks[0], options)
    mark = _comma_or_space(marks, cells, heading, body[0])
    if mark == "," and heading:
        _check_for_decimal_commas(cells[","], heading[-1])
    return Separator(mark, "It splits the lines into the most numbers and times.")


def _lines_to_judge(lines: list[str]) -> list[str]:
    """A few with digits, from the later half, which is clear of titles and headers."""
    with_digits = list(filter(_DIGIT.search, lines))
    return with_digits[len(with_digits) // 2 :: 1 + len(with_digits) // 100]


def _marks_that_split(body: list[str], cells: dict[str, Cells]) -> list[str]:
    """The candidates that split most lines, the strongest first."""
    marks = [mark for mark in _CANDIDATES if body and _splits_most(cells[mark])]
    if marks[:1] == ["\t"] and _tabs_only_align(body, cells["\t"], cells[SPACES]):
        return marks[1:]
    return marks


def _share(facts: list[bool]) -> float:
    return sum(facts) / len(facts)


def _splits_most(rows: Cells) -> bool:
    return _share([len(cells) > 1 for cells in rows]) >= _MOST_LINES


def _sense(rows: Cells) -> float:
    """The share of cells that are no words, or 0 if none is a number."""
    kinds = [kind_of(cell) for cells in rows for cell in cells[:200]]
    return 1 - kinds.count("word") / len(kinds) if "number" in kinds else 0


def _tabs_only_align(body: list[str], by_tabs: Cells, by_spaces: Cells) -> bool:
    """For tables lined up by hand: tabs after commas, or in runs that vary with a cell's length."""
    if _share([bool(re.search(r"[,;]\t|\t[,;]", line)) for line in body]) >= _MOST_LINES:
        return True
    if len(set(map(len, by_tabs))) > 1 and len(set(map(len, by_spaces))) == 1:
        return len({len(trimmed(cells)) for cells in by_tabs}) > 1
    return _sense(by_tabs) == 0 < _sense(by_spaces)


def _heading(lines: list[str], body: list[str], marks: list[str]) -> list[str]:
    """The lines above the data."""
    # Where the data themselves hold words, only a number in the last cell tells them apart.
    is_wordy = _share([bool(_WORDS.search(line)) for line in body]) >= _MOST_LINES

    def is_text(line: str) -> bool:
        ends = [cell for mark in marks for cell in trimmed(split_line(line, mark))[-1:]]
        return bool(_WORDS.search(line)) and not (is_wordy and any(map(is_number, ends)))

    heading = list(takewhile(is_text, lines))
    if len(heading) == len(lines):
        return list(takewhile(lambda line: not _DIGIT.search(line), lines))
    return heading


def _each_is_one_time(body: list[str]) -> bool:
    are_times = [is_time(line) and not _COMMA_IN_DIGITS.search(line) for line in body]
    return _share(are_times) >= _NEARLY_ALL_LINES


def _each_is_one_number(body: list[str], decimal: str | None) -> bool:
    return any(
        _share([parse_number(line, mark) is not None for line in body]) >= _NEARLY_ALL_LINES
        for mark in decimal or ".,"
    )


def _comma_or_space(
    marks: list[str], cells: dict[str, Cells], heading: list[str], example: str
) -> str:
    """The share of cells that make sense decides, and then whether the header has as many."""
    if len(marks) > 1 and _has_comma_before_each_space(cells[SPACES]):
        return ","
    merits = {}
    for mark in marks:
        header_widths = [len(split_line(line, mark)) for line in heading]
        merits[mark] = (_sense(cells[mark]), len(cells[mark][0]) in header_widths)
    if len(marks) > 1 and merits[","] == merits[SPACES] and _sense(cells[","]) > 0:
        raise ValueError(
            f"In {quoted(example)} the comma or the space may separate the columns. Pass "
            f"{option('separator', ',')} or {option('separator', 'space')}."
        )
    return max(marks, key=merits.__getitem__)


def _has_comma_before_each_space(rows: Cells) -> bool:
    """For lines such as "s2, after, 0.901". `rows` are split at their spaces."""
    return all(len(row) > 1 and all(cell.endswith(",") for cell in row[:-1]) for row in rows)


def _check_for_decimal_commas(rows: Cells, header: str) -> None:
    """For "t,v" above "1,0,05": there are more cells than names, and one starts with a zero."""
    names = len(split_line(header, ","))
    for cells in rows:
        if 1 < names < len(cells) and re.fullmatch(r"0\d+", cells[-1]):
            raise ValueError(
                f"In {quoted(','.join(cells))} commas seem to mark both columns and decimals. Save "
                f"it with semicolons, or pass {option('separator', ',')}."
            )


def _one_number_or_two(
    data: list[str], heading: list[str], mark: str, options: Options
) -> Separator:
    """For lines such as 12,5 or 1 234."""
    if mark == "," == options.decimal:
        return Separator(WHOLE_LINE, "The comma is the decimal mark.")
    rows = [split_line(line, mark) for line in data]
    is_padded = any(map(_PADDED_DECIMALS.search, data))
    if _starts_with_an_index(rows, is_padded):
        return Separator(mark, "The numbers before it count the rows, so it is no decimal mark.")

    has_one_name, has_two_names = _names_in(heading, mark)
    if has_two_names and not is_padded:
        return Separator(mark, "The header has two names.")
    if not has_two_names and (is_padded or _is_ragged(rows)):
        return Separator(WHOLE_LINE, "Each line makes sense only as one number.")

    example = quoted(next((line for line in data if mark in line), data[0]))
    has_tenths = {cells[-1] for cells in rows} == set("0123456789") and not has_two_names
    if has_tenths or has_one_name:
        doubt = f"{example} is read as one number. If it is two, give {option('separator')}."
        return Separator(WHOLE_LINE, "Each line looks like one number.", doubt)
    return _two_numbers_or_ask(example, mark, options)


def _names_in(heading: list[str], mark: str) -> tuple[bool, bool]:
    """Whether the header clearly has one name, and whether it clearly has two.

    "level" is one name and "year,level" is two. "Temperature, °C" proves neither.
    """
    split_headers = [line for line in heading[-2:] if len(trimmed(split_line(line, mark))) > 1]
    has_one_name = bool(heading) and not split_headers
    has_two_names = mark == "," and any(re.search(r",\S", line) for line in split_headers)
    return has_one_name, has_two_names


def _two_numbers_or_ask(example: str, mark: str, options: Options) -> Separator:
    """Where nothing in the file tells one number from two."""
    asks_for_a_further_column = (options.column or "1").casefold() not in ("1", "all")
    if mark == SPACES or asks_for_a_further_column:
        return Separator(mark, "It splits each line into two numbers.")
    raise ValueError(
        f"{example} may be one number or two. Pass {option('decimal', ',')} for a decimal comma, "
        f"{option('separator', ',')} for two columns, or {option('separator', 'none')} with "
        f"{option('decimal', '.')} for thousands."
    )


def _starts_with_an_index(rows: Cells, is_padded: bool) -> bool:
    steps = np.diff([parse_number(cells[0], ".") or 0 for cells in rows])
    if steps.size < 2 or steps.min() * steps.max() <= 0:
        return False
    is_even = np.ptp(steps) < 0.01 * abs(steps[0])
    return bool(is_even) or not is_padded


def _is_ragged(rows: Cells) -> bool:
    """Some lines lack the mark. The last one proves nothing, because it may be cut off."""
    return sum(len(cells) != len(rows[0]) for cells in rows[:-1]) > len(rows) / 50
