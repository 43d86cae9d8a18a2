"""Compare one CSV table with its reference, row by row, and write such a reference."""

import csv
import math
from collections.abc import Iterator
from enum import Enum, auto
from functools import cache
from pathlib import Path
from typing import NamedTuple

from alphaloc.study.verification.tolerance import LEEWAY, OF_RESULTS, Precision

# The columns that say which row it is. All others hold results.
_LABELS = (
    *("number", "label", "panel", "method", "condition", "filter", "form", "place"),
    *("alpha0", "realization", "n", "t", "f"),
)
Cells = dict[str, str]
Place = tuple[tuple[str, str], ...]  # each label of a row, such as ("method", "dma")


class Fault(Enum):
    MISSING_TABLE = auto()
    UNREADABLE_TABLE = auto()
    MISSING_COLUMN = auto()
    EXTRA_COLUMN = auto()
    MISSING_ROW = auto()
    EXTRA_ROW = auto()
    OTHER_VALUE = auto()


class Difference(NamedTuple):
    fault: Fault
    place: Place = ()
    column: str = ""
    found: str = ""
    expected: str = ""
    size: float = math.inf  # in the unit of the tolerance; only two numbers have a finite one


class Table(NamedTuple):
    columns: list[str]
    rows: list[Cells]


def read_table(path: Path) -> Table:
    # A spreadsheet may have put a byte order mark in front.
    with path.open(encoding="utf-8-sig", newline="") as stream:
        reader = csv.DictReader(stream, restval="")
        table = Table(list(reader.fieldnames or []), list(reader))
    if any(None in row for row in table.rows):
        raise csv.Error("a row has more commas than the header")
    return table._replace(rows=[row for row in table.rows if any(row.values())])


def differences_from(reference: Table, path: Path, tolerance: float) -> list[Difference]:
    """Those of the table at `path`, in the order of the reference's rows."""
    try:
        table = read_table(path)
    except FileNotFoundError:
        return [Difference(Fault.MISSING_TABLE)]
    except (OSError, UnicodeError, csv.Error) as error:
        return [Difference(Fault.UNREADABLE_TABLE, found=str(error))]
    if unmatched := _unmatched_columns(reference, table):
        return unmatched
    return list(_differences_of_rows(reference, table, tolerance))


def rounded(table: Table, precision: Precision) -> list[dict[str, str | float]]:
    """The rows as a reference holds them."""
    return [
        {column: _rounded_cell(text, precision.digits) for column, text in row.items()}
        for row in table.rows
    ]


def _rounded_cell(text: str, digits: int) -> str | float:
    """A number goes back as a number, since text with a minus sign would be quoted."""
    try:
        number = float(f"{float(text):.{digits}g}")
    except ValueError:
        return text
    return int(number) if number.is_integer() else number


def _unmatched_columns(reference: Table, table: Table) -> list[Difference]:
    missing = [column for column in reference.columns if column not in table.columns]
    extra = [column for column in table.columns if column not in reference.columns]
    return [
        *(Difference(Fault.MISSING_COLUMN, column=column) for column in missing),
        *(Difference(Fault.EXTRA_COLUMN, column=column) for column in extra),
    ]


def _differences_of_rows(reference: Table, table: Table, tolerance: float) -> Iterator[Difference]:
    labels = [column for column in _LABELS if column in reference.columns]
    results = [column for column in reference.columns if column not in (*labels, LEEWAY)]
    unmatched: dict[Place, list[Cells]] = {}
    for row in table.rows:
        unmatched.setdefault(_place_of(row, labels), []).append(row)

    for expected in reference.rows:
        place = _place_of(expected, labels)
        if not unmatched.get(place):
            yield Difference(Fault.MISSING_ROW, place)
            continue
        found = unmatched[place].pop(0)
        leeway = float(expected.get(LEEWAY, 0))
        for column in results:
            texts = found[column], expected[column]
            size = _distance(*texts, leeway)
            if size > tolerance:
                yield Difference(Fault.OTHER_VALUE, place, column, *texts, size)

    for place, rows in unmatched.items():
        yield from (Difference(Fault.EXTRA_ROW, place) for _ in rows)


def _place_of(row: Cells, labels: list[str]) -> Place:
    return tuple((label, _spelled(row[label])) for label in labels if row[label])


@cache
def _spelled(label: str) -> str:
    """A scale such as 4.756828460010884 becomes the reference's 4.756828."""
    return str(_rounded_cell(label, OF_RESULTS.digits))


def _distance(found: str, expected: str, leeway: float) -> float:
    """Infinite between a number and anything else, so a NaN passes only in place of a NaN."""
    if _as_any_program_saves(found) == _as_any_program_saves(expected):
        return 0
    try:
        value, reference = float(found), float(expected)
    except ValueError:
        return math.inf
    if not (math.isfinite(value) and math.isfinite(reference)):
        return math.inf
    return (abs(value - reference) - leeway) / max(1, abs(reference))


def _as_any_program_saves(text: str) -> str:
    """A spreadsheet writes True as TRUE, and pandas writes NaN as an empty cell."""
    lower = text.lower()
    return "" if lower == "nan" else lower
