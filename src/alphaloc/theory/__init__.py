"""The expected fluctuation function of Gaussian noise, without simulation."""

from alphaloc.theory.expectation import expected_fluctuation

__all__ = ["expected_fluctuation"]
