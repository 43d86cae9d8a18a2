"""The one way in: from a file name to its series."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from alphaloc.arrays import Floats
from alphaloc.readers.choice import choose_columns
from alphaloc.readers.formats import read_table
from alphaloc.readers.missing import suspect_code_notes
from alphaloc.readers.options import Options


@dataclass(frozen=True)
class Series:
    """One column of a file."""

    source: str
    column: str  # its name, or else its position from 1
    values: Floats  # NaN for each missing value
    notes: tuple[str, ...] = ()  # what the reader decided, for the user to check


def read_series(
    source: str | Path,
    column: str | int | None = None,
    *,
    missing: Sequence[str] = (),
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    header: bool | None = None,
    skip_lines: int = 0,
) -> list[Series]:
    """The series in the file `source`, or on standard input if it is "-".

    `column` is a name in any letter case, a position from 1, or "all". Whatever is None is
    detected. Every failure is a ValueError that names the file, the cause and the remedy.
    """
    name = "standard input" if source == "-" else source
    try:
        options = Options.checked(
            column, missing, separator, decimal, encoding, sheet, header, skip_lines
        )
        table = read_table(source, options)
        chosen, choice_notes = choose_columns(table, options.column)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
    except OSError as error:
        cause = error.strerror or error
        raise ValueError(f"{name}: It cannot be read ({cause}). Check the path.") from None
    except MemoryError:
        raise ValueError(
            f"{name}: It does not fit in this computer's memory. Read one --column at a time."
        ) from None
    notes = (*table.notes, *choice_notes)
    return [
        Series(
            str(source),
            each.label,
            each.values,
            (*notes, *each.notes, *suspect_code_notes(each.values)),
        )
        for each in chosen
    ]
