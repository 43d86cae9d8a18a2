"""Find the first row of data, below any titles, header and units."""

import re

from alphaloc.readers.cells import ERROR_VALUE, Kind, Row, kind_of
from alphaloc.readers.missing import Missing
from alphaloc.readers.spelling import parse_number

_FAILED_NUMBER = re.compile(
    r"[^\w(\[]?\d[\d.,]*[^\d\s]?[\d.,]*"  # 1.2.3, 0.8l2, <5
    r"|[a-z]+\.? -?\d+[.,]\d\d+"  # about 0.81
    rf"|[+-]?inf(inity)?|{ERROR_VALUE}",
    re.IGNORECASE,
)


def first_data_row(rows: list[Row], kinds: list[Kind], missing: Missing) -> int | None:
    """Its index. Data with a gap or a slip count, so that they are reported and not skipped."""
    start = next((i for i, row in enumerate(rows) if _is_sound(row, kinds, missing)), None)
    while start and _is_flawed_data(rows[start - 1], rows[: start - 1], kinds, missing):
        start -= 1
    return start


def _found_and_expected(row: Row, kinds: list[Kind], missing: Missing) -> list[tuple[Kind, Kind]]:
    cells = row.cells + [""] * (len(kinds) - len(row.cells))
    return [
        (kind_of(cell, missing), kind)
        for cell, kind in zip(cells, kinds, strict=False)
        if kind in (Kind.NUMBER, Kind.TIME)
    ]


def _is_sound(row: Row, kinds: list[Kind], missing: Missing) -> bool:
    pairs = _found_and_expected(row, kinds, missing)
    return (
        len(row.cells) >= len(pairs)
        and any(found is kind for found, kind in pairs)
        and all(found in (kind, Kind.MISSING) for found, kind in pairs)
    )


def _is_flawed_data(row: Row, above: list[Row], kinds: list[Kind], missing: Missing) -> bool:
    if all(cell in missing or _FAILED_NUMBER.fullmatch(cell.strip()) for cell in row.cells):
        return len(row.cells) == len(kinds) or bool(above)
    if len(row.cells) < len(kinds):
        return False
    pairs = _found_and_expected(row, kinds, missing)
    if all(found is Kind.MISSING for found, _ in pairs):
        # "Ann,NA" is data. "Ann," is too below a header, but at the top it is a padded title.
        spelled = any(cell.strip() and cell in missing for cell in row.cells)
        return spelled or any(_is_full_of_words(each, kinds) for each in above)
    if not any(found is kind for found, kind in pairs):
        return False
    if pairs[0][0] is not Kind.WORD:
        return True
    # "time,1,2" may be the header and "rate,250" a title, unless the header is just above.
    values = (parse_number(cell, ".") or parse_number(cell, ",") or 0.0 for cell in row.cells)
    has_fraction = not all(value.is_integer() for value in values)
    return bool(above) and (has_fraction or _is_full_of_words(above[-1], kinds))


def _is_full_of_words(row: Row, kinds: list[Kind]) -> bool:
    return sum(bool(cell.strip()) for cell in row.cells) >= len(kinds) and not row.has_data
