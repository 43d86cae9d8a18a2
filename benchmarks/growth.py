"""Time and memory at N = 2^24 against N = 2^20."""

import resource
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

import alphaloc
from benchmarks.timing import best_times
from tests.hard_signals import STUDY_METHODS

_SHORT, _LONG = 2**20, 2**24


def compare() -> list[dict[str, Any]]:
    short, long = (alphaloc.generate(0.8, length, 1) for length in (_SHORT, _LONG))
    measured = {}
    with TemporaryDirectory() as folder:
        np.save(path := Path(folder, "signal.npy"), long)
        for method in STUDY_METHODS:
            run = partial(alphaloc.fluctuation, method=method, threads=1)
            times = best_times({"short": partial(run, short), "long": partial(run, long)}, rounds=2)
            # A fresh process, whose peak is this method's alone.
            with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
                peak = pool.submit(_peak_bytes, path, method).result()
            measured[method] = (times["short"] / _SHORT, times["long"] / _LONG, peak / long.nbytes)
    shorts, longs, peaks = zip(*measured.values(), strict=True)
    total = {"all 11 of the study": (sum(shorts), sum(longs), max(peaks))}
    return [
        {
            "Method": method,
            "ns per sample, 2^20": f"{1e9 * before:.0f}",
            "ns per sample, 2^24": f"{1e9 * after:.0f}",
            "Ratio": f"{after / before:.2f}",
            "Peak memory / signal": f"{peak:.1f}",
        }
        for method, (before, after, peak) in (total | measured).items()
    ]


def _peak_bytes(signal: Path, method: str) -> int:
    """Of the whole process: the interpreter and the signal count too."""
    alphaloc.fluctuation(np.load(signal), method)
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
