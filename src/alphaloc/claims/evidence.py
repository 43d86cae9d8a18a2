"""The quantities that the claims are about, from the local and fitted exponents."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from alphaloc import filters
from alphaloc.arrays import Floats, Integers

# The paper's own measures of "accurate" and "with high probability". The config does not move them.
DELTA, LIKELY = 0.02, 0.7

Band = tuple[float, float]
SMALL, INTERMEDIATE, LARGE, ALL = (0, 1e2), (1e2, 1e4), (1e4, np.inf), (0, np.inf)


class MissingEvidenceError(LookupError):
    """The run did not compute what a claim needs."""


class Curves(NamedTuple):
    scales: Floats
    alpha: Floats  # (realization, scale)


def _sampled_power(n: int, order: int, f: Floats) -> Floats:
    """|H(f)|^2 of the filter that the method really applies; order 0 is the simple average."""
    lags = np.arange(60 * (n + order))
    kernel = filters.weighted_kernel(n, order, lags) if order else filters.simple_kernel(n, lags)
    return np.abs(np.exp(-2j * np.pi * np.outer(f, lags)) @ kernel) ** 2


@dataclass(frozen=True)
class Evidence:
    """Keyed by (method, alpha0). "integrated" is DFA-1 of the integrated signal, less 1."""

    length: int
    local: dict[tuple[str, float], Curves]
    fitted: dict[tuple[str, float], Floats]
    power: Callable[[int, int, Floats], Floats] = _sampled_power

    def resampled(self, rng: np.random.Generator) -> "Evidence":
        """A bootstrap sample. All methods saw the same signals, so they share the draw."""
        draws: dict[tuple[float, int], Integers] = {}

        def drawn(alpha0: float, rows: Floats) -> Floats:
            count = len(rows)
            if (alpha0, count) not in draws:
                draws[alpha0, count] = rng.integers(count, size=count)
            return rows[draws[alpha0, count]]

        return replace(
            self,
            local={key: Curves(c.scales, drawn(key[1], c.alpha)) for key, c in self.local.items()},
            fitted={key: drawn(key[1], rows) for key, rows in self.fitted.items()},
        )

    def errors(self, method: str, alpha0: float, band: Band = ALL) -> Curves:
        """alpha_loc - alpha0 in the windows placed in the band."""
        if (method, alpha0) not in self.local:
            raise MissingEvidenceError(f"needs {method} at alpha0 = {alpha0:g}")
        scales, alpha = self.local[method, alpha0]
        first, last = scales.searchsorted(band, side="right")
        if last - first < 2:
            raise MissingEvidenceError(f"needs windows between n = {band[0]:g} and {band[1]:g}")
        return Curves(scales[first:last], alpha[:, first:last] - alpha0)

    def fit(self, method: str, alpha0: float) -> float:
        if (method, alpha0) not in self.fitted:
            raise MissingEvidenceError(f"needs {method} at alpha0 = {alpha0:g}")
        return self.fitted[method, alpha0].mean()

    def bias(self, method: str, alpha0: float, band: Band = ALL) -> Floats:
        return self.errors(method, alpha0, band).alpha.mean(axis=0)

    def mean_deviation(self, method: str, alpha0: float, band: Band) -> float:
        return np.abs(self.bias(method, alpha0, band)).mean()

    def largest_deviation(self, method: str, alpha0: float, band: Band) -> float:
        return np.abs(self.bias(method, alpha0, band)).max()

    def std(self, method: str, alpha0: float, band: Band = ALL) -> Floats:
        return self.errors(method, alpha0, band).alpha.std(axis=0, ddof=1)

    def std_growth(self, method: str, alpha0: float, band: Band) -> float:
        """The rise of the standard deviation per decade."""
        decades = np.log10(self.errors(method, alpha0, band).scales)
        std = self.std(method, alpha0, band)
        return (std[-1] - std[0]) / (decades[-1] - decades[0])

    def rms_error(self, method: str, alpha0: float, band: Band) -> float:
        return np.sqrt(np.mean(self.errors(method, alpha0, band).alpha ** 2))

    def p(self, method: str, alpha0: float, band: Band = ALL, delta: float = DELTA) -> Floats:
        return np.mean(np.abs(self.errors(method, alpha0, band).alpha) < delta, axis=0)

    def good_decades(self, method: str, alpha0: float, delta: float = DELTA) -> float:
        """The extent of the windows with p > 0.7, each counting for one step."""
        scales = self.errors(method, alpha0).scales
        good = np.count_nonzero(self.p(method, alpha0, delta=delta) > LIKELY)
        return good * np.log10(scales[1] / scales[0])

    def onset(self, method: str, alpha0: float, happens: np.ndarray) -> float:
        """log10 of the scale from which on `happens` is true in every window."""
        scales = self.errors(method, alpha0).scales
        before = np.flatnonzero(np.logical_not(happens))
        return np.log10(scales[min(before[-1] + 1, scales.size - 1) if before.size else 0])
