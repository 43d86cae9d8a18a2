"""The corrected exponent of a series that a step's filter has blurred."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from alphaloc.analysis.steps import Prepared
from alphaloc.arrays import Floats
from alphaloc.estimation import Estimate, estimate


def allowing_for_filter(result: Estimate, u: Floats, series: Prepared, boxes: str) -> Estimate:
    """The model allows for memory of a sample or so. In block means, a filter's is that short."""
    (low, high), block = result.fit_range, series.memory
    if block > 1 and low >= series.smallest:
        u = u[~np.isnan(u)]
        means = u[: len(u) // block * block].reshape(-1, block).mean(axis=1)
        with suppress(ValueError):  # too few blocks, or scales
            own = estimate(
                means, result.method, (low / block, high / block), result.model, boxes=boxes
            )
            return replace(result, alpha_corrected=own.alpha_corrected, interval=own.interval)
    return result
