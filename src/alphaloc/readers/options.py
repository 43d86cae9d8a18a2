"""What the user has said about a file, checked and in one spelling."""

from collections.abc import Sequence

from alphaloc.arrays import real_number, whole_number
from alphaloc.readers.spelling import Missing

SPACES = " "  # as a separator: any run of spaces and tabs
WHOLE_LINE = "\n"  # as a separator: one cell a line

_SEPARATORS = {
    "comma": ",",
    "semicolon": ";",
    "tab": "\t",
    "\\t": "\t",
    "space": SPACES,
    "none": WHOLE_LINE,
}
_DECIMALS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}


class Options:
    """The arguments of `read_series`. None leaves the matter to detection."""

    def __init__(
        self,
        column: str | int | None,
        by: str | int | Sequence[str | int] | None,
        rate: float | None,
        missing: Sequence[str],
        separator: str | None,
        decimal: str | None,
        encoding: str | None,
        sheet: str | None,
        header: bool | None,
        skip_lines: int,
    ) -> None:
        self.column = None if column is None else str(column).strip()
        self.takes_all = str(self.column).casefold() == "all"
        labels = [str(each).strip() for each in ([by] if isinstance(by, str | int) else by or [])]
        self.never_splits = labels == ["none"]
        self.by = [] if self.never_splits else labels
        self.rate = None if rate is None else _rate(rate)
        self.missing = Missing([missing] if isinstance(missing, str) else missing)
        self.separator = None if separator is None else _separator(separator)
        self.decimal = None if decimal is None else _decimal(decimal)
        self.encoding = None if encoding is None else _encoding(encoding)
        self.sheet = None if sheet is None else str(sheet).strip()
        self.header = header
        self.skip_lines = whole_number(skip_lines, "--skip-lines", 0)


def _rate(given: float) -> float:
    if real_number(given, "--rate") <= 0:
        raise ValueError(f"--rate is {given!r}. Give the samples a second, a number above 0.")
    return float(given)


def _separator(given: str) -> str:
    separator = _SEPARATORS.get(given.lower(), given)
    if len(separator) != 1 or separator.isalnum() or separator in '"\r':
        raise ValueError(
            f"--separator is {given!r}. Give one punctuation mark, or tab, space or none."
        )
    return separator


def _decimal(given: str) -> str:
    if given.lower() not in _DECIMALS:
        raise ValueError(f"--decimal is {given!r}. Give '.' or ','.")
    return _DECIMALS[given.lower()]


def _encoding(given: str) -> str:
    try:
        "0".encode(given)
    except (LookupError, ValueError):
        raise ValueError(
            f"--encoding is {given!r}. Give a name such as utf-8, utf-16 or cp1252."
        ) from None
    return given
