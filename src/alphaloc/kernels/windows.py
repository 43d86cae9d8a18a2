"""Moving averages over a window of n samples: DMA, CDMA and their Savitzky-Golay forms.

Identity: the trend at a sample is the value there of the polynomial fitted to its window (a
constant, for the plain average). That is a fixed combination of the running sums of `blocks` at
the window's two ends, so a sample costs the same at every n.

Stability: the sums restart in every block, and each residual is formed before it is squared, so
rounding errors enter once and average out along the signal.
"""

import numpy as np

from alphaloc.arrays import Floats, Integers
from alphaloc.kernels import blocks, lags
from alphaloc.kernels.blocks import Degrees
from alphaloc.kernels.jit import compiled, compiled_sum, with_item

# Block span over smallest window, by order.
_REACH = {0: 1024, 2: 24, 4: 8}
# From here on, two FFTs cost less than a pass a scale.
_MANY_SCALES = 200
# A group of scales passes over one tile of samples while that is in cache.
_GROUP, _TILE, _SCALE_A_TILE = 64, 2048, 2**15
# By scale, the samples behind and ahead and the weights; and the slope taken out of the block's y.
Windows = tuple[Integers, Integers, Floats, float]


def dma(u: Floats, scales: Integers, order: int) -> Floats:
    return _fluctuation(u, scales, np.zeros_like(scales), order)


def cdma(u: Floats, scales: Integers, order: int) -> Floats:
    """Order 0 is the paper's CDMA, half a sample off centre at even n; others need odd n."""
    return _fluctuation(u, scales, scales // 2, order)


def _fluctuation(u: Floats, scales: Integers, ahead: Integers, order: int) -> Floats:
    """F for windows that end `ahead` samples after the sample they detrend."""
    if order or scales.size < _MANY_SCALES:
        return _scale_by_scale(u, scales, ahead, order)
    values, unsure = lags.moving_average(u, scales, ahead)
    if unsure.size:
        values[unsure] = _scale_by_scale(u, scales[unsure], ahead[unsure], order)
    return values


def _scale_by_scale(u: Floats, scales: Integers, ahead: Integers, order: int) -> Floats:
    degrees, reach = blocks.degrees_up_to(order), _REACH[order]
    memory = blocks.table_memory(min(u.size, reach * int(scales[-1])), degrees)
    return _from_sums(u, scales, ahead, degrees, reach, memory)


@compiled
def _from_sums(
    u: Floats, scales: Integers, ahead: Integers, degrees: Degrees, reach: int, memory: Floats
) -> Floats:
    length, behind = u.size, scales - 1 - ahead
    mean = blocks.fit_baseline(u, 1)
    weights = _trend_weights(scales, ahead, degrees)
    table = blocks.as_table(memory, degrees)
    energy = np.zeros(scales.size)
    first = 0
    while first < scales.size:
        end, span, stride = blocks.next_band(scales, first, reach, length)
        for origin in range(0, length - scales[first] + 1, stride):
            size = min(span, length - origin)
            steps = u[origin + 1 : origin + size]
            baseline = blocks.fit_baseline(steps, len(degrees))
            blocks.tabulate(steps, baseline, degrees, False, table)
            slope = (baseline[0] - mean[0]) + (baseline[1] - mean[1])
            for group in range(first, end, _GROUP):
                own = slice(group, min(group + _GROUP, end))
                windows = (behind[own], ahead[own], weights[own], slope)
                _add_block(table, size, stride, windows, degrees, energy[own])
        first = end
    for index in range(scales.size):
        energy[index] = np.sqrt(energy[index] / (length - scales[index] + 1))
    return energy


@compiled
def _add_block(
    table: Floats, size: int, stride: int, windows: Windows, degrees: Degrees, energy: Floats
) -> None:
    """Add the windows that start in the block's stride, one tile of samples at a time."""
    behind, ahead = windows[:2]
    # Neighbouring scales should read mostly the same sums, so larger scales take longer tiles.
    tile = _TILE * min(1 + (behind[0] + ahead[0]) // _SCALE_A_TILE, 32)
    for origin in range(0, size, tile):
        for k in range(0, energy.size, 4):
            last = min(k + 3, energy.size - 1)
            # The samples of this tile that four scales all cover go together, the rest singly.
            low = max(origin, behind[last])
            high = min(origin + tile, behind[k] + stride, size - ahead[last])
            together = len(degrees) == 1 and last == k + 3 and low < high
            if together:
                _add_four_averages(table, low, high, windows, k, energy)
            for one in range(k, last + 1):
                start = max(origin, behind[one])
                stop = min(origin + tile, behind[one] + stride, size - ahead[one])
                if together and start < low:
                    energy[one] += _energy(table, start, low, windows, one, degrees)
                if together:
                    start = high
                if start < stop:
                    energy[one] += _energy(table, start, stop, windows, one, degrees)


@compiled_sum
def _energy(
    table: Floats, start: int, stop: int, windows: Windows, k: int, degrees: Degrees
) -> float:
    behind, ahead, weights, slope = windows
    # An off-centre window lags the line that was taken out of y by a constant.
    lag = slope * (behind[k] - ahead[k]) / 2
    total = 0.0
    for i in range(start, stop):
        # Unsigned indices spare the check for negative ones, which would stop vectorization.
        s, e = np.uint64(i - behind[k]), np.uint64(i + ahead[k] + 1)
        residual = table[0, np.uint64(i)] + lag
        for j in range(len(degrees)):
            residual -= weights[k, 1, j] * table[1 + j, e]
            residual += weights[k, 0, j] * table[1 + j, s]
        total += residual * residual
    return total


@compiled_sum
def _add_four_averages(
    table: Floats, start: int, stop: int, windows: Windows, first: int, energy: Floats
) -> None:
    """`_energy` of four plain averages in one pass.

    Reading the table is the bottleneck. They share y, and backward windows also their end.
    """
    behind, ahead, weights, slope = windows
    backward = ahead[first + 3] == 0
    totals = (0.0, 0.0, 0.0, 0.0)
    for i in range(start, stop):
        for lane in range(4):
            k = np.uint64(first + lane)
            s = np.uint64(i - behind[k])
            e = np.uint64(i + 1 if backward else i + ahead[k] + 1)
            lag = slope * (behind[k] - ahead[k]) / 2
            residual = table[0, np.uint64(i)] + lag - weights[k, 1, 0] * (table[1, e] - table[1, s])
            totals = with_item(totals, lane, totals[lane] + residual * residual)
    for lane in range(4):
        energy[first + lane] += totals[lane]


@compiled
def _trend_weights(scales: Integers, ahead: Integers, degrees: Degrees) -> Floats:
    """trend = sum_k p_k(ahead) <y, p_k>, as weights on the sums at the start (0) and end (1)."""
    at_end, at_start = blocks.projection_weights(scales, degrees)
    weights = np.zeros((scales.size, 2, len(degrees)))
    for index in range(scales.size):
        for k in range(len(degrees)):
            value = 0.0
            for j in range(k + 1):
                value += at_end[index, k, j] * blocks.binomial(ahead[index], j)
            for j in range(k + 1):
                weights[index, 0, j] += value * at_start[index, k, j]
                weights[index, 1, j] += value * at_end[index, k, j]
    return weights
