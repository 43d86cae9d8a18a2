"""The one rule by which every claim gets its verdict. docs/reproduction.md states it in words."""

import math
from collections.abc import Sequence
from typing import NamedTuple

VERDICTS = ("holds", "mostly", "partly", "differs", "undecided", "untested")
STANDARD_ERRORS = 2
LARGE_FACTOR = 1.5  # the least that rounds to two


class Bounds(NamedTuple):
    """What the paper's words allow. A single bound at zero asks only for a direction."""

    low: float = -math.inf
    high: float = math.inf

    def margin(self, value: float) -> float:
        """Positive inside the bounds."""
        return min(value - self.low, self.high - value)

    def factor(self, value: float) -> float:
        """By what factor a value outside the bounds misses. A wrong sign is beyond any factor."""
        if math.isfinite(self.high - self.low):
            return abs(2 * value - self.low - self.high) / (self.high - self.low)
        bound = self.low if math.isfinite(self.low) else self.high
        return max(value / bound, bound / value) if value * bound > 0 else math.inf

    def __str__(self) -> str:
        if self.low == -math.inf:
            return f"below {self.high:g}"
        if self.high == math.inf:
            return f"above {self.low:g}"
        return f"between {self.low:g} and {self.high:g}"


class Case(NamedTuple):
    label: str
    value: float
    uncertainty: float  # one bootstrap standard error
    at_edge: bool  # at either end of the claim's range
    outcome: str  # met, too close, small miss or large miss

    @property
    def missed(self) -> bool:
        return self.outcome.endswith("miss")


def outcome(bounds: Bounds, value: float, uncertainty: float) -> str:
    margin = bounds.margin(value)
    if abs(margin) <= STANDARD_ERRORS * uncertainty:
        return "too close"
    if margin > 0:
        return "met"
    return "large miss" if bounds.factor(value) >= LARGE_FACTOR else "small miss"


def verdict(cases: Sequence[Case]) -> str:
    """Cases that are too close to call count neither for the claim nor against it."""
    if not cases:
        return "untested"
    met = sum(case.outcome == "met" for case in cases)
    missed = sum(case.missed for case in cases)
    large = [case for case in cases if case.outcome == "large miss"]
    if not missed:
        return "holds" if met else "undecided"
    if missed > met:
        return "differs" if large else "partly"
    return "mostly" if all(case.at_edge for case in large) else "partly"
