"""DMA and CDMA at many scales at once, from the signal's autocovariance.

Identity: close the signal into a ring, and let D(m) be the sum of (y(i + m) - y(i))^2 around it.
For windows of n samples, `behind` and `ahead` of the one that they detrend, the residual energy is

    (A(behind) + A(ahead)) / n - B(n) / n^2,   A(m) = D(1) + ... + D(m),   B(n) = sum of A(m < n).

D is a double running sum of the steps' autocovariance, which two FFTs give at all lags. Only the
windows across the ring's seam, which are not the signal's, must be visited, to take them out.

Stability: these are differences of energies, so smooth signals, trends and spikes at the ends lose
digits. The loss is estimated for each scale, and the caller redoes those that lost too many.
"""

import numpy as np

from alphaloc.arrays import Floats, Integers
from alphaloc.kernels import blocks, covariance
from alphaloc.kernels.jit import compiled, compiled_sum

# The estimated rounding error that a scale may carry.
_TOLERANCE = 2e-10
_EPSILON = 2.0**-53
# All scales pass over this many samples of the seam while they are in cache.
_TILE = 8192


def moving_average(u: Floats, scales: Integers, ahead: Integers) -> tuple[Floats, Integers]:
    """F, and the indices of the scales at which it cannot be trusted."""
    grid = np.empty(covariance.grid_for(u.size))
    steps = grid.ravel()
    blocks.subtract_baseline(u, blocks.fit_baseline(u, 1), steps)
    steps[u.size :] = 0.0
    gap, widest = steps.size - u.size, int(scales[-1])
    seam = np.empty((2, gap + 2 * widest + 1))
    _tabulate_seam(steps, u.size, widest, seam)
    across = _across_seam(seam, gap, scales, ahead)
    del seam
    covariance.autocovariance(grid)
    return _from_covariance(grid.ravel(), across, u.size, scales, ahead)


@compiled
def _tabulate_seam(steps: Floats, length: int, widest: int, seam: Floats) -> None:
    """y and its running sum over the last `widest` samples, the gap, and the first `widest`.

    Both start from zero at the seam, so a small window meets only small sums.
    """
    y, sums, gap = seam[0], seam[1], steps.size - length
    y[widest - 1 : widest + gap] = sums[widest - 1 : widest + gap + 1] = 0.0
    level = total = 0.0
    for i in range(1, widest):
        level -= steps[length - i]
        total -= level
        y[widest - 1 - i], sums[widest - 1 - i] = level, total
    level = total = 0.0
    for i in range(widest):
        level += steps[i]
        total += level
        y[widest + gap + i], sums[widest + gap + i + 1] = level, total


@compiled
def _from_covariance(
    by_lag: Floats, across: Floats, length: int, scales: Integers, ahead: Integers
) -> tuple[Floats, Integers]:
    widest, variance = scales[-1], by_lag[0]
    # A(m) takes the place of the covariance at lag m.
    a, b = by_lag, np.empty(scales.size)
    rise, d, sum_of_d, sum_of_a = -variance, 0.0, 0.0, 0.0
    index = 0
    for lag in range(widest):
        rise += 2 * by_lag[lag]
        a[lag] = sum_of_d
        sum_of_a += sum_of_d
        d += rise
        sum_of_d += d
        if lag + 1 == scales[index]:
            b[index] = sum_of_a
            index += 1

    values = np.empty(scales.size)
    unsure = np.empty(scales.size, np.int64)
    unsure_count = 0
    for index, n in enumerate(scales):
        larger = (a[n - 1 - ahead[index]] + a[ahead[index]]) / n
        energy = larger - b[index] / n / n - across[index]
        # Running sums err like a random walk, and the first one passes its error on to every lag.
        if _EPSILON * (np.sqrt(n) * larger + 4 * n * variance) > _TOLERANCE * energy:
            unsure[unsure_count] = index
            unsure_count += 1
        values[index] = np.sqrt(max(energy, 0.0) / (length - n + 1))
    return values, unsure[:unsure_count]


@compiled
def _across_seam(seam: Floats, gap: int, scales: Integers, ahead: Integers) -> Floats:
    """The energy of the windows that are not the signal's."""
    y, sums, widest = seam[0], seam[1], scales[-1]
    energy = np.zeros(scales.size)
    for origin in range(0, y.size, _TILE):
        for index, n in enumerate(scales):
            behind = n - 1 - ahead[index]
            start = max(origin, widest - ahead[index])
            stop = min(origin + _TILE, widest + gap + behind)
            if start < stop:
                energy[index] += _energy(y[start:stop], sums[start - behind :], n)
    return energy


@compiled_sum
def _energy(y: Floats, sums: Floats, n: int) -> float:
    ends, weight = sums[n:], 1 / n
    total = 0.0
    for i in range(y.size):
        residual = y[i] - weight * (ends[i] - sums[i])
        total += residual * residual
    return total
