"""The study's methods, and the whole workflow, against the plain version."""

import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import alphaloc
from alphaloc import store
from alphaloc.scales import log_scales
from benchmarks import plain
from benchmarks.timing import Work, best_times
from tests.hard_signals import SGDMA_METHODS, STUDY_METHODS

Rows = list[dict[str, Any]]
_CORES = 2


def kernels() -> tuple[Rows, dict[str, float]]:
    """The table, and the plain version's seconds a signal for each method."""
    u, grid = alphaloc.generate(0.8, 2**20, 1), log_scales(4, 2**19)
    sample = grid[8::16]
    fft = best_times({"fft": partial(np.fft.rfft, u)}, rounds=9)["fft"]
    ours, slow = {}, {}
    for method in STUDY_METHODS + SGDMA_METHODS:
        rivals: dict[str, Work] = {"ours": partial(alphaloc.fluctuation, u, method, threads=1)}
        if method in STUDY_METHODS:
            rivals["plain"] = partial(plain.fluctuation, u, method, sample)
        times = best_times(rivals)
        ours[method] = times["ours"]
        if "plain" in times:
            slow[method] = times["plain"] * grid.size / sample.size

    def row(name: str, fast: float, reference: float | None) -> dict[str, str]:
        return {
            "Method": name,
            "ms": f"{1e3 * fast:.0f}",
            "FFTs": f"{fast / fft:.1f}",
            "Plain, s": f"{reference:.1f}" if reference else "",
            "Plain / alphaloc": f"{reference / fast:.0f}" if reference else "",
        }

    total = row("all 11 of the study", sum(ours[method] for method in slow), sum(slow.values()))
    return [total, *(row(method, ours[method], slow.get(method)) for method in ours)], slow


def workflow(plain_seconds: dict[str, float]) -> Rows:
    """A full-size run with nothing cached, not even compiled kernels."""
    with tempfile.TemporaryDirectory() as folder:
        command = [str(Path(sys.executable).with_name("alphaloc")), "reproduce"]
        start = time.perf_counter()
        subprocess.run(
            [*command, "--directory", folder, "--", "--cores", str(_CORES)],
            env=os.environ | {"NUMBA_CACHE_DIR": f"{folder}/numba"},
            check=True,
            capture_output=True,
        )
        seconds = time.perf_counter() - start
        projected = sum(
            len(store.read(file, "fluctuations")["values"]) * cost / _CORES
            for method, cost in plain_seconds.items()
            for file in Path(folder, "results", "fluctuations", method).rglob("*.h5")
        )
    return [
        {
            "Work": "make figures, two cores",
            "Seconds": f"{seconds:.0f}",
            "Plain, projected": f"{projected:,.0f}",
            "Plain / alphaloc": f"{projected / seconds:.0f}",
        }
    ]
