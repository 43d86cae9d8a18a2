"""How a cell spells a number, a time or a missing sample."""

import math
import re
from collections.abc import Iterable
from enum import Enum, auto

MARKS = (".", ",")
USUAL_GAPS = ("", ".", "NA", "N/A", "#N/A", "<NA>", "NaN", "+NaN", "-NaN", "NaT", "null", "None")

_TO_ASCII = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\uff0d", "-")
    | dict.fromkeys("\u00a0\u2009\u202f", " ")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff$€£¥₹₽₩")
    | {"\u2019": "'", "\uff0e": ".", "\uff0b": "+", "E": "e", "D": "e", "d": "e"}
)
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'(.*?)'?""")  # a spreadsheet's ways to protect a cell
_ACCOUNTING_MINUS = re.compile(r"\((.+)\)|(.+)-")
_TIMES_TEN = re.compile(r" ?[x\u00d7*] ?10\^")


def _number_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    groups = rf"[1-9]\d{{0,2}}(?:[{thousands}' ]\d{{3}}){{1,4}}"
    lakhs = rf"[1-9]\d?(?:[{thousands}]\d\d)+[{thousands}]\d{{3}}" if thousands == "," else groups
    fraction = r"\.\d*" if decimal == "." else r",\d+"
    digits = rf"(?:\d+|{groups}|{lakhs})(?:{fraction})?|[{decimal}]\d+"
    # Weather services flag an estimated value with a star.
    return re.compile(rf"([+-]?) *({digits})(?:e([+-]?\d{{1,4}}))? ?(%?)\*?")


_NUMBER = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
_UNGROUP = {".": str.maketrans("", "", ",' "), ",": str.maketrans(",", ".", ".' ")}

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = (
    r"\d{1,4}([-/.])\d\d?\1\d{1,4}|\d{4}[-/]\d\d?|\d\d?/\d{4}|\d{4}[- ]?[qwm]\d\d?"
    rf"|(?:\d\d?[-. ]*)?{_MONTH}[- ]*\d{{1,4}}(?:, \d{{4}}| \d{{4}})?|\d{{1,4}}[- ]{_MONTH}"
    rf"|\d{{4}}[- ]{_MONTH}[- ]\d\d?"
)
_CLOCK = r"\d+:\d\d(?::\d\d)?(?:[.,]\d+)? ?(?:[ap]m|z|utc|[+-]\d\d:?\d\d)?"
_TIME = re.compile(rf"(?:{_DATE})(?:(?:t|,? +){_CLOCK})?|{_CLOCK}", re.IGNORECASE)
_BLANKED_OUT = re.compile(r"\*+|--+")


class Kind(Enum):
    NUMBER = auto()
    TIME = auto()
    WORD = auto()
    MISSING = auto()


class Missing:
    """The usual spellings, and those given by --missing. A number matches in any spelling."""

    def __init__(self, given: Iterable[str]) -> None:
        self.given = {str(word).strip().casefold() for word in given}
        self.words = self.given | {word.casefold() for word in USUAL_GAPS}
        self.numbers = [value for word in self.given if (value := any_number(word)) is not None]
        self.numbers += [
            float(word) for word in self.given if re.fullmatch("[+-]?inf(inity)?", word)
        ]

    def __contains__(self, cell: str) -> bool:
        return cell.strip().casefold() in self.words or bool(_BLANKED_OUT.fullmatch(cell.strip()))


def kind_of(cell: str, missing: Missing) -> Kind:
    if is_number(cell):
        return Kind.NUMBER
    if cell in missing:
        return Kind.MISSING
    return Kind.TIME if is_time(cell) else Kind.WORD


def parse_number(cell: str, decimal: str) -> float | None:
    """The finite number in a cell under this decimal mark, or None. 12% is 0.12."""
    text = cell.translate(_TO_ASCII).strip()
    match = _NUMBER[decimal].fullmatch(text) or _NUMBER[decimal].fullmatch(_undecorated(text))
    if not match:
        return None
    sign, digits, exponent, percent = match.groups()
    power = int(exponent or 0) - (2 if percent else 0)
    value = float(f"{sign}{digits.translate(_UNGROUP[decimal])}e{power}")
    return value if math.isfinite(value) else None


def _undecorated(text: str) -> str:
    if match := _KEPT_AS_TEXT.fullmatch(text):
        text = match[1] or match[2] or ""
    if match := _ACCOUNTING_MINUS.fullmatch(text):
        text = "-" + (match[1] or match[2]).strip()
    return _TIMES_TEN.sub("e", text)


def possible_marks(cell: str) -> list[str]:
    """The decimal marks under which the cell is a number."""
    return [mark for mark in MARKS if parse_number(cell, mark) is not None]


def any_number(cell: str) -> float | None:
    """The number under a decimal point, or else under a decimal comma."""
    value = parse_number(cell, ".")
    return parse_number(cell, ",") if value is None else value


def is_number(cell: str) -> bool:
    return any_number(cell) is not None


def is_time(cell: str) -> bool:
    return _TIME.fullmatch(cell.strip().strip("'[]")) is not None
