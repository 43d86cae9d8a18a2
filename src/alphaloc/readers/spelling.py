"""How numbers, dates and times are spelled in a cell."""

import math
import re

MARKS = (".", ",")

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
    return re.compile(rf"([+-]?) *({digits})(?:e([+-]?\d{{1,4}}))? ?(%?)")


_NUMBER = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
_UNGROUP = {".": str.maketrans("", "", ",' "), ",": str.maketrans(",", ".", ".' ")}

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = (
    r"\d{1,4}([-/.])\d\d?\1\d{1,4}|\d{4}[-/]\d\d?|\d\d?/\d{4}|\d{4}[- ]?[qwm]\d\d?"
    rf"|(?:\d\d?[-. ]*)?{_MONTH}[- ]*\d{{1,4}}(?:, \d{{4}}| \d{{4}})?|\d\d?[- ]{_MONTH}"
)
_CLOCK = r"\d+:\d\d(?::\d\d)?(?:[.,]\d+)? ?(?:[ap]m|z|utc|[+-]\d\d:?\d\d)?"
_TIME = re.compile(rf"(?:{_DATE})(?:(?:t|,? +){_CLOCK})?|{_CLOCK}", re.IGNORECASE)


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


def is_number(cell: str) -> bool:
    return any(parse_number(cell, mark) is not None for mark in MARKS)


def is_time(cell: str) -> bool:
    return _TIME.fullmatch(cell.strip()) is not None
