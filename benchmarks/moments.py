"""Multifractal DFA and rho(n) against the peers, and their memory with surrogates."""

import tracemalloc
from collections.abc import Callable
from typing import Any

import fathon
import numpy as np
from MFDFA import MFDFA

import alphaloc
from alphaloc.arrays import Floats, Integers
from benchmarks.timing import best_times

_Q = np.linspace(-5, 5, 21)


def compare() -> list[dict[str, Any]]:
    u, v = (alphaloc.generate(0.8, 2**20, seed) for seed in (1, 2))
    scales = _forty(len(u))
    moments = best_times(
        {
            "alphaloc": lambda: alphaloc.multifractal(u, _Q, scales=scales),
            "MFDFA": lambda: MFDFA(u, scales, q=_Q),
            # It redoes the boxes for each q, so it is timed on one and multiplied up.
            "fathon": lambda: fathon.MFDFA(_profile(u)).computeFlucVec(scales, _Q[-1:]),
        },
        rounds=1,
    )
    moments["fathon"] *= len(_Q)
    a, b, few = u[: 2**16], v[: 2**16], _forty(2**16)
    rho = best_times(
        {
            "alphaloc": lambda: alphaloc.cross(a, b, scales=few),
            "fathon": lambda: fathon.DCCA(_profile(a), _profile(b)).computeRho(few),
        },
        rounds=2,
    )
    many_q = np.linspace(-5, 5, 201)
    return [
        _row(
            "F_q(n), N = 2^20, 21 q",
            moments,
            u,
            lambda: alphaloc.multifractal(u, many_q, surrogates=2),
        ),
        _row("rho(n), N = 2^16", rho, u, lambda: alphaloc.cross(u, v, surrogates=2)),
    ]


def _row(
    work: str, seconds: dict[str, float], u: Floats, call: Callable[[], object]
) -> dict[str, Any]:
    ours = seconds.pop("alphaloc")
    peer = min(seconds, key=seconds.__getitem__)
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return {
        "DFA-1, 40 scales": work,
        "ms": f"{1e3 * ours:.3g}",
        "Fastest peer, ms": f"{peer}, {1e3 * seconds[peer]:,.0f}",
        "Peer / alphaloc": f"{seconds[peer] / ours:.0f}",
        "Memory / signal": f"{peak / u.nbytes:.1f}",
    }


def _forty(length: int) -> Integers:
    return np.rint(np.geomspace(16, length // 4, 40)).astype(np.int64)


def _profile(u: Floats) -> Floats:
    return np.cumsum(u - u.mean())
