"""The exponent of one recording, with its bias removed and an interval that can be trusted."""

from alphaloc.estimation.estimator import estimate
from alphaloc.estimation.result import Estimate

__all__ = ["Estimate", "estimate"]
