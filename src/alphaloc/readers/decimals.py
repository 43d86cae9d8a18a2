"""Whether a point or a comma is the decimal mark."""

from collections import Counter
from collections.abc import Iterable, Sequence

from alphaloc.readers.spelling import possible_marks
from alphaloc.readers.wording import quoted

_SAMPLE = 1000


class AmbiguousMark(ValueError):
    pass


def proven_mark(cells: Iterable[str]) -> str | None:
    """The mark that most cells call for. 1.5 and 0,812 call for one; 15 and 1,234 do not."""
    votes = Counter(marks[0] for marks in map(possible_marks, cells) if len(marks) == 1)
    return votes.most_common(1)[0][0] if votes else None


def column_mark(cells: Sequence[str], hint: str | None) -> tuple[str | None, str | None]:
    """A column's mark, None while no number has one, and a note if it is a guess.

    `hint` is the mark that the other columns or the separator suggest.
    """
    marked = _spread([cell for cell in cells if "." in cell or "," in cell])
    if mark := proven_mark(marked):
        return mark, None
    either_way = [cell for cell in marked if possible_marks(cell)]
    if not either_way:
        return None, None

    # Decimals that are always three digits long do not come mixed with many whole numbers.
    whole = {cell for cell in _spread(cells) if cell.strip().lstrip("+-").isdecimal()}
    grouped = len(whole) >= 3
    example = quoted(either_way[0])
    if all("." in cell for cell in either_way):
        if not grouped and hint != ",":
            return ".", None
        mark = ("," if grouped else ".") if hint == "," else None
    elif all("," in cell for cell in either_way):
        mark = "." if grouped else hint
    if mark is None:
        raise AmbiguousMark(
            f"In {example} the mark may set off decimals or thousands. "
            "Name the decimal mark with --decimal '.' or --decimal ','."
        )
    role = "decimals" if mark in either_way[0] else "thousands"
    return mark, f"The mark in {example} is taken to set off {role}. --decimal changes that."


def _spread(cells: Sequence[str]) -> Sequence[str]:
    return cells[:: 1 + len(cells) // _SAMPLE]
