"""Which cells and values stand for a missing sample."""

from collections.abc import Iterable

import numpy as np

from alphaloc.arrays import Floats
from alphaloc.readers.spelling import MARKS, parse_number

_USUAL = {"", "na", "n/a", "#n/a", "<na>", "nan", "+nan", "-nan", "nat", "null", "none"}
_COMMON_CODES = (-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -99999, -32768)


class Missing:
    """The usual spellings, and those given by --missing. A number matches in any spelling."""

    def __init__(self, given: Iterable[str]) -> None:
        words = {str(word).strip().casefold() for word in given}
        self.words = _USUAL | words
        self.includes_empty_rows = "" in words
        self.numbers = [value for word in words if (value := _value(word)) is not None]

    def __contains__(self, cell: str) -> bool:
        return cell.strip().casefold() in self.words


def _value(word: str) -> float | None:
    if word.lstrip("+-") in ("inf", "infinity"):
        return float(word)
    values = (parse_number(word, mark) for mark in MARKS)
    return next((value for value in values if value is not None), None)


def suspect_code_notes(values: Floats) -> list[str]:
    """Point out a code such as -999 far below the other values, which would swamp F(n)."""
    lowest = np.fmin.reduce(values)
    if not np.isclose(lowest, _COMMON_CODES, rtol=1e-7).any():
        return []
    if np.min(values, where=values > lowest, initial=np.inf) < lowest / 2:
        return []
    return [
        f"{lowest:g} is read as a value, far below the others. "
        f"If it marks missing samples, pass --missing={lowest:g}."
    ]
