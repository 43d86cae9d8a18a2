"""Exponents read off a fluctuation function: fitted, local, and how often they are right."""

from dataclasses import dataclass

import numpy as np

from alphaloc.arrays import Floats, Integers, real_number
from alphaloc.fluctuations import Fluctuation
from alphaloc.scales import PER_OCTAVE, log_grid


@dataclass(frozen=True, eq=False)
class LocalExponents:
    """alpha_loc at the geometric centres `scales` of its windows; one row a series for 2-D F."""

    scales: Floats
    alpha: Floats


def fit_exponent(f: Fluctuation, fit_range: tuple[float, float] | None = None) -> Floats:
    """The least-squares slope of log F on log n over the scales in `fit_range`, ends included."""
    low, high = fit_range or (f.scales[0], f.scales[-1])
    inside = np.flatnonzero((f.scales >= low) & (f.scales <= high))
    if inside.size < 2:
        raise ValueError(
            f"The fit range {low:g} to {high:g} holds {inside.size} of the scales, and a slope "
            "needs two. Widen it."
        )
    return _slopes(f, inside)


def local_exponents(
    f: Fluctuation, window: float = 3.0, step: float = 0.25, *, per_octave: int = PER_OCTAVE
) -> LocalExponents:
    """The slope of log F on log n in a window of `window` octaves that slides by `step` octaves.

    As in the paper, a window holds evenly spaced grid points, `per_octave` an octave from the
    smallest scale. Each stands for the nearest scale of `f`, so small scales count repeatedly.
    """
    width = round(real_number(window, "window") * per_octave)
    hop = round(real_number(step, "step") * per_octave)
    if width < 2 or hop < 1:
        raise ValueError(
            f"window={window} and step={step} are too small for {per_octave} points an octave. "
            "A window needs two points and a step one."
        )
    grid = log_grid(f.scales[0], f.scales[-1], per_octave)
    nearest = np.searchsorted((f.scales[:-1] + f.scales[1:]) / 2, grid)
    windows = np.arange(0, grid.size - width + 1, hop)[:, None] + np.arange(width)
    if windows.size == 0:
        raise ValueError(
            f"Scales {f.scales[0]} to {f.scales[-1]} do not fill one window of {window:g} "
            "octaves. Use a longer series, more scales or a smaller window."
        )
    if np.any(nearest[windows[:, 0]] == nearest[windows[:, -1]]):
        raise ValueError(
            f"A window of {window:g} octaves holds only one scale. Use more scales or a larger "
            "window."
        )
    centres = np.sqrt(grid[windows[:, 0]] * grid[windows[:, -1]])
    return LocalExponents(centres, _slopes(f, nearest[windows]))


def probability_map(alpha_loc: Floats, alpha0: Floats, delta: float) -> Floats:
    """p(alpha0, n): the share of realizations with |alpha_loc - alpha0| < delta.

    `alpha_loc` has the axes (alpha0, realization, scale).
    """
    return np.mean(np.abs(alpha_loc - np.asarray(alpha0)[:, None, None]) < delta, axis=1)


def _slopes(f: Fluctuation, points: Integers) -> Floats:
    """One slope for each row of indices into the scales."""
    with np.errstate(divide="ignore", invalid="ignore"):  # of scales that may not be among them
        y = np.take(np.log(f.values), points, axis=-1)
    if not np.all(y > -np.inf):
        raise ValueError(
            f"F(n) of {f.method or 'the method'} is zero or missing at some scales, so it has no "
            "exponent there. The signal may be constant or a pure trend; leave those scales out."
        )
    x = np.log(f.scales[points])
    x -= x.mean(axis=-1, keepdims=True)
    # No matrix product: its last digits would depend on how many series come together.
    return np.sum(np.multiply(y, x, out=y), axis=-1) / np.sum(x * x, axis=-1)
