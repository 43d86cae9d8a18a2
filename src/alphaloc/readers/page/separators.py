"""Detect what separates the cells of a text file."""

import re
from itertools import pairwise

from alphaloc.readers.messages import quoted
from alphaloc.readers.options import SPACES, WHOLE_LINE, Options
from alphaloc.readers.page.rows import Row, trimmed, typical
from alphaloc.readers.page.splitting import split_line
from alphaloc.readers.spelling import MARKS, Kind, is_number, kind_of, parse_number

_NO_WHOLE_NUMBERS = re.compile(r"[, ]0\d|^-0,")  # "3,05" and "-0,5" are no pairs of numbers


def detect_separator(lines: list[str], options: Options) -> tuple[str, list[str]]:
    """The separator of a file that starts with these lines, and a warning if it is a guess."""
    rows = [Row(0, [line], line) for line in lines if line.strip()]
    body = [row.cells[0] for row in typical(rows)]
    for separator in "\t;|":
        if _splits_most(body, separator) and not _only_aligns(body, separator, options):
            return separator, []

    candidates = [each for each in (",", SPACES) if _splits_most(body, each)]
    if not candidates:
        return WHOLE_LINE, []
    content = [row.cells[0] for row in rows if not row.is_comment]
    above = _lines_above_data(content, candidates)
    marks = [options.decimal] if options.decimal else MARKS
    if any(_most([parse_number(line, mark) is not None for line in body], 0.9) for mark in marks):
        return _one_number_or_two(content[len(above) :], above, candidates[0], options)

    scores = {each: _score(body, above, each, options) for each in candidates}
    if len(set(scores.values())) < len(scores) and scores[","][0] > 0:
        raise ValueError(
            f"In {quoted(body[0])} the comma or the space may separate the columns. "
            "Pass --separator ',' or --separator space."
        )
    separator = max(scores, key=scores.__getitem__)
    if separator == "," and above:
        _refuse_commas_in_both_roles(body, above[-1])
    return separator, []


def _most(facts: list[bool], share: float = 0.5) -> bool:
    return bool(facts) and sum(facts) >= share * len(facts)


def _splits_most(body: list[str], separator: str) -> bool:
    return _most([len(split_line(line, separator)) > 1 for line in body])


def _only_aligns(body: list[str], separator: str, options: Options) -> bool:
    """Whether tabs are mere padding: after a comma, or in runs that vary with a cell's length."""
    if separator != "\t":
        return False
    if _most([re.search(r"[,;]\t|\t[,;]", line) is not None for line in body]):
        return True
    rows = [split_line(line, "\t") for line in body]
    is_ragged = len({len(cells) for cells in rows}) > 1
    if is_ragged and len({len(split_line(line, SPACES)) for line in body}) == 1:
        return len({len(trimmed(cells)) for cells in rows}) > 1
    by_tabs, by_spaces = (_score(body, [], each, options)[0] for each in ("\t", SPACES))
    return by_tabs == 0 < by_spaces


def _lines_above_data(lines: list[str], separators: list[str]) -> list[str]:
    def is_data(line: str) -> bool:
        splits = (trimmed(split_line(line, separator)) for separator in separators)
        return is_number(line) or any(cells and is_number(cells[-1]) for cells in splits)

    def is_words(line: str) -> bool:
        return re.search(r"[^\W\d]{2}|^\W*[^\W\d]", line) is not None

    # Where the data themselves hold words, only a number in the last cell tells them apart.
    wordy = _most([is_words(line) for line in lines[len(lines) // 2 :]])
    for index, line in enumerate(lines):
        if is_data(line) if wordy else not is_words(line):
            return lines[:index]
    return []


def _score(
    body: list[str], above: list[str], separator: str, options: Options
) -> tuple[float, bool]:
    """The share of cells that make sense, then whether the header has as many."""
    rows = [split_line(line, separator) for line in body]
    kinds = [kind_of(cell, options.missing) for cells in rows for cell in cells]
    share = 1 - kinds.count(Kind.WORD) / len(kinds) if Kind.NUMBER in kinds else 0
    header_fits = any(len(split_line(line, separator)) == len(rows[0]) for line in above)
    return share, header_fits


def _one_number_or_two(
    data: list[str], above: list[str], separator: str, options: Options
) -> tuple[str, list[str]]:
    """Settle lines such as 12,5 or 1 234, which may be one number or two."""
    data = [line.strip() for line in data if is_number(line)]
    rows = [split_line(line, separator) for line in data]
    example = quoted(next((line for line in data if separator in line), data[0]))
    if separator == "," and options.decimal == ",":
        return WHOLE_LINE, []
    padded = any(map(_NO_WHOLE_NUMBERS.search, data))
    if _counts_up([cells[0] for cells in rows], evenly=padded):
        return separator, []

    # The last line proves nothing, because it may be cut off.
    ragged = sum(len(cells) != len(rows[0]) for cells in rows[:-1]) > len(rows) / 50
    headers = [line for line in above[-2:] if len(trimmed(split_line(line, separator))) > 1]
    # "Temperature, °C" is one name; "year,level" is two.
    is_split = any(re.search(r",\S", line) for line in headers) if separator == "," else False
    if is_split and not padded:
        return separator, []
    if not is_split and (padded or ragged):
        return WHOLE_LINE, []
    has_tenths = {cells[-1] for cells in rows} == set("0123456789")
    if (above and not headers) or (has_tenths and not is_split):
        warning = f"{example} is read as one number. If it is two, name the --separator."
        return WHOLE_LINE, [warning]
    if separator == SPACES or (options.column or "1").casefold() not in ("1", "all"):
        return separator, []
    raise ValueError(
        f"{example} may be one number or two. Pass --decimal ',' for a decimal comma, "
        "--separator ',' for two columns, or --separator none --decimal '.' for thousands."
    )


def _counts_up(cells: list[str], evenly: bool) -> bool:
    values = [value for cell in cells if (value := parse_number(cell, ".")) is not None]
    steps = [later - earlier for earlier, later in pairwise(values)]
    if len(steps) < 2 or min(steps) * max(steps) <= 0:
        return False
    return not evenly or max(steps) - min(steps) < 0.01 * abs(steps[0])


def _refuse_commas_in_both_roles(body: list[str], header: str) -> None:
    width = len(split_line(header, ","))
    for line in body:
        cells = split_line(line, ",")
        if 1 < width < len(cells) and re.fullmatch(r"0\d+", cells[-1]):
            raise ValueError(
                f"In {quoted(line)} commas seem to mark both columns and decimals. Save it with "
                "semicolons between the columns, or pass --separator ',' if each comma is one."
            )
