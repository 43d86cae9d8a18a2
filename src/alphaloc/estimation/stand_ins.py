"""Short signals that stand in for a recording too long to simulate hundreds of times.

At small scales, a long recording behaves as the average of many short ones. At large scales, it
behaves as the sums of its samples in blocks. So each run of bands gets a stand-in of its own.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from alphaloc.arrays import Integers
from alphaloc.estimation.bands import Bands

LONGEST_EXACT = 2**15
_LENGTH = 2**14
_SMALLEST_SCALE = 32  # in block sums; below it they no longer pass for the samples
_LARGEST_SCALE = _LENGTH // 32  # above it one part of a recording has too few boxes
_WIDEST_GAP = 4


class StandIn(NamedTuple):
    """`length` sums of `stride` samples. With `partial`, that is only a part of the recording."""

    length: int
    stride: int
    bands: Bands  # in units of `stride`
    partial: bool


def stand_ins(length: int, bands: Bands) -> list[StandIn]:
    """Neighbours share one band, so that each slope belongs to exactly one of them."""
    if length <= LONGEST_EXACT:
        return [StandIn(length, 1, bands, False)]
    smallest = bands.groups[0][0]
    stride = math.ceil(length / _LENGTH)
    if smallest >= _SMALLEST_SCALE * stride:
        return [StandIn(length // stride, stride, _coarsened(bands, stride, length), False)]
    stride = max(smallest // (2 * _SMALLEST_SCALE), 1)  # finer, since these slopes weigh more
    count = max(sum(group[-1] <= _LARGEST_SCALE * stride for group in bands.groups), 2)
    first = StandIn(_LENGTH, stride, _coarsened(bands[:count], stride, length), True)
    return [first] if count == len(bands) else [first, *stand_ins(length, bands[count - 1 :])]


def without_wide_gaps(scales: Integers, length: int) -> Integers:
    """`scales`, and doublings of them where one slope would span more than a stand-in can."""
    if length <= LONGEST_EXACT:
        return scales
    extra = [
        low << doublings
        for low, high in pairwise(scales.tolist())
        if high > _WIDEST_GAP * low
        for doublings in range(1, (high // low).bit_length() - 1)
    ]
    return np.union1d(scales, np.array(extra, dtype=np.int64))


def _coarsened(bands: Bands, stride: int, length: int) -> Bands:
    if stride == 1:
        return bands
    # Odd, because an even window is half a step off centre, and the stride would magnify that.
    halves = np.minimum(bands.scales // stride, length // stride - 1) // 2
    # Scales that rounding merged move down to the next free odd number.
    rank = np.arange(len(halves))
    halves = np.minimum.accumulate((halves - rank)[::-1])[::-1] + rank
    scales = iter((2 * halves + 1).tolist())
    return Bands(tuple(tuple(next(scales) for _ in group) for group in bands.groups), bands.shares)
