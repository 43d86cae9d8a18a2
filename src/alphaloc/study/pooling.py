"""An ensemble's counterpart of the theory, which is the local slope of sqrt(E[F^2])."""

from dataclasses import replace
from typing import Any

import numpy as np

from alphaloc.arrays import Floats
from alphaloc.fluctuations import Fluctuation
from alphaloc.scaling import local_exponents


def pooled_exponents(f: Fluctuation, **window: Any) -> tuple[Floats, Floats]:
    """The local slope of sqrt(mean F^2) over the rows of `f`, and its jackknife standard error."""
    squares, count = f.values**2, len(f.values)
    total = squares.sum(axis=0)
    # A constant factor does not change a slope, so sums serve as means.
    sums = np.vstack([total, total - squares])
    slopes = local_exponents(replace(f, values=np.sqrt(sums)), **window).alpha
    return slopes[0], np.sqrt(count - 1) * slopes[1:].std(axis=0)
