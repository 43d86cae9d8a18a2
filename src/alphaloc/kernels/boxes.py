"""The mean squared residual of each box by itself, for multifractal analysis.

Negative moments rest on the quietest boxes, so each box must be accurate, and not only their sum.
One that the running sums cannot vouch for is done again from its own data. A box that is zero but
for the rounding of that data gets exactly zero.
"""

from collections.abc import Iterator

import numpy as np

from alphaloc.arrays import Floats, Integers
from alphaloc.kernels import blocks
from alphaloc.kernels.blocks import Degrees
from alphaloc.kernels.dfa import REACH, invisible_part, orthonormal_polynomials, project_out
from alphaloc.kernels.jit import compiled

_EPSILON, _TOLERANCE = 2.0**-53, 1e-9
_HIGHEST_ORDER_BY_SUMS = 2  # above it, the sums would take more memory than they are worth


def dfa(u: Floats, scales: Integers, order: int, boxes: str = "forward") -> Iterator[Floats]:
    """One array a scale."""
    forward = _in_boxes(u, scales, scales // 2 if boxes == "overlap" else scales, order)
    if boxes != "both-ends":
        return forward
    mirrored = np.concatenate([u[:1], u[:0:-1]])
    mirrored.setflags(write=False)
    return map(
        np.concatenate, zip(forward, _in_boxes(mirrored, scales, scales, order), strict=True)
    )


def dma(u: Floats, scales: Integers, order: int) -> Iterator[Floats]:
    mean = blocks.fit_baseline(u, 1)
    return (_of_moving_average(u, n, 0, mean) for n in scales.tolist())


def cdma(u: Floats, scales: Integers, order: int) -> Iterator[Floats]:
    mean = blocks.fit_baseline(u, 1)
    return (_of_moving_average(u, n, n // 2, mean) for n in scales.tolist())


def _in_boxes(u: Floats, scales: Integers, hops: Integers, order: int) -> Iterator[Floats]:
    counts, mean = (u.size - scales) // hops + 1, blocks.fit_baseline(u, 1)
    # Scales go in groups that have no more boxes between them than half the samples, or so.
    groups = np.cumsum(counts) // (u.size // 2)
    for own in np.split(np.arange(len(scales)), np.flatnonzero(np.diff(groups)) + 1):
        firsts = np.concatenate([[0], np.cumsum(counts[own])])
        variances = np.full(firsts[-1], -1.0)
        if order <= _HIGHEST_ORDER_BY_SUMS:
            _fill_from_sums(u, scales[own], hops[own], order, firsts, variances)
        for index, part in zip(own, np.split(variances, firsts[1:-1]), strict=True):
            if (unsure := np.flatnonzero(part < 0)).size:
                part[unsure] = _one_by_one(u, unsure * hops[index], scales[index], order, mean)
            yield part


def _fill_from_sums(
    u: Floats, scales: Integers, hops: Integers, order: int, firsts: Integers, variances: Floats
) -> None:
    """But for the largest scales, whose sums would take several times the signal's memory."""
    degrees, reach = blocks.degrees_up_to(order), REACH[order]
    if count := np.count_nonzero(reach * scales <= max(u.size // 4, 2**14)):
        memory = blocks.table_memory(min(u.size, reach * int(scales[count - 1])), degrees)
        _from_sums(u, scales[:count], hops[:count], degrees, reach, memory, firsts, variances)


@compiled
def _from_sums(
    u: Floats,
    scales: Integers,
    hops: Integers,
    degrees: Degrees,
    reach: int,
    memory: Floats,
    firsts: Integers,
    variances: Floats,
) -> None:
    """Fill in the boxes that can be trusted; those of a scale begin at its entry in `firsts`."""
    mean, largest = blocks.fit_baseline(u, 1), blocks.largest_magnitude(u)
    at_end, at_start = blocks.projection_weights(scales, degrees)
    table, done, first = blocks.as_table(memory, degrees), np.zeros(scales.size, np.int64), 0
    while first < scales.size:
        end, span, stride = blocks.next_band(scales, first, reach, u.size)
        for origin in range(0, u.size - scales[first] + 1, stride):
            size = min(span, u.size - origin)
            steps = u[origin + 1 : origin + size]
            blocks.tabulate(
                steps, invisible_part(steps, len(degrees) - 1, mean), degrees, True, table
            )
            doubt = _EPSILON * np.sqrt(span) * table[0, size] / _TOLERANCE
            for index in range(first, end):
                n, box = scales[index], done[index]
                least = max(doubt, n * _rounding(largest, n))
                for start in range(box * hops[index] - origin, size - n + 1, hops[index]):
                    energy = table[0, start + n] - table[0, start]
                    for k in range(len(degrees)):
                        along = 0.0
                        for j in range(k + 1):
                            along += at_end[index, k, j] * table[1 + j, start + n]
                            along -= at_start[index, k, j] * table[1 + j, start]
                        energy -= along * along
                    if energy > least:
                        variances[firsts[index] + box] = energy / n
                    box += 1
                done[index] = box
        first = end


@compiled
def _one_by_one(u: Floats, starts: Integers, n: int, order: int, mean: blocks.Baseline) -> Floats:
    basis, y, variances = orthonormal_polynomials(n, order), np.empty(n), np.empty(starts.size)
    for index, start in enumerate(starts):
        steps = u[start + 1 : start + n]
        _profile(steps, invisible_part(steps, order, mean), y)
        project_out(y, basis)
        variances[index] = _beyond_rounding(blocks.dot(y, y) / n, steps, n)
    return variances


@compiled
def _of_moving_average(u: Floats, n: int, ahead: int, mean: blocks.Baseline) -> Floats:
    """The residuals of whole windows, cut into boxes of n. A box reads 2 n - 1 samples."""
    y, variances = np.empty(2 * n - 1), np.empty((u.size - n + 1) // n)
    for box in range(variances.size):
        steps = u[box * n + 1 : box * n + 2 * n - 1]
        level = blocks.fit_baseline(steps, 1)
        _profile(steps, level, y)
        # An average that is off centre lags behind the slope which was just taken out.
        lag = ((level[0] - mean[0]) + (level[1] - mean[1])) * ((n - 1) / 2 - ahead)
        window, energy = y[: n - 1].sum(), 0.0
        for i in range(n):
            window += y[i + n - 1]
            energy += (y[i + n - 1 - ahead] - window / n + lag) ** 2
            window -= y[i]
        variances[box] = _beyond_rounding(energy / n, steps, n)
    return variances


@compiled
def _profile(steps: Floats, baseline: blocks.Baseline, y: Floats) -> None:
    y[0] = 0.0
    blocks.subtract_baseline(steps, baseline, y[1:])
    for i in range(1, y.size):
        y[i] += y[i - 1]


@compiled
def _beyond_rounding(variance: float, steps: Floats, n: int) -> float:
    return variance if variance > _rounding(blocks.largest_magnitude(steps), n) else 0.0


@compiled
def _rounding(magnitude: float, n: int) -> float:
    """More than a box's variance would be, were its data a trend but for their last digits."""
    return n * (4 * _EPSILON * magnitude) ** 2
