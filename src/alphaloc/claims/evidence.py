"""The quantities that the claims are about, from the local and fitted exponents.

Each quantity is an array over samples of the realizations. The first sample is the run itself, and
the others are bootstrap samples, whose spread gives the quantity's standard error.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeVar

import numpy as np

from alphaloc import filters
from alphaloc.arrays import Floats

# The paper's own measures of "accurate" and "with high probability". The config does not move them.
DELTA, LIKELY = 0.02, 0.7
RESAMPLES = 100

Band = tuple[float, float]
SMALL, INTERMEDIATE, LARGE, ALL = (0, 1e2), (1e2, 1e4), (1e4, np.inf), (0, np.inf)
Key = tuple[str, float]  # a method and an alpha0
_Entry = TypeVar("_Entry")


class MissingEvidenceError(LookupError):
    """The run did not compute what a claim needs."""


class Curves(NamedTuple):
    scales: Floats
    alpha: Floats  # (realization, scale)


class _Errors:
    """The statistics of alpha_loc - alpha0 in one ensemble, each as (sample, scale)."""

    def __init__(self, curves: Curves, alpha0: float) -> None:
        self._errors = curves.alpha - alpha0
        self._alpha0 = alpha0

    @cached_property
    def bias(self) -> Floats:
        return _means(self._errors, self._alpha0)

    @cached_property
    def mean_square(self) -> Floats:
        return _means(self._errors**2, self._alpha0)

    @cached_property
    def std(self) -> Floats:
        # Taken about the run's mean, so that a large bias does not cost the variance its digits.
        deviations = self._errors - self.bias[0]
        variance = _means(deviations**2, self._alpha0) - (self.bias - self.bias[0]) ** 2
        count = len(deviations)
        return np.sqrt(np.maximum(variance, 0) * count / (count - 1))

    def share_within(self, delta: float) -> Floats:
        return _means(np.abs(self._errors) < delta, self._alpha0)


def _means(rows: np.ndarray, alpha0: float) -> Floats:
    """The mean over the realizations in each sample."""
    return _draws(alpha0, len(rows)) @ rows / len(rows)


@lru_cache(maxsize=64)
def _draws(alpha0: float, count: int) -> Floats:
    """How often each sample holds each realization. All methods saw the same signals."""
    rng = np.random.default_rng([round(alpha0 * 1e4), count])
    resampled = rng.multinomial(count, np.full(count, 1 / count), RESAMPLES)
    return np.vstack([np.ones(count), resampled])


def _sampled_power(n: int, order: int, f: Floats) -> Floats:
    """|H(f)|^2 of the filter that the method really applies; order 0 is the simple average."""
    return np.array(_power_at(n, order, tuple(f.tolist())))


@lru_cache(maxsize=64)
def _power_at(n: int, order: int, f: tuple[float, ...]) -> Floats:
    """Each reading of the paper asks for the same frequencies again."""
    lags = np.arange(60 * (n + order))
    kernel = filters.weighted_kernel(n, order, lags) if order else filters.simple_kernel(n, lags)
    return np.abs(np.exp(-2j * np.pi * np.outer(f, lags)) @ kernel) ** 2


def _entry(table: Mapping[Key, _Entry], method: str, alpha0: float) -> _Entry:
    if (method, alpha0) not in table:
        raise MissingEvidenceError(f"needs {method} at alpha0 = {alpha0:g}")
    return table[method, alpha0]


@dataclass(frozen=True)
class Evidence:
    """What a run measured. The method "integrated" is DFA-1 of the integrated signal, less 1."""

    length: int
    local: dict[Key, Curves]
    fitted: dict[Key, Floats]  # each realization's slope over the range of Figure 2
    last_octave: dict[Key, Floats]  # and its slope over the largest scales
    power: Callable[[int, int, Floats], Floats] = _sampled_power  # a filter's |H(f)|^2
    shift_of_delta: float = 0.0  # to see what hangs on an exponent within rounding of delta
    _statistics: dict[Key, _Errors] = field(default_factory=dict, init=False)

    def fit(self, method: str, alpha0: float) -> Floats:
        return _means(_entry(self.fitted, method, alpha0), alpha0)

    def final_slope(self, method: str, alpha0: float) -> Floats:
        return _means(_entry(self.last_octave, method, alpha0), alpha0)

    # These have a further axis, for the windows that are placed in the band.

    def bias(self, method: str, alpha0: float, band: Band = ALL) -> Floats:
        return self._errors(method, alpha0).bias[:, self._windows(method, alpha0, band)]

    def std(self, method: str, alpha0: float, band: Band = ALL) -> Floats:
        return self._errors(method, alpha0).std[:, self._windows(method, alpha0, band)]

    def p(self, method: str, alpha0: float, band: Band = ALL, delta: float = DELTA) -> Floats:
        shares = self._errors(method, alpha0).share_within(delta + self.shift_of_delta)
        return shares[:, self._windows(method, alpha0, band)]

    # These sum up the windows of a band.

    def mean_bias(self, method: str, alpha0: float, band: Band) -> Floats:
        return self.bias(method, alpha0, band).mean(axis=1)

    def mean_deviation(self, method: str, alpha0: float, band: Band) -> Floats:
        return np.abs(self.bias(method, alpha0, band)).mean(axis=1)

    def largest_deviation(self, method: str, alpha0: float, band: Band) -> Floats:
        return np.abs(self.bias(method, alpha0, band)).max(axis=1)

    def mean_std(self, method: str, alpha0: float, band: Band) -> Floats:
        return self.std(method, alpha0, band).mean(axis=1)

    def largest_std(self, method: str, alpha0: float, band: Band) -> Floats:
        return self.std(method, alpha0, band).max(axis=1)

    def std_growth(self, method: str, alpha0: float, band: Band) -> Floats:
        """The rise of the standard deviation per decade."""
        decades = self._decades(method, alpha0)[self._windows(method, alpha0, band)]
        std = self.std(method, alpha0, band)
        return (std[:, -1] - std[:, 0]) / (decades[-1] - decades[0])

    def rms_error(self, method: str, alpha0: float, band: Band) -> Floats:
        squares = self._errors(method, alpha0).mean_square[:, self._windows(method, alpha0, band)]
        return np.sqrt(squares.mean(axis=1))

    def mean_p(self, method: str, alpha0: float, band: Band) -> Floats:
        return self.p(method, alpha0, band).mean(axis=1)

    def good_decades(self, method: str, alpha0: float, delta: float = DELTA) -> Floats:
        """The extent of the windows with p > 0.7, each counting for one step."""
        good = np.count_nonzero(self.p(method, alpha0, delta=delta) > LIKELY, axis=1)
        decades = self._decades(method, alpha0)
        return good * (decades[1] - decades[0])

    def onset(self, method: str, alpha0: float, happens: np.ndarray) -> Floats:
        """log10 of the scale from which on `happens` is true in every window, or of the last."""
        decades = self._decades(method, alpha0)
        from_here_on = np.logical_and.accumulate(happens[:, ::-1], axis=1).sum(axis=1)
        return decades[-np.maximum(from_here_on, 1)]

    def _errors(self, method: str, alpha0: float) -> _Errors:
        if (method, alpha0) not in self._statistics:
            self._statistics[method, alpha0] = _Errors(_entry(self.local, method, alpha0), alpha0)
        return self._statistics[method, alpha0]

    def _decades(self, method: str, alpha0: float) -> Floats:
        return np.log10(_entry(self.local, method, alpha0).scales)

    def _windows(self, method: str, alpha0: float, band: Band) -> slice:
        first, last = _entry(self.local, method, alpha0).scales.searchsorted(band, side="right")
        if last - first < 2:
            raise MissingEvidenceError(f"needs windows between n = {band[0]:g} and {band[1]:g}")
        return slice(first, last)
