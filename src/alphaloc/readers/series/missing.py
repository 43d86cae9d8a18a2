"""Numbers that stand for a missing sample: declared ones, all nines, and suspects."""

import re

import numpy as np

from alphaloc.arrays import Floats
from alphaloc.readers.messages import counted

_ABOUT_GAPS = re.compile(r"missing|no[ _-]?data|fill[ _]?value|undef|not available|fehlwert", re.I)
_NUMBER = r"-?\d+(?:\.\d+)?(?:e[+-]?\d+)?(?![\w-]|\.\d)"
# Any other number on such a line may be a count, as in "more than 2 days missing".
_DECLARED = re.compile(
    rf"(?<![\w.-])(?=-|9[9.]{{2}})({_NUMBER})"
    rf"|(?:missing|data|fill)[ _]?(?:value|code|flag| )*(?<!data)(?<!missing)(?:[:=]|is| )+({_NUMBER})"
    rf"|(?:as|by|with|to) ({_NUMBER})(?! *[a-z%])|(?<![\w.-])({_NUMBER}) *(?:=|means|for|indicates) *missing",
    re.IGNORECASE,
)
_NINES = re.compile(r"-?(99+(\.9+)?|9\.99+)|-9(\.9)?")
_OTHER_CODES = (0, -1, 255, 32767, -32767, -32768, 65535, -888, -8888, -7777)
_FEWEST_LEVELS = 6  # with fewer, the values are categories, and each is far from the others


def declared_codes(remarks: list[str]) -> set[float]:
    lines = [line for line in remarks if _ABOUT_GAPS.search(line)]
    return {float("".join(found)) for line in lines for found in _DECLARED.findall(line)}


def without_codes(values: Floats, declared: set[float]) -> tuple[Floats, list[str]]:
    """The values with NaN for each code, and warnings."""
    warnings = []
    for code in sorted(declared):
        if count := np.count_nonzero(values == code):
            values = np.where(values == code, np.nan, values)
            warnings.append(
                f"{code:g} is missing, as the file declares: {counted(count, 'value')}."
            )
    while found := _outlying_code(values):
        code, is_sure = found
        text, count = f"{code:.7g}", counted(np.count_nonzero(values == code), "value")
        if not is_sure:
            place = (
                "the only negative value"
                if code < 0 <= values[values > code].min()
                else "far from the others"
            )
            warnings.append(
                f"{text}, {place}, may mark missing samples ({count}), but is read as data. "
                f"If it does, pass --missing={text if float(text) == np.float32(code) else repr(code)}."
            )
            break
        values = np.where(values == code, np.nan, values)
        warnings.append(
            f"{text} lies far outside the other values, and is taken as missing: {count}."
        )
    return values, warnings


def _outlying_code(values: Floats) -> tuple[float, bool] | None:
    """The least or greatest value if it looks like a code, and whether it surely is one."""
    found = []
    for code in (float(np.fmin.reduce(values)), float(np.fmax.reduce(values))):
        is_nines = _is_nines(code)
        is_usual = is_nines or code in _OTHER_CODES or abs(code) >= 1e20
        if np.isnan(code) or not (is_usual or np.count_nonzero(values == code) > 1):
            continue
        rest = values[(values != code) & ~np.isnan(values)]
        # A file may have several codes, which must not hide each other.
        for other in (rest.min(), rest.max()) if rest.size else ():
            rest = rest[rest != other] if _is_nines(other) and abs(other) >= 99 else rest
        if np.unique(rest[:: 1 + rest.size // 1000]).size < (
            _FEWEST_LEVELS if abs(code) < 99 or not is_nines else 1
        ):
            continue
        low, high = rest.min(), rest.max()
        distance, is_lone_negative = max(low - code, code - high), code < 0 <= low
        is_far = distance > (high - low) * (1 if code < 0 else 2)
        if is_nines and ((is_far and abs(code) > 9) or (is_lone_negative and code <= -99)):
            return code, True
        if distance > (high - low) / 2 or (is_lone_negative and is_usual):
            found.append((code, False))
    return found[0] if found else None


def _is_nines(value: float) -> bool:
    # To seven digits, because float32 holds -999.9 only roughly.
    return _NINES.fullmatch(f"{value:.7g}" if abs(value) < 1e7 else f"{value:.0f}") is not None
