"""The evidence as it would be, had we settled the paper's open points otherwise."""

from dataclasses import replace

import numpy as np

from alphaloc import filters
from alphaloc.arrays import Floats
from alphaloc.claims.evidence import Curves, Evidence


def other_readings(
    evidence: Evidence, window_ratio: float, odd: dict[tuple[str, float], Curves]
) -> dict[str, Evidence]:
    """`window_ratio` is a window's last scale over its first; `odd` has CDMA at odd n alone."""
    return {
        "exponent at the window's start": _moved(evidence, window_ratio**-0.5),
        "exponent at the window's end": _moved(evidence, window_ratio**0.5),
        "CDMA at odd n only": replace(evidence, local=evidence.local | odd),
        "the printed transfer function": replace(evidence, power=_printed_power),
    }


def _moved(evidence: Evidence, factor: float) -> Evidence:
    local = {key: Curves(scales * factor, alpha) for key, (scales, alpha) in evidence.local.items()}
    return replace(evidence, local=local)


def _printed_power(n: int, order: int, f: Floats) -> Floats:
    h = filters.weighted_transfer(n, order, f) if order else filters.simple_transfer(n, f)
    return np.abs(h) ** 2
