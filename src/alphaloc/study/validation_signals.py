"""Noises of known long-range exponent, to try `estimate` on. None is periodic.

They share no code with the estimator's own noise models, on purpose.
"""

from collections.abc import Callable

import numpy as np
from scipy.signal import lfilter

from alphaloc.arrays import Floats
from alphaloc.signals import generate, random_stream

Signal = Callable[[float, int, int, int], Floats]  # (alpha0, length, seed, index)
Shocks = Callable[[np.random.Generator, int], Floats]
_PIECES = 8


def power_law(alpha: float, length: int, seed: int, index: int) -> Floats:
    return generate(alpha, length, seed, index=index, periodic=False)


def fgn(alpha: float, length: int, seed: int, index: int) -> Floats:
    """Exact, by Davies and Harte's circulant embedding. Above 1, fractional Brownian motion."""
    if alpha == 1 or not 0 < alpha < 2:
        raise ValueError(f"There is no fGn or fBm with alpha0 = {alpha}. Use 0 to 2, except 1.")
    gamma = np.diff(np.abs(np.arange(-1.0, length + 2)) ** (2 * (alpha % 1)), 2) / 2
    eigenvalues = np.fft.hfft(gamma)[: length + 1]
    white = random_stream(seed, alpha, index, 1).standard_normal(2 * length)
    noise = np.fft.irfft(np.fft.rfft(white) * np.sqrt(np.maximum(eigenvalues, 0)))[:length]
    return noise if alpha < 1 else np.cumsum(noise)


def heavy_tailed(alpha: float, length: int, seed: int, index: int) -> Floats:
    """The spectrum of `power_law`, driven by Student's t with 3 degrees of freedom."""
    spectrum = np.fft.rfft(_student(random_stream(seed, alpha, index, 2), _PIECES * length))
    spectrum[1:] *= np.arange(1.0, len(spectrum)) ** (0.5 - alpha)
    return np.fft.irfft(spectrum)[:length]


def _noisy(share: float) -> Signal:
    """The power law plus white noise of `share` times the standard deviation of its differences."""

    def signal(alpha: float, length: int, seed: int, index: int) -> Floats:
        u = power_law(alpha, length, seed, index)
        return u + random_stream(seed, alpha, index, 3).normal(0, share * np.diff(u).std(), length)

    return signal


def _normal(random: np.random.Generator, count: int) -> Floats:
    return random.standard_normal(count)


def _student(random: np.random.Generator, count: int) -> Floats:
    return random.standard_t(3, count)


def _skewed(random: np.random.Generator, count: int) -> Floats:
    return random.lognormal(size=count) - np.exp(0.5)


def _volatile(memory: float) -> Shocks:
    """exp(h / 2) times a normal, with h an AR(1) process of unit variance."""

    def shocks(random: np.random.Generator, count: int) -> Floats:
        h = lfilter([np.sqrt(1 - memory**2)], [1, -memory], random.standard_normal(count))
        return np.exp(h / 2) * random.standard_normal(count)

    return shocks


def _arfima(ar: float = 0, ma: float = 0, shocks: Shocks = _normal) -> Signal:
    """(1 - ar B) (1 - B)^d u = (1 + ma B) shocks, with d = alpha0 - 1/2."""

    def signal(alpha: float, length: int, seed: int, index: int) -> Floats:
        spectrum = np.fft.rfft(shocks(random_stream(seed, alpha, index, 4), _PIECES * length))
        back = np.exp(-2j * np.pi * np.fft.rfftfreq(_PIECES * length)[1:])
        spectrum[1:] *= (1 - back) ** (0.5 - alpha) * (1 + ma * back) / (1 - ar * back)
        return np.fft.irfft(spectrum)[-length:]

    return signal


SIGNALS: dict[str, Signal] = {
    "power-law": power_law,
    "fgn": fgn,
    "arfima": _arfima(),
    "ar+0.3": _arfima(ar=0.3),
    "ar-0.3": _arfima(ar=-0.3),
    "noisy": _noisy(0.3),
    "student": _arfima(shocks=_student),
    "volatile": _arfima(shocks=_volatile(0.98)),
    "heavy-tailed": heavy_tailed,
    "ar+0.5": _arfima(ar=0.5),
    "ar+0.7": _arfima(ar=0.7),
    "ar-0.6": _arfima(ar=-0.6),
    "ma+0.5": _arfima(ma=0.5),
    "ma-0.4": _arfima(ma=-0.4),
    "noisier": _noisy(0.7),
    "skewed": _arfima(shocks=_skewed),
    "slowly-volatile": _arfima(shocks=_volatile(0.998)),
}


def exists(signal: str, alpha: float) -> bool:
    """Below 0.5, added white noise would set the long-range exponent."""
    if signal == "fgn":
        return alpha != 1 and alpha < 2
    return alpha >= 0.5 or signal not in ("noisy", "noisier")
