"""Moving averages over a window of n samples: DMA, CDMA and their Savitzky-Golay forms.

Identity: the trend at a sample is the value there of the polynomial fitted to its window (a
constant, for the plain average). That is a fixed combination of the running sums of `blocks` at
the window's two ends, so a sample costs the same at every n.

Stability: the sums restart in every block, and each residual is formed before it is squared, so
rounding errors enter once and average out along the signal.
"""

import numpy as np

from alphaloc.arrays import Floats, Integers
from alphaloc.kernels import blocks
from alphaloc.kernels.blocks import Degrees
from alphaloc.kernels.jit import compiled, compiled_sum

# Block span over smallest window, by order.
_REACH = {0: 1024, 2: 24, 4: 8}
# All scales of a band pass over this many samples before moving on, while they are in cache.
_TILE = 1024


def dma(u: Floats, scales: Integers, order: int) -> Floats:
    return _fluctuation(u, scales, np.zeros_like(scales), order)


def cdma(u: Floats, scales: Integers, order: int) -> Floats:
    """Order 0 is the paper's CDMA, half a sample off centre at even n; others need odd n."""
    return _fluctuation(u, scales, scales // 2, order)


def _fluctuation(u: Floats, scales: Integers, ahead: Integers, order: int) -> Floats:
    """F for windows that end `ahead` samples after the sample they detrend."""
    degrees, reach = blocks.degrees_up_to(order), _REACH[order]
    memory = blocks.table_memory(min(u.size, reach * int(scales[-1])), degrees)
    return _from_sums(u, scales, ahead, degrees, reach, memory)


@compiled
def _from_sums(
    u: Floats, scales: Integers, ahead: Integers, degrees: Degrees, reach: int, memory: Floats
) -> Floats:
    length = u.size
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
            # The line taken out of y: an off-centre window lags it by a constant.
            slope = (baseline[0] - mean[0]) + (baseline[1] - mean[1])
            for tile in range(0, size, _TILE):
                for index in range(first, end):
                    n = scales[index]
                    behind = n - 1 - ahead[index]
                    start = max(tile, behind)
                    stop = min(tile + _TILE, behind + stride, size - ahead[index])
                    lag = slope * (behind - ahead[index]) / 2
                    energy[index] += _energy(
                        table, start, stop, behind, n, lag, weights, index, degrees
                    )
        first = end
    for index in range(scales.size):
        energy[index] = np.sqrt(energy[index] / (length - scales[index] + 1))
    return energy


@compiled_sum
def _energy(
    table: Floats,
    start: int,
    stop: int,
    behind: int,
    n: int,
    lag: float,
    weights: Floats,
    index: int,
    degrees: Degrees,
) -> float:
    total = 0.0
    for i in range(start, stop):
        # Unsigned indices spare the check for negative ones, which would stop vectorization.
        s, e = np.uint64(i - behind), np.uint64(i - behind + n)
        residual = table[0, np.uint64(i)] + lag
        if len(degrees) == 1:  # both weights are 1 / n
            residual -= weights[index, 1, 0] * (table[1, e] - table[1, s])
        else:
            for j in range(len(degrees)):
                residual -= weights[index, 1, j] * table[1 + j, e]
                residual += weights[index, 0, j] * table[1 + j, s]
        total += residual * residual
    return total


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
