"""Long sums of a smooth function times a fixed table, from about a thousand terms each."""

from itertools import pairwise

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander

from alphaloc.arrays import Floats

_FIRST_BLOCK = 64
_GROWTH = 4
_DEGREE = 19  # interpolates exp(-k / n) on [B, 2B] to rounding error, whatever n and B


class SmoothSums:
    """Quadrature rules for sum_k table[..., k] f(k).

    On a block of indices, f is replaced by its interpolant at Chebyshev nodes, which folds the
    block's entries into one weight a node. Blocks shrink towards the ends of a range and the
    last 64 indices stay single. So a rule is exact for polynomials up to `degree`, and good to
    rounding error for exponentials that decay from either end.
    """

    def __init__(self, table: Floats, degree: int = _DEGREE) -> None:
        self._rows = table.shape[:-1]
        points = chebpts1(degree + 1)
        to_weights = np.linalg.inv(chebvander(points, degree))
        size, nodes, weights = 1, np.zeros(1), table
        self._levels = [(size, np.arange(float(table.shape[-1])), weights)]
        group = _FIRST_BLOCK
        while blocks := table.shape[-1] // (size * group):
            children = np.add.outer(size * np.arange(group), nodes).ravel()
            size, group = size * group, _GROWTH
            half = (size - 1) / 2
            nodes = half * (1 + points)
            weights = weights[..., : blocks * children.size].reshape(*self._rows, blocks, -1)
            weights = weights @ (chebvander(children / half - 1, degree) @ to_weights)
            weights = weights.reshape(*self._rows, -1)
            positions = np.add.outer(size * np.arange(blocks), nodes).ravel()
            self._levels.append((size, positions, weights))
        self._nodes_a_block = degree + 1

    def rule(self, *edges: int) -> tuple[Floats, Floats]:
        """(k, w) such that w @ f(k) is the sum over edges[0] <= k < edges[-1].

        f may have kinks at the edges between, or within a few indices of them.
        """
        pieces = [piece for ends in pairwise(edges) for piece in self._pieces(*ends)]
        k, w = zip(*pieces, strict=True)
        return np.concatenate(k), np.concatenate(w, axis=-1)

    def _pieces(self, start: int, stop: int) -> list[tuple[Floats, Floats]]:
        pieces, level, low, high = [], 0, start, stop
        for size, _, _ in self._levels[1:]:
            # A block keeps its own length away from both ends.
            inner_low, inner_high = (-(-start // size) + 1) * size, (stop // size - 1) * size
            if inner_low >= inner_high:
                break
            pieces += [self._run(level, low, inner_low), self._run(level, inner_high, high)]
            level, low, high = level + 1, inner_low, inner_high
        return [*pieces, self._run(level, low, high)]

    def _run(self, level: int, start: int, stop: int) -> tuple[Floats, Floats]:
        size, k, w = self._levels[level]
        count = self._nodes_a_block if level else 1
        run = slice(start // size * count, stop // size * count)
        return k[run], w[..., run]
