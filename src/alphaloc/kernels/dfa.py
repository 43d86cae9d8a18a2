"""Detrended fluctuation analysis of any order.

Identity: a box's residual energy is  sum y^2 - sum_k <y, p_k>^2  for orthonormal polynomials p_k.
Both terms come from the running sums of `blocks` in constant time, and the 887 scales of the
study have only 4.3 N boxes between them.

Stability: that subtraction loses digits where a block's profile dwarfs its boxes' residuals. The
loss is measured for each scale. A scale that lost too many is done again in narrow blocks, and
failing that box by box, where nothing is squared before it is detrended.
"""

import numpy as np

from alphaloc.arrays import Floats, Integers
from alphaloc.kernels import blocks
from alphaloc.kernels.blocks import Baseline, Degrees
from alphaloc.kernels.jit import compiled

# Block span over smallest box, by order: the higher the order, the faster the sums outgrow a box.
REACH = (64, 32, 16, 8, 6)
_NARROW_REACH = 3
_DEGREES = tuple(blocks.degrees_up_to(order) for order in range(len(REACH)))
# The estimated rounding error that a scale may carry. In wide blocks the real one can be ten times
# the estimate; in narrow ones it is smaller.
_TOLERANCE, _NARROW_TOLERANCE = 2e-10, 2e-9
_EPSILON = 2.0**-53


def dfa(u: Floats, scales: Integers, order: int, boxes: str = "forward") -> Floats:
    if boxes == "forward":
        return _fluctuation(u, scales, scales, order)
    if boxes == "overlap":
        return _fluctuation(u, scales, scales // 2, order)
    # Mirroring the profile reverses its steps; the step onto the first sample stays in front.
    mirrored = np.concatenate([u[:1], u[:0:-1]])
    mirrored.setflags(write=False)  # as u is, or the kernel would compile again
    forward, backward = (_fluctuation(v, scales, scales, order) for v in (u, mirrored))
    return np.sqrt((forward**2 + backward**2) / 2)


def dfa_in_windows(u: Floats, windows: Integers, scales: Integers, order: int) -> Floats:
    """`dfa` of u[start:stop] for each row of `windows`, at no cost a call. Forward boxes only."""
    degrees, reach = _DEGREES[order], REACH[order]
    longest = int(np.diff(windows).max(initial=1))
    memory = blocks.table_memory(min(longest, reach * int(scales[-1])), degrees)
    return _each_window(u, windows, scales, degrees, reach, memory)


@compiled
def _each_window(
    u: Floats, windows: Integers, scales: Integers, degrees: Degrees, reach: int, memory: Floats
) -> Floats:
    values = np.empty((len(windows), scales.size))
    for index in range(len(windows)):
        part = u[windows[index, 0] : windows[index, 1]]
        own, unsure = _from_sums(part, scales, scales, degrees, reach, memory)
        if unsure.size:
            own[unsure] = _box_by_box(part, scales[unsure], scales[unsure], len(degrees) - 1)
        values[index] = own
    return values


def _fluctuation(u: Floats, scales: Integers, hops: Integers, order: int) -> Floats:
    """F from the boxes that start at 0, hop, 2 hop, ..."""
    if order >= len(REACH):
        return _box_by_box(u, scales, hops, order)
    degrees, reach = _DEGREES[order], REACH[order]
    memory = blocks.table_memory(min(u.size, reach * int(scales[-1])), degrees)
    values, unsure = _from_sums(u, scales, hops, degrees, reach, memory)
    if unsure.size:
        values[unsure], still = _from_sums(
            u, scales[unsure], hops[unsure], degrees, _NARROW_REACH, memory
        )
        unsure = unsure[still]
    if unsure.size:
        values[unsure] = _box_by_box(u, scales[unsure], hops[unsure], order)
    return values


@compiled
def _from_sums(
    u: Floats, scales: Integers, hops: Integers, degrees: Degrees, reach: int, memory: Floats
) -> tuple[Floats, Integers]:
    """F, and the indices of the scales at which it cannot be trusted."""
    length, order = u.size, len(degrees) - 1
    tolerance = _NARROW_TOLERANCE if reach == _NARROW_REACH else _TOLERANCE
    mean = blocks.fit_baseline(u, 1)
    at_end, at_start = blocks.projection_weights(scales, degrees)
    table = blocks.as_table(memory, degrees)
    energy = np.zeros(scales.size)
    cursor = np.zeros(scales.size, np.int64)
    unsure = np.empty(scales.size, np.int64)
    unsure_count = first = 0
    while first < scales.size:
        end, span, stride = blocks.next_band(scales, first, reach, length)
        profile_energy = 0.0
        for origin in range(0, length - scales[first] + 1, stride):
            size = min(span, length - origin)
            steps = u[origin + 1 : origin + size]
            blocks.tabulate(steps, invisible_part(steps, order, mean), degrees, True, table)
            profile_energy += table[0, size]
            for index in range(first, end):
                n, start, total = scales[index], cursor[index] - origin, 0.0
                while start + n <= size:
                    s, e = np.uint64(start), np.uint64(start + n)
                    residual = table[0, e] - table[0, s]
                    for k in range(len(degrees)):
                        projection = 0.0
                        for j in range(k + 1):
                            projection += at_end[index, k, j] * table[1 + j, e]
                            projection -= at_start[index, k, j] * table[1 + j, s]
                        residual -= projection * projection
                    total += residual
                    start += hops[index]
                energy[index] += total
                cursor[index] = origin + start
        for index in range(first, end):
            # Rounding in a running sum grows like a random walk over the block.
            if _EPSILON * np.sqrt(span) * profile_energy > tolerance * energy[index]:
                unsure[unsure_count] = index
                unsure_count += 1
            covered = cursor[index] // hops[index] * scales[index]
            energy[index] = np.sqrt(max(energy[index], 0.0) / covered)
        first = end
    return energy, unsure[:unsure_count]


@compiled
def invisible_part(steps: Floats, order: int, mean: Baseline) -> Baseline:
    """What may be taken out of u without changing a residual. DFA-0 sees all but the mean."""
    return blocks.fit_baseline(steps, order) if order else mean


@compiled
def _box_by_box(u: Floats, scales: Integers, hops: Integers, order: int) -> Floats:
    mean = blocks.fit_baseline(u, 1)
    values = np.empty(scales.size)
    for index, n in enumerate(scales):
        basis = orthonormal_polynomials(n, order)
        y = np.empty(n)
        starts = range(0, u.size - n + 1, hops[index])
        energy = 0.0
        for start in starts:
            steps = u[start + 1 : start + n]
            y[0] = 0.0
            blocks.subtract_baseline(steps, invisible_part(steps, order, mean), y[1:])
            for i in range(1, n):
                y[i] += y[i - 1]
            project_out(y, basis)
            energy += blocks.dot(y, y)
        values[index] = np.sqrt(energy / (len(starts) * n))
    return values


@compiled
def orthonormal_polynomials(n: int, order: int) -> Floats:
    """One a row, by Arnoldi's process, which stays accurate at any order."""
    basis = np.empty((order + 1, n))
    for k in range(order + 1):
        row = basis[k]
        for i in range(n):
            row[i] = basis[k - 1, i] * (i - (n - 1) / 2) if k else 1.0
        project_out(row, basis[:k])
        project_out(row, basis[:k])
        norm = np.sqrt(blocks.dot(row, row))
        for i in range(n):
            row[i] /= norm
    return basis


@compiled
def project_out(y: Floats, basis: Floats) -> None:
    for k in range(basis.shape[0]):
        projection = blocks.dot(y, basis[k])
        for i in range(y.size):
            y[i] -= projection * basis[k, i]
