"""What the user has said about a file, checked and in one spelling."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from alphaloc.arrays import whole_number
from alphaloc.readers.missing import Missing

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


@dataclass(frozen=True)
class Options:
    """The arguments of `read_series`. None leaves the matter to detection."""

    column: str | None
    missing: Missing
    separator: str | None
    decimal: str | None
    encoding: str | None
    sheet: str | None
    header: bool | None
    skip_lines: int

    @classmethod
    def checked(
        cls,
        column: str | int | None,
        missing: Sequence[str],
        separator: str | None,
        decimal: str | None,
        encoding: str | None,
        sheet: str | None,
        header: bool | None,
        skip_lines: int,
    ) -> Self:
        return cls(
            None if column is None else str(column).strip(),
            Missing([missing] if isinstance(missing, str) else missing),
            None if separator is None else _separator(separator),
            None if decimal is None else _decimal(decimal),
            None if encoding is None else _encoding(encoding),
            None if sheet is None else str(sheet).strip(),
            header,
            whole_number(skip_lines, "--skip-lines", 0),
        )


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
