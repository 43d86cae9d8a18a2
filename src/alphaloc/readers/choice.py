"""Choose the columns to analyse, by --column or by what they hold."""

import re
import unicodedata
from collections.abc import Callable

from alphaloc.readers.roles import has_numbers, only_rises, value_columns
from alphaloc.readers.table import Column, Table
from alphaloc.readers.wording import listed, quoted


def choose_columns(table: Table, wanted: str | None) -> tuple[list[Column], list[str]]:
    """The columns to analyse, and notes on the choice."""
    noun, notes = table.noun, []
    candidates = named_columns(table, wanted)
    chosen = candidates if len(candidates) == 1 else value_columns(candidates)
    if not chosen:
        faults = (column.fault for column in candidates if column.fault)
        raise ValueError(
            f"It has no {noun} of values, only times, indices, text or gaps: {_titles(candidates)}"
            f". {next(faults, 'Pick one with --column, or name the --separator.')}"
        )
    if len(chosen) > 1 and not _is_all(wanted):
        raise ValueError(
            f"It has {len(chosen)} {noun}s of values: {_titles(chosen)}. "
            "Pick one with --column, by name or position, or take each with --column all."
        )
    for column in chosen:
        if column.fault:
            raise ValueError(column.fault)
        if not has_numbers(column):
            raise ValueError(
                f"{noun.capitalize()} {column.title} holds no numbers, only text, times or "
                "missing values. Pick another with --column, or name the --separator."
            )
        if only_rises(column):
            column.notes.append(
                "The values only rise, like a clock. If they are the times of events, "
                "analyse the intervals between them instead."
            )

    taken = {column.position for column in chosen}
    others = [column for column in candidates if column.position not in taken]
    if others or (wanted and wanted.isdecimal() and chosen[0].name not in (None, wanted)):
        rest = f" Passed over as time, index, constant or text: {_titles(others)}." * bool(others)
        notes.append(f"Took {noun}{'s' * (len(chosen) > 1)} {_titles(chosen)}.{rest}")
    return chosen, notes


def named_columns(table: Table, wanted: str | None) -> list[Column]:
    """The columns that --column leaves in the running. It needs no values, only names."""
    if wanted is None or _is_all(wanted):
        return table.columns
    if wanted.isdecimal() and 1 <= int(wanted) <= len(table.columns):
        return [table.columns[int(wanted) - 1]]
    for is_match in _EVER_LOOSER:
        matches = [each for each in table.columns if each.name and is_match(each.name, wanted)]
        if len(matches) > 1 and len({_folded(each.label) for each in matches}) == 1:
            raise ValueError(
                f"Several {table.noun}s are called {quoted(wanted)}: {_titles(matches)}. "
                "Give --column a position."
            )
        if matches:
            return matches
    raise ValueError(
        f"It has no {table.noun} {quoted(wanted)}. Give --column one of these, by name or "
        f"position from 1: {_titles(table.columns)}."
    )


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _is_short_for(name: str, wanted: str) -> bool:
    """Whether `wanted` leaves out only a group, a unit, or the place in a matrix ("eeg:2")."""
    stem = re.escape(_folded(wanted).lstrip("/"))
    return re.fullmatch(rf"(.*/)?{stem} ?(\(.*\)|\[.*\]|:\d+)?", _folded(name)) is not None


_EVER_LOOSER: tuple[Callable[[str, str], bool], ...] = (
    lambda name, wanted: name == wanted,
    lambda name, wanted: _folded(name) == _folded(wanted),
    _is_short_for,
)


def _is_all(wanted: str | None) -> bool:
    return wanted is not None and wanted.casefold() == "all"


def _titles(columns: list[Column]) -> str:
    return listed([column.title for column in columns])
