"""How a cell spells a number, a time or a missing sample."""

import math
import re
from functools import lru_cache

ERROR_VALUE = r"#(?:N/A|NV\b|DIV/0!|(?:VALUE|WERT|NUM|REF|NULL)!|NAME\?)"  # of a spreadsheet

_GAP = re.compile(r"(?i)\.?|#?N/?A|<NA>|[+-]?NaN|NaT|null|None|-?1\.#(IND|QNAN)|\*+|--+")
_PLAIN = re.compile(r" *-?\d{1,99}(\.\d*)?(e[+-]?\d\d?)? *")  # spares most cells the full grammar
_TO_ASCII = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\uff0d", "-")
    | dict.fromkeys("\u00a0\u2009\u202f", " ")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff$€£¥₹₽₩")
    | {"\u2019": "'", "\uff0e": ".", "\uff0b": "+", "E": "e", "D": "e", "d": "e"}
)
_DECORATIONS = {
    re.compile(r"""^="(.*)"$|^'(.*?)'?$"""): r"\1\2",  # a spreadsheet's ways to protect a cell
    re.compile(r"^\((.+)\)$|^(.+?) *-$"): r"-\1\2",  # accountants' minus
    re.compile(r" ?[x\u00d7*] ?10\^"): "e",
}
_DECORATED = re.compile(r"^[='(]|-$|\^")
_DIGITS = {  # by the decimal mark. India groups by hundreds above a thousand.
    ".": r"(?:\d+|[1-9]\d{0,2}(?:[,' ]\d{3}){1,4}|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?|\.\d+",
    ",": r"(?:\d+|[1-9]\d{0,2}(?:[.' ]\d{3}){1,4})(?:,\d+)?|,\d+",
}
_NUMBER = {  # weather services flag an estimated value with a star
    mark: re.compile(rf"([+-]?) *({digits})(?:e([+-]?\d{{1,4}}))? ?(%?)\*{{0,2}}")
    for mark, digits in _DIGITS.items()
}
_UNGROUP = {".": str.maketrans("", "", ",' "), ",": str.maketrans(",", ".", ".' ")}

WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )"
MONTH_NAMES = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?:{'|'.join(MONTH_NAMES)})[a-z]*\.?"
_DATE = (
    r"\d{1,4}([-/.])\d\d?\1\d{1,4}|\d{4}[-/]\d\d?|\d\d?/\d{4}|\d{4}[- ]?[qwm]\d\d?"
    r"|q\d[- ]\d{4}|\d{8}[t: _]\d{4}(?:\d\d)?"
    r"|\d{4}[年년] ?\d\d?[月월](?: ?\d\d?[日일])?"
    rf"|(?:\d\d?[-. ]*)?{_MONTH}[- ]*\d{{1,4}}(?:,? \d{{4}})?|\d{{1,4}}[- ]{_MONTH}(?:[- ]\d\d?)?"
)
_CLOCK = r"\d+:\d\d(?::\d\d(?::\d{3})?)?(?:[.,]\d+)?(?: ?[ap]m)?"
_CLOCK += r" ?(?:z|[a-z]{3,4})?(?:[+-]\d\d(?::?\d\d)?)?"
_TIME = re.compile(rf"{WEEKDAY}?(?:{_DATE})(?:(?:t|,? +){_CLOCK})?|{_CLOCK}", re.IGNORECASE)


def parse_number(cell: str, decimal: str) -> float | None:
    """The finite number in a cell under this decimal mark, or None. 12% is 0.12."""
    text = cell.translate(_TO_ASCII).strip()
    for pattern, plain in _DECORATIONS.items() if _DECORATED.search(text) else ():
        text = pattern.sub(plain, text)
    if not (match := _NUMBER[decimal].fullmatch(text)):
        return None
    sign, digits, exponent, percent = match.groups()
    power = int(exponent or 0) - (2 if percent else 0)
    value = float(f"{sign}{digits.translate(_UNGROUP[decimal])}e{power}")
    return value if math.isfinite(value) else None


def possible_marks(cell: str) -> list[str]:
    """The decimal marks under which the cell is a number."""
    return [mark for mark in ".," if parse_number(cell, mark) is not None]


def is_number(cell: str) -> bool:
    return kind_of(cell) == "number"


def is_time(cell: str) -> bool:
    return _TIME.fullmatch(cell.strip().strip("'[]")) is not None


@lru_cache(4096)
def kind_of(cell: str) -> str:
    """One of "number", "time", "gap" and "word"."""
    if _PLAIN.fullmatch(cell) or possible_marks(cell):
        return "number"
    return "gap" if _GAP.fullmatch(cell.strip()) else "time" if is_time(cell) else "word"
