"""A claim, and how it gets its verdict."""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from alphaloc.claims.evidence import Evidence, MissingEvidenceError

VERDICTS = ("holds", "partly", "differs", "untested")


class Bounds(NamedTuple):
    low: float = -math.inf
    high: float = math.inf

    def margin(self, value: float) -> float:
        """Positive inside the bounds."""
        return min(value - self.low, self.high - value)

    def __str__(self) -> str:
        if self.low == -math.inf:
            return f"below {self.high:g}"
        if self.high == math.inf:
            return f"above {self.low:g}"
        return f"between {self.low:g} and {self.high:g}"


@dataclass(frozen=True)
class Claim:
    """`measure(evidence, *case)` must lie within `bounds` for each combination of `cases`."""

    place: str
    statement: str
    quantity: str
    bounds: Bounds
    cases: dict[str, Sequence[Any]]
    measure: Callable[..., float]
    needs_signals: bool = True

    @property
    def criterion(self) -> str:
        scope = "; ".join(f"{name} {_listed(values)}" for name, values in self.cases.items())
        return f"{self.quantity}: {self.bounds}, for {scope}"

    def values(self, evidence: Evidence) -> dict[str, float]:
        def label(case: tuple[Any, ...]) -> str:
            return ", ".join(f"{n} {v}" for n, v in zip(self.cases, case, strict=True))

        cases = itertools.product(*self.cases.values())
        return {label(case): float(self.measure(evidence, *case)) for case in cases}


class Case(NamedTuple):
    label: str
    value: float
    uncertainty: float  # one bootstrap standard error
    met: bool


@dataclass(frozen=True)
class Finding:
    claim: Claim
    cases: list[Case]
    why_untested: str = ""

    @property
    def verdict(self) -> str:
        if not self.cases:
            return "untested"
        met = [case.met for case in self.cases]
        return "holds" if all(met) else "partly" if any(met) else "differs"

    @property
    def worst(self) -> Case:
        return min(self.cases, key=lambda case: self.claim.bounds.margin(case.value))


def judge(
    claims: Sequence[Claim], evidence: Evidence, *, full_size: bool, resamples: int = 100
) -> list[Finding]:
    """Verdicts rest on the measured values alone; the uncertainty tells how firm they are."""
    rng = np.random.default_rng(0)
    measured: dict[int, dict[str, float]] = {}
    reasons = {}
    for index, claim in enumerate(claims):
        try:
            if claim.needs_signals and not full_size:
                raise MissingEvidenceError("needs the full-size run")
            measured[index] = claim.values(evidence)
        except MissingEvidenceError as error:
            reasons[index] = str(error)

    samples: dict[int, list[list[float]]] = {i: [] for i in measured if claims[i].needs_signals}
    for _ in range(resamples if samples else 0):
        again = evidence.resampled(rng)
        for index, rows in samples.items():
            rows.append(list(claims[index].values(again).values()))

    findings = []
    for index, claim in enumerate(claims):
        values = measured.get(index, {})
        errors = np.std(samples[index], axis=0, ddof=1) if index in samples else [0.0] * len(values)
        cases = [
            Case(label, value, float(error), claim.bounds.margin(value) > 0)
            for (label, value), error in zip(values.items(), errors, strict=True)
        ]
        findings.append(Finding(claim, cases, reasons.get(index, "")))
    return findings


def _listed(values: Sequence[Any]) -> str:
    if len(values) > 3 and isinstance(values[0], float):
        return f"{values[0]:g} to {values[-1]:g}"
    return ", ".join(map(str, values))
