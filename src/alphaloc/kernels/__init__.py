"""Compiled kernels, each `(u, scales, order) -> F`. docs/kernels.md derives them.

They trust their caller, `alphaloc.fluctuation`: u is finite, contiguous float64, and the scales
are ascending, distinct and within range.
"""
