"""The circular autocovariance of a long signal, by FFTs that stay in cache.

Identity: lay the signal out in rows. Transforming the columns, turning each entry by a phase and
transforming the rows gives its spectrum in another order, which squaring does not mind. NumPy does
many short transforms two to three times as fast as one long one.
"""

import math

import numpy as np
from numpy.typing import NDArray

from alphaloc.arrays import Floats
from alphaloc.kernels.jit import compiled

Complexes = NDArray[np.complex128]


def grid_for(length: int) -> tuple[int, int]:
    """Rows and columns that hold `length` samples, few more, and are quick to transform."""
    odd_parts = (3**threes * 5**fives for threes in range(6) for fives in range(4))
    size = min(odd << (-(-length // odd) - 1).bit_length() for odd in odd_parts)
    rows = next(rows for rows in range(math.isqrt(size // 16) or 1, 0, -1) if size % rows == 0)
    return rows, size // rows


def autocovariance(grid: Floats) -> None:
    """Replace x, in rows, by the sum over i of x(i) x(i + lag) around the ring."""
    spectrum = np.fft.rfft(grid, axis=0)
    _turn(spectrum, -2 * np.pi / grid.size)
    np.fft.fft(spectrum, out=spectrum)
    _square_magnitudes(spectrum.ravel())
    np.fft.ifft(spectrum, out=spectrum)
    _turn(spectrum, 2 * np.pi / grid.size)
    np.fft.irfft(spectrum, len(grid), axis=0, out=grid)


@compiled
def _turn(spectrum: Complexes, angle: float) -> None:
    """Multiply by exp(i angle row column). Each phase is the product of two from short tables."""
    rows, columns = spectrum.shape
    fine = np.empty(64, np.complex128)
    for row in range(rows):
        for k in range(fine.size):
            fine[k] = _phase(angle * (row * k))
        for first in range(0, columns, fine.size):
            coarse, part = _phase(angle * (row * first)), spectrum[row, first : first + fine.size]
            for k in range(part.size):
                part[k] *= coarse * fine[k]


@compiled
def _phase(angle: float) -> complex:
    return complex(math.cos(angle), math.sin(angle))


@compiled
def _square_magnitudes(values: Complexes) -> None:
    for k in range(values.size):
        values[k] = values[k].real ** 2 + values[k].imag ** 2
