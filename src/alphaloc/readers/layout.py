"""Where the data start in rows of cells, and what the lines above them are."""

from collections import Counter
from dataclasses import dataclass

from alphaloc.readers.cells import Kind, Row, kind_of, typical
from alphaloc.readers.decimals import proven_mark
from alphaloc.readers.header import find_header
from alphaloc.readers.missing import Missing
from alphaloc.readers.options import Options
from alphaloc.readers.start import first_data_row
from alphaloc.readers.wording import counted, listed, quoted


@dataclass(frozen=True)
class Layout:
    first_line: int  # of the data
    kinds: list[Kind]  # one a column
    names: list[str] | None
    decimal_hint: str | None
    notes: list[str]


def find_layout(sample: list[Row], options: Options, separator: str | None = None) -> Layout:
    """The layout of a table, from its first rows."""
    rows = [row for row in sample if not row.is_empty]
    body = typical(rows)
    kinds = _column_kinds(body, options.missing)
    content = [row for row in rows if not row.is_comment]
    if not content:
        raise ValueError(no_numbers_message(rows))
    start = 0 if options.header is False else first_data_row(content, kinds, options.missing)
    if start is None:
        raise ValueError(no_numbers_message(content))

    above = [row for row in rows if row.line < content[start].line]
    header, notes = find_header(above, content[start:], kinds, options.header, separator)
    # Empty rows just below the header belong to the data: they may be missing samples.
    not_data = [*above, header] if header else above
    first_line = 1 + max((row.line for row in not_data), default=sample[0].line - 1)
    skipped = [row for row in content[:start] if not header or row.line != header.line]
    if skipped:
        lines = listed([f"line {row.line} {quoted(row.text)}" for row in skipped], most=3)
        notes.append(f"Skipped {counted(len(skipped), 'title or unit line')}: {lines}.")

    names = None
    if header:
        kinds += [Kind.MISSING] * (len(header.cells) - len(kinds))
        names = header.cells + [""] * (len(kinds) - len(header.cells))
    return Layout(first_line, kinds, names, decimal_hint(body, separator), notes)


def decimal_hint(body: list[Row], separator: str | None) -> str | None:
    """The decimal mark of the file as a whole, for columns that leave theirs open."""
    customary = {";": ",", ",": "."}.get(separator or "")
    return proven_mark(cell for row in body for cell in row.cells) or customary


def no_numbers_message(rows: list[Row]) -> str:
    if not rows:
        return "It is empty, or --skip-lines passes over all of it. Give a file with numbers."
    return (
        f"It holds no column of numbers: line {rows[-1].line} reads {quoted(rows[-1].text)}. "
        "If the numbers are there, name the --separator or the --encoding."
    )


def _column_kinds(body: list[Row], missing: Missing) -> list[Kind]:
    if not body:
        return []
    widths = Counter(len(row.cells) for row in body)
    width = max(widths, key=lambda each: (widths[each], each))
    kinds = []
    for index in range(width):
        seen = Counter(kind_of(row.cells[index], missing) for row in body if row.cells[index:])
        del seen[Kind.MISSING]
        seen[Kind.NUMBER] *= 4  # a column of values with stray words is still one of values
        kinds.append(seen.most_common(1)[0][0] if seen.total() else Kind.MISSING)
    return kinds
