"""The band slopes of a user's function, which has no theory, from trials on simulated noise.

A long recording is too costly to simulate hundreds of times. At small scales it behaves as the
average of many short ones, and at large scales as the sums of its samples in blocks. So each run
of bands gets a short stand-in of its own.
"""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from alphaloc.arrays import Floats, Integers
from alphaloc.estimation.bands import Bands
from alphaloc.fluctuations import Fluctuation
from alphaloc.progress import counted
from alphaloc.theory.noise import FAMILIES

Run = Callable[[Floats, Integers], Fluctuation]
_TRIALS = 256
_PIECES = 8  # a recording is not periodic, so each trial is an eighth of a longer signal
_LENGTH = 2**15
_SMALLEST_SCALE = 32  # in block sums; below it they no longer pass for the samples
_LARGEST_SCALE = _LENGTH // 32  # above it one part of a recording has too few boxes


def simulated(
    run: Run, noise: str, alpha: float, length: int, bands: Bands
) -> tuple[Floats, Floats]:
    """The mean and covariance of the slopes. Neighbouring stand-ins share one band."""
    mean, covariance = np.empty(len(bands) - 1), np.zeros((len(bands) - 1,) * 2)
    first = 0
    while first < len(mean):
        whole = -(-length // _LENGTH)
        stride = min(max(bands.groups[first][0] // _SMALLEST_SCALE, 1), whole)
        fitting = sum(group[-1] <= _LARGEST_SCALE * stride for group in bands.groups)
        last = len(mean) if stride == whole else max(fitting - 1, first + 1)
        size, part = min(length // stride, _LENGTH), bands[first : last + 1]
        # Odd, because an even window is half a step off centre, and the stride would magnify that.
        scales = part.scales if stride == 1 else np.minimum(part.scales // stride, size - 1) | 1
        levels = _trials(run, noise if stride == 1 else "fgn", alpha, size, scales)
        slopes = levels @ part.slopes.T / (part.slopes @ np.log(scales)).clip(0.1)

        own, share = slice(first, last), size * stride / length
        # Weights from an estimated covariance fit its noise (Dodelson and Schneider 2013).
        variance = (share + 1 / _TRIALS) / (1 - (last - first) / _TRIALS) ** 2
        mean[own], covariance[own, own] = slopes.mean(axis=0), variance * np.cov(slopes.T)
        if stride > 1:  # block sums of any noise are close to fGn, but a slope can be off by 1 / n
            doubt = stride * np.exp(-part.centres[1:])
            covariance[own, own] += np.outer(doubt, doubt) + np.diag(doubt) ** 2
        first = last
    return mean, covariance + 1e-14 * np.eye(len(mean))


def without_wide_gaps(scales: Integers, length: int) -> Integers:
    """`scales`, and doublings of them where one slope would span more than a stand-in can."""
    extra = [
        low << doublings
        for low, high in pairwise(scales.tolist())
        for doublings in range(1, (high // low).bit_length() - 1)
    ]
    return scales if length <= _LENGTH else np.union1d(scales, np.array(extra, dtype=np.int64))


def _trials(run: Run, noise: str, alpha: float, length: int, scales: Integers) -> Floats:
    """log F, one row a trial."""
    power = FAMILIES[noise].spectrum(
        np.arange(1, _PIECES * length // 2 + 1) / (_PIECES * length), alpha
    )
    gain = np.concatenate([[0.0], np.sqrt(power / power.sum())])
    # Every exponent filters the same white noise, which makes the outcome smooth in alpha.
    random, rows = np.random.default_rng(0), []
    for _ in counted(range(_TRIALS // _PIECES), f"Calibrating at alpha = {alpha:g}", "batches"):
        white = random.standard_normal(2 * len(gain)).view(complex)
        f = run(np.fft.irfft(white * gain, norm="forward").reshape(_PIECES, length), scales)
        if not f.values.all():
            raise ValueError(
                f"Method '{f.method}' gave F = 0 for simulated noise, so it cannot be calibrated. "
                "Use scales at which F is positive."
            )
        rows.append(np.log(f.values[:, np.searchsorted(f.scales, scales)]))
    return np.concatenate(rows)
