"""What each model takes a series to be: a family of noise, and how far it may depart from that.

A departure is a change of the spectrum that fades towards low frequencies, and so leaves the
long-range exponent as it is. Its size is unknown, and is given as a standard deviation.
"""

from typing import NamedTuple

import numpy as np

from alphaloc.arrays import Floats
from alphaloc.theory.noise import FAMILIES

# Memories, in samples, of the first-order filters that may colour the noise.
_MEMORIES = 0.2 * 2.0 ** np.arange(8)


def departures(f: Floats, alpha: float) -> Floats:
    """Spectra, one a row: the power law, ARFIMA, fGn, fBm, added white noise, each filter."""
    power = FAMILIES["power-law"].spectrum(f, alpha)
    # fBm tends to white noise as alpha falls to 1, so it fades in, in its shape at 1.15.
    steep = max(alpha, 1.15)
    fbm = FAMILIES["fbm"].spectrum(f, steep) * f ** (2 * steep - 1)
    colour = (2 * np.sin(np.pi * f) * _MEMORIES[:, None]) ** 2
    rows = (
        FAMILIES["arfima"].spectrum(f, alpha),
        FAMILIES["fgn"].spectrum(f, max(alpha, 0.05)) * f ** (2 * max(0.05 - alpha, 0)),
        power * fbm ** np.clip((alpha - 0.7) / 0.3, 0, 1),
        power * (1 + 0.5 * (2 * f) ** max(2 * alpha - 1, 0)),
    )
    return np.vstack([power, *rows, power * np.exp(-0.1 * colour / (1 + colour))])


class Hypothesis(NamedTuple):
    prior: float
    sizes: Floats  # of each departure
    wander: float = 0  # the standard deviation of the local exponent about alpha, at all scales


class Noise(NamedTuple):
    family: str
    prior: float = 1
    lowest: float = -np.inf
    highest: float = np.inf


class Model(NamedTuple):
    noises: list[Noise]
    hypotheses: list[Hypothesis]  # the first is the usual one
    exact: bool  # the noise is Gaussian and of these families, so its variance is the model's


def _sizes(plain: float, white: float = 0, colour: float = 0, reach: float = 1) -> Floats:
    """`colour` is the change of log power by a filter, for memories up to `reach` samples."""
    filters = 10 * colour / (1 + (_MEMORIES / reach) ** 4)
    return np.concatenate([[plain / 2, plain, 1.5 * plain, white], filters])


def _or_no_power_law(usual: Floats) -> list[Hypothesis]:
    return [Hypothesis(1, usual), *(Hypothesis(1e-3, usual, w) for w in (0.05, 0.12, 0.3, 0.8))]


PLAIN = np.concatenate([[0.35, 0.25, 0.45, 0], 0 * _MEMORIES])  # no crossover: textbook noises
_NONE, _USUAL = _or_no_power_law(_sizes(0)), _or_no_power_law(_sizes(0.5, 0.6, 1.7, 0.65))
_RARE = [Hypothesis(0.02, _sizes(1, 2, 2, 2)), Hypothesis(0.002, _sizes(1, 3, 3, 6))]
MODELS = {
    "unknown": Model([Noise("power-law")], _USUAL + _RARE, exact=False),
    "power-law": Model([Noise("power-law")], _NONE, exact=True),
    # As its exponent falls to 1, fBm tends to white noise, not to fGn: it is a family of its own.
    "fgn": Model([Noise("fgn", highest=1), Noise("fbm", 1e-3, lowest=1.03)], _NONE, exact=True),
}
