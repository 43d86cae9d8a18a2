"""Gaussian noise with power-law correlations, by Fourier filtering."""

from functools import lru_cache

import numpy as np

from alphaloc.arrays import Floats, real_number, whole_number


def generate(
    alpha: float,
    length: int = 2**20,
    seed: int | None = None,
    *,
    index: int = 0,
    periodic: bool = True,
) -> Floats:
    """Noise with spectrum f^-(2 alpha - 1), zero mean and unit variance.

    The random stream depends only on (seed, alpha, index), so realization `index` of the study
    can be made again alone. Fourier filtering makes the end of a signal join its start; with
    `periodic=False` the result is the first eighth of a longer signal, as a recording would be.
    """
    alpha = real_number(alpha, "alpha")
    length = whole_number(length, "length", 2)
    full_length = length if periodic else 8 * length
    white = random_stream(seed, alpha, index).standard_normal(full_length)
    spectrum = np.fft.rfft(white)
    spectrum *= _gain(alpha, full_length)
    u = np.fft.irfft(spectrum, full_length, out=white)[:length]
    u = u - u.mean()
    u /= u.std()
    return u


def random_stream(seed: int | None, alpha: float, index: int, *purpose: int) -> np.random.Generator:
    """An independent stream for each (seed, alpha, index, purpose)."""
    entropy = None if seed is None else whole_number(seed, "seed", 0)
    # Rounded, so that 0.1 + 0.2 and 0.3 name the same signal.
    key = (round(alpha * 1e6) % 2**32, whole_number(index, "index", 0), *purpose)
    return np.random.default_rng(np.random.SeedSequence(entropy, spawn_key=key))


@lru_cache(maxsize=1)
def _gain(alpha: float, length: int) -> Floats:
    """f^-(alpha - 1/2) with its peak at 1, which keeps any alpha from overflowing."""
    harmonics = np.arange(1.0, length // 2 + 1)
    peak = harmonics[0] if alpha >= 0.5 else harmonics[-1]
    return np.concatenate([[0.0], (harmonics / peak) ** (0.5 - alpha)])
