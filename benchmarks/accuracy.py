"""Every method at every scale against extended precision, at N = 2^20."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any

import numpy as np

import alphaloc
from alphaloc.methods import parse_method
from tests.extended_precision import Reference
from tests.hard_signals import CASES, SGDMA_METHODS, STUDY_METHODS, hard_signal

# The exact Savitzky-Golay reference takes seconds a scale.
_SGDMA_STRIDE = 200


def compare() -> list[dict[str, Any]]:
    with ProcessPoolExecutor(2, get_context("forkserver")) as pool:
        return list(pool.map(_largest_errors, CASES))


def _largest_errors(case: str) -> dict[str, Any]:
    u, tolerance = hard_signal(case, 2**20)
    reference = Reference(u)
    worst: dict[str, float] = {}
    for method in STUDY_METHODS + SGDMA_METHODS:
        f = alphaloc.fluctuation(u, method)
        checked = slice(None, None, _SGDMA_STRIDE if method in SGDMA_METHODS else 1)
        error = np.abs(f.values[checked] / reference.fluctuation(method, f.scales[checked]) - 1)
        family = parse_method(method).family
        worst[family] = float(np.max([worst.get(family, 0.0), error.max()]))
    within = all(error <= tolerance for error in worst.values())
    errors = {family: f"{error:.0e}" for family, error in worst.items()}
    return {"Signal": case, **errors, "Limit": f"{tolerance:.0e}", "Within": within}
