"""Exponentially weighted moving averages: WDMA-l and WCDMA.

Identity: the residual r = y - trend obeys a recursion in the steps v = u - mean(u) alone; for
WDMA-1 it is r(i) = lambda (r(i-1) + v(i)). Its energy over a fixed range of samples is an
analytic function of log n, so 32 Chebyshev nodes give all scales within a factor of 55.

Stability: the profile, which may be huge, is never formed, and lambda < 1 damps old rounding
errors. Energies are only ever added: each stretch of the signal goes to the ring of scales whose
range covers it, and rings are summed from the inside out.
"""

import math
from collections.abc import Callable

import numpy as np

from alphaloc.arrays import Floats, Integers
from alphaloc.kernels import blocks
from alphaloc.kernels.jit import compiled
from alphaloc.kernels.lanes import WIDTH, load, store, zeros

# Interpolation errs by about 1e-10 over this range of log n.
_PIECE_WIDTH = 4.0
_NODE_COUNT = 32
# The nodes go through the signal in parts of WIDTH.
_PARTS = _NODE_COUNT // WIDTH
_ANGLES = np.pi * (np.arange(_NODE_COUNT) + 0.5) / _NODE_COUNT
_NODES = -np.cos(_ANGLES)
_BARYCENTRIC_WEIGHTS = (-1.0) ** np.arange(_NODE_COUNT) * np.sin(_ANGLES)
# Samples worked on at a time, so that the scratch arrays stay in cache.
_BACKWARD_TILE = 1024
_CENTRED_TILE = 128


def wdma(u: Floats, scales: Integers, order: int) -> Floats:
    v = _centred(u)

    def rings(piece: Integers, nodes: Floats) -> Floats:
        lambdas = (nodes / (nodes + order)).reshape(_PARTS, WIDTH)
        return _backward_rings(v, piece - 1, lambdas, order).reshape(piece.size, _NODE_COUNT)

    return _over_pieces(rings, scales, u.size)


def wcdma(u: Floats, scales: Integers, order: int) -> Floats:
    v = _centred(u)
    checkpoints = np.empty((math.ceil(u.size / _CENTRED_TILE), WIDTH))

    def rings(piece: Integers, nodes: Floats) -> Floats:
        edges = np.concatenate([(piece - 1) // 2, u.size - piece[::-1] // 2])
        parts = (nodes / (nodes + 1)).reshape(_PARTS, 1, WIDTH)
        return np.hstack([_centred_rings(v, edges, lambdas, checkpoints) for lambdas in parts])

    return _over_pieces(rings, scales, u.size)


def _centred(u: Floats) -> Floats:
    v = np.empty_like(u)
    blocks.subtract_baseline(u, blocks.fit_baseline(u, 1), v)
    return v


def _over_pieces(
    rings: Callable[[Integers, Floats], Floats], scales: Integers, length: int
) -> Floats:
    """F, from `rings(piece, nodes)`: the energy at each node that only scales up to each see."""
    log_n = np.log(scales)
    energy = np.empty(scales.size)
    first = 0
    while first < scales.size:
        end = int(np.searchsorted(log_n, log_n[first] + _PIECE_WIDTH, side="right"))
        direct = end - first <= _NODE_COUNT
        if direct:
            end = min(first + _NODE_COUNT, scales.size)
            nodes = np.resize(scales[first:end], _NODE_COUNT).astype(np.float64)
        else:
            low, high = log_n[first], log_n[end - 1]
            nodes = np.exp((low + high) / 2 + (high - low) / 2 * _NODES)
        at_nodes = np.cumsum(rings(scales[first:end], nodes)[::-1], axis=0)[::-1]
        energy[first:end] = (
            at_nodes.diagonal() if direct else _interpolate(at_nodes, nodes, scales[first:end])
        )
        first = end
    return np.sqrt(energy / (length - scales + 1))


@compiled
def _interpolate(at_nodes: Floats, nodes: Floats, scales: Integers) -> Floats:
    """Row k at scales[k], by the barycentric formula.

    The row's overall power law is divided out first, so that the error is small relative to its
    low end too.
    """
    log_nodes = np.log(nodes)
    energy = np.zeros(scales.size)
    for k, n in enumerate(scales):
        row = at_nodes[k]
        power = 0.0
        if row[0] > 0 and row[-1] > 0:
            power = math.log(row[-1] / row[0]) / (log_nodes[-1] - log_nodes[0])
        above = below = 0.0
        for node in range(_NODE_COUNT):
            distance = math.log(n) - log_nodes[node]
            weight = _BARYCENTRIC_WEIGHTS[node] / (distance if distance else 1e-30)
            above += weight * row[node] * math.exp(min(max(power, 0.0), 6.0) * distance)
            below += weight
        energy[k] = max(above / below, 0.0)
    return energy


@compiled
def _backward_rings(v: Floats, starts: Integers, lambdas: Floats, order: int) -> Floats:
    """Energy between successive `starts` of r(i) = lead(i) + lambda (r(i - l) + lag(i)).

    With m(i) the mean of the last l profile values, lead = y(i) - m(i) and lag = m(i) - y(i - l).
    Samples l apart form l separate recursions, which start from r = 0. They carry
    q(i) = r(i) + lag(i + l), whose step is one multiplication.
    """
    rings = np.zeros((starts.size * _PARTS, WIDTH))
    states = np.zeros((min(order, v.size) * _PARTS, WIDTH))
    drive, lag = np.empty(_BACKWARD_TILE), np.empty(_BACKWARD_TILE + len(states))
    first = max(min(order, v.size - order), 0)
    _later_lag(v, 0, order, lag[:first])
    for state in range(first * _PARTS):
        store(states, state, zeros() + lag[state // _PARTS])
    start, passed = order, 0
    while start < v.size:
        while passed < starts.size and starts[passed] <= start:
            passed += 1
        size = min(_BACKWARD_TILE, (starts[passed] if passed < starts.size else v.size) - start)
        _later_lag(v, start, order, lag[:size])
        _add_lead(v, start, order, lag, drive[:size])
        for part in range(_PARTS):
            lam, energy = load(lambdas, part), zeros()
            for offset in range(min(order, size)):
                state = (start + offset) % order * _PARTS + part
                q = load(states, state)
                for i in range(offset, size, order):
                    q = lam * q + drive[np.uint64(i)]
                    r = q - lag[np.uint64(i)]
                    energy = r * r + energy
                store(states, state, q)
            if passed:
                ring = (passed - 1) * _PARTS + part
                store(rings, ring, load(rings, ring) + energy)
        start += size
    return rings


@compiled
def _later_lag(v: Floats, start: int, order: int, out: Floats) -> None:
    """lag(i + l) from i = start on, and zero where that is past the end."""
    for i in range(out.size):
        out[i] = 0.0
    for k in range(order):
        later, share = v[start + order - k :], (k + 1) / order
        for i in range(min(out.size, v.size - start - order)):
            out[i] += share * later[i]


@compiled
def _add_lead(v: Floats, start: int, order: int, lag: Floats, out: Floats) -> None:
    for i in range(out.size):
        out[i] = lag[i]
    for k in range(order - 1):
        earlier, share = v[start - k :], 1 - (k + 1) / order
        for i in range(out.size):
            out[i] += share * earlier[i]


@compiled
def _centred_rings(v: Floats, edges: Integers, lambdas: Floats, checkpoints: Floats) -> Floats:
    """Energy in each ring of the nested ranges [edges[k], edges[-1 - k]) of the WCDMA residual.

    It is lambda (left + right) / 2, with left(i) = lambda left(i-1) + v(i) and right(i) =
    lambda right(i+1) - v(i+1). A first backward pass keeps `right` only at the end of each tile,
    from where it is replayed in cache. The halves nearly cancel for smooth signals, so they are
    added before squaring.
    """
    lam, length, count = load(lambdas, 0), v.size, edges.size // 2
    tiles, replay = len(checkpoints), np.empty((_CENTRED_TILE, WIDTH))
    right = zeros()
    for tile in range(tiles - 1, -1, -1):
        store(checkpoints, tile, right)
        origin = tile * _CENTRED_TILE
        for i in range(min(origin + _CENTRED_TILE, length) - 1, origin - 1, -1):
            right = lam * right - v[np.uint64(i)]

    rings = np.zeros((count, WIDTH))
    left = zeros()
    passed = 0
    for tile in range(tiles):
        origin = start = tile * _CENTRED_TILE
        tile_end = min(origin + _CENTRED_TILE, length)
        right = load(checkpoints, tile)
        for i in range(tile_end - 1, origin - 1, -1):
            store(replay, i - origin, right)
            right = lam * right - v[np.uint64(i)]
        while start < tile_end:
            while passed < edges.size and edges[passed] <= start:
                passed += 1
            stop = min(tile_end, edges[passed]) if passed < edges.size else tile_end
            energy = zeros()
            for i in range(start, stop):
                left = lam * left + v[np.uint64(i)] if i else zeros()
                both = left + load(replay, i - origin)
                energy = both * both + energy
            ring = min(passed, edges.size - passed) - 1
            if ring >= 0:
                store(rings, ring, load(rings, ring) + energy * lam * lam * 0.25)
            start = stop
    return rings
