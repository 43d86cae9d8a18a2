"""Choose the columns to analyse, by --column or by what they hold."""

import re
import unicodedata
from collections.abc import Callable

import numpy as np

from alphaloc.readers.messages import quoted
from alphaloc.readers.options import Options
from alphaloc.readers.series.axis import calendar_field, has_clock_name, is_whole, known, trend
from alphaloc.readers.table import Column, Table, titles

_IDENTIFIER = re.compile(
    r"subj(ect)?|participant|patient|station|stn|sta?id|souid|site|ticker|symbol|sensor|source|id"
)


class NoSuchColumn(ValueError):
    pass


def named_columns(table: Table, wanted: str | None, option: str = "--column") -> list[Column]:
    """The columns that a name leaves in the running. It needs no values."""
    wanted = wanted or table.default
    if wanted is None or wanted.casefold() == "all":
        return table.columns
    if wanted.isdecimal() and 1 <= int(wanted) <= len(table.columns):
        return [table.columns[int(wanted) - 1]]
    for is_match in _EVER_LOOSER:
        matches = [each for each in table.columns if is_match(each, wanted)]
        if len(matches) > 1 and len({_folded(each.label) for each in matches}) == 1:
            raise ValueError(
                f"Several {table.noun}s are called {quoted(wanted)}: {titles(matches)}. "
                f"Give {option} a position."
            )
        if matches:
            return matches
    raise NoSuchColumn(
        f"It has no {table.noun} {quoted(wanted)}. Give {option} one of these, by name or "
        f"position from 1: {titles(table.columns)}."
    )


def needed_columns(table: Table, options: Options) -> list[Column]:
    """Those that are asked for, and those whose name or place says that they may order the rows."""
    asked = set()
    for wanted, option in [(options.column, "--column"), *((each, "--by") for each in options.by)]:
        try:
            asked.update(named_columns(table, wanted, option))
        except NoSuchColumn:  # another table of the file may have it
            continue
    return [
        column
        for column in table.columns
        if column in asked
        or (column.position <= 5 and column.name is None)
        or any(test(column) for test in (has_clock_name, calendar_field, is_identifier))
    ]


def is_identifier(column: Column) -> bool:
    words = column.words
    is_plain = set(words[1:]) <= {"id", "no", "nr", "name", "number", "code"}
    return bool(words) and is_plain and _IDENTIFIER.fullmatch(words[0]) is not None


def choose_columns(
    table: Table, options: Options, taken: Callable[[Column], bool]
) -> tuple[list[Column], list[str]]:
    """The columns to analyse, and notes. `taken` tells those that give times or labels."""
    noun, wanted = table.noun, options.column
    candidates = named_columns(table, wanted)
    chosen = candidates if len(candidates) == 1 else _value_columns(candidates, taken)
    if not chosen:
        faults = (column.fault for column in candidates if column.fault)
        raise ValueError(
            f"It has no {noun} of values, only times, indices, text or gaps: {titles(candidates)}"
            f". {next(faults, 'Pick one with --column, or name the --separator.')}"
        )
    if len(chosen) > 1 and not options.takes_all:
        raise ValueError(
            f"It has {len(chosen)} {noun}s of values: {titles(chosen)}. "
            "Pick one with --column, by name or position, or take each with --column all."
        )
    for column in chosen:
        if column.fault:
            raise ValueError(column.fault)
        if not column.has_numbers:
            raise ValueError(
                f"{noun.capitalize()} {column.title} holds no numbers, only text, times or "
                "missing values. Pick another with --column, or name the --separator."
            )
    others = sorted(set(candidates) - set(chosen), key=lambda column: column.position)
    if others or (wanted and wanted.isdecimal() and chosen[0].name not in (None, wanted)):
        rest = f" Passed over as time, index, constant or text: {titles(others)}." * bool(others)
        return chosen, [f"Took {noun}{'s' * (len(chosen) > 1)} {titles(chosen)}.{rest}"]
    return chosen, []


def _value_columns(columns: list[Column], taken: Callable[[Column], bool]) -> list[Column]:
    """The columns that someone would want analysed."""
    numeric = [column for column in columns if column.has_numbers]
    rest = [
        column
        for column in numeric
        if column.is_in_order
        or not (column.is_spare or taken(column) or _is_index(column, column is numeric[0]))
    ]
    # A constant beside other values is a subject number or a sampling rate.
    varying = [each for each in rest if np.fmin.reduce(each.values) < np.fmax.reduce(each.values)]
    if rest:
        return varying or rest
    # A series that only rises looks like an index. Its place gives it away.
    present = [column for column in columns if column.name or column.fault or column.has_numbers]
    if numeric and numeric[-1] is present[-1]:
        return numeric[-1:] if len(present) == 1 or not has_clock_name(numeric[-1]) else []
    return []


def _is_index(column: Column, is_first: bool) -> bool:
    if calendar_field(column) or is_identifier(column) or (is_first and column.name == ""):
        values = known(column.values)
        if is_whole(values) and (column.name or np.unique(values).size == values.size):
            return True
    if has_clock_name(column) and trend(column.values):
        return True
    if not trend(column.values[:1000]):  # spares most columns the passes below
        return False
    steps = np.diff(known(column.values))
    if steps.min() * steps.max() < 0:
        return False
    is_decimal_year = (
        np.ptp(steps) < 0.3 * steps[0] and 1000 < column.values[0] < 2400 and steps[0] < 0.3
    )
    return bool(
        (is_first and steps.all()) or is_decimal_year or np.allclose(steps, steps[0], 0.01, 0)
    )


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _is_short_for(name: str, wanted: str) -> bool:
    """Whether `wanted` leaves out only a group, a unit, or the place in a matrix ("eeg:2")."""
    stem = re.escape(_folded(wanted).lstrip("/"))
    pattern = rf"(.*/)?{stem} ?(\(.*\)|\[.*\]|:\d+)?"
    return re.fullmatch(pattern, _folded(name).strip("'<>")) is not None


_EVER_LOOSER: tuple[Callable[[Column, str], bool], ...] = (
    lambda column, wanted: column.name == wanted,
    lambda column, wanted: _folded(column.name or "") == _folded(wanted),
    lambda column, wanted: _is_short_for(column.name or "", wanted),
    lambda column, wanted: any(_is_short_for(name, wanted) for name in column.other_names),
)
