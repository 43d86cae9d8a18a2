"""How far a number may lie from its reference. docs/verifying.md has the measurements behind it."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

Row = Mapping[str, Any]


class Precision(NamedTuple):
    tolerance: float  # absolute for a number below 1, and relative for a larger one
    digits: int  # the significant digits of the reference, whose rounding takes half the tolerance


OF_RESULTS = Precision(tolerance=1e-6, digits=7)
# The stages' numbers are means over up to thousands of values, in which one wrong value must show.
OF_STAGES = Precision(tolerance=1e-9, digits=10)
# A local exponent this near to delta may count as accurate in one run, and not in another.
NEAR_DELTA = OF_RESULTS.tolerance
# The column that says how far the numbers of its row can move for that reason.
LEEWAY = "leeway"


def with_leeway(rows: Sequence[Row], *shifted_tables: Sequence[Row]) -> list[dict[str, Any]]:
    """Add that column, from the same table with delta moved by `NEAR_DELTA` either way."""
    return [
        {**row, LEEWAY: _largest_move(row, shifted)}
        for row, *shifted in zip(rows, *shifted_tables, strict=True)
    ]


def _largest_move(row: Row, shifted: Sequence[Row]) -> float:
    numbers = [column for column, value in row.items() if type(value) in (int, float)]
    return max(abs(other[column] - row[column]) for other in shifted for column in numbers)
