"""The scales n at which F(n) is computed."""

import math

import numpy as np
from numpy.typing import ArrayLike

from alphaloc.arrays import Floats, Integers
from alphaloc.methods import Method

SMALLEST = 4
PER_OCTAVE = 64


def log_grid(smallest: float, largest: float, per_octave: int = PER_OCTAVE) -> Floats:
    """The points smallest * 2^(i / per_octave), unrounded, that round to at most `largest`."""
    count = math.ceil(per_octave * math.log2((largest + 0.5) / smallest))
    return smallest * 2.0 ** (np.arange(max(count, 0)) / per_octave)


def log_scales(smallest: int, largest: int, per_octave: int = PER_OCTAVE) -> Integers:
    """The distinct whole numbers on that grid."""
    return np.unique(np.rint(log_grid(smallest, largest, per_octave)).astype(np.int64))


def usable_scales(grid: Integers, method: Method | None, length: int) -> Integers:
    """The part of a grid that `method` can use, for grids that the caller did not list."""
    if method is None:
        return grid[grid <= length]
    if method.odd_scales:
        grid = np.unique(grid | 1)
    return grid[(grid >= method.min_scale) & (grid <= length)]


def resolve_scales(scales: ArrayLike | None, method: Method | None, length: int) -> Integers:
    """The scales to compute, ascending and distinct. None gives the paper's grid, 4 to N/2.

    A listed scale that cannot be used is an error, never dropped.
    """
    least = method.min_scale if method else 1
    if scales is None:
        grid = usable_scales(log_scales(SMALLEST, length // 2), method, length)
        if grid.size == 0:
            raise ValueError(
                f"A series of {length} samples is too short: the default scales need at least "
                f"{2 * max(SMALLEST, least)}. Use a longer series, with one series a row if the "
                "array is 2-D."
            )
        return grid

    chosen = _whole_numbers(scales)
    if method and method.odd_scales:
        chosen |= 1
    if np.count_nonzero(chosen[1:] <= chosen[:-1]):
        chosen = np.unique(chosen)
    if chosen[0] < least:
        name = method.name if method else "any method"
        raise ValueError(f"Scale {chosen[0]} is too small for {name}. Use scales from {least} up.")
    if chosen[-1] > length:
        raise ValueError(
            f"Scale {chosen[-1]} is longer than the series ({length} samples). "
            "Use smaller scales; a 2-D array must hold one series a row."
        )
    return chosen


def _whole_numbers(scales: ArrayLike) -> Integers:
    given = np.array(scales, ndmin=1)
    whole = given.dtype.kind in "iu" or (
        given.dtype.kind == "f" and np.all((given == np.rint(given)) & (np.abs(given) < 2**62))
    )
    if given.ndim != 1 or given.size == 0 or not whole:
        raise ValueError(
            "Scales must be a non-empty list of whole numbers of samples, such as [4, 8, 16]. "
            "Round them if they come from a logarithmic grid."
        )
    return given.astype(np.int64, copy=False)
