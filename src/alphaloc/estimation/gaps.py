"""Missing values, which are never dropped without a word."""

import numpy as np

from alphaloc.arrays import Floats

TREATMENTS = ("cut", "interpolate", "refuse")
_SHARE_THAT_MATTERS = 0.01


def without_gaps(u: Floats, treatment: str) -> tuple[Floats, list[str]]:
    """The series with no NaN left, and the warning that says what was done."""
    if np.isfinite(u).all():
        return u, []
    if (infinite := np.flatnonzero(np.isinf(u))).size:
        raise ValueError(
            f"The series has {_count(infinite.size, 'infinite value')}, the first at sample "
            f"{infinite[0] + 1}. Correct them, or mark them as missing."
        )
    missing = np.isnan(u)
    count = np.count_nonzero(missing)
    gaps = np.count_nonzero(missing[1:] & ~missing[:-1]) + int(missing[0])
    found = f"{_count(count, 'missing value')} of {len(u)}, in {_count(gaps, 'gap')}"
    if count == len(u):
        raise ValueError(f"All {count} values are missing. Check the column and the missing marks.")
    if treatment == "refuse":
        raise ValueError(
            f"The series has {found}, the first at sample {missing.argmax() + 1}. "
            "Fill them in, or set gaps to 'cut' or 'interpolate'."
        )

    known = np.flatnonzero(~missing)
    if treatment == "cut":
        series, done = u[known], "cut out, and the rest joined."
        risk = "Joining pulls the exponent towards 0.5, most for anti-correlated series."
    else:
        series = np.interp(np.arange(known[0], known[-1] + 1), known, u[known])
        at_ends = len(u) - len(series)
        done = "filled in by straight lines"
        done += f", but for {at_ends} cut from the ends." if at_ends else "."
        risk = "Straight lines raise the exponent at small scales."
    if count >= _SHARE_THAT_MATTERS * len(u):
        done += f" {risk} Compare with the longest stretch that has no gap."
    return series, [f"{found}: {done}"]


def _count(number: int | np.integer, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
