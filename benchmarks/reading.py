"""Reading a CSV of a million rows, against pandas.read_csv with its defaults."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd

from alphaloc.readers import read_series
from benchmarks.timing import best_times

_ROWS = 1_000_000


def compare() -> list[dict[str, Any]]:
    rows = []
    with TemporaryDirectory() as folder:
        path = Path(folder, "recording.csv")
        for name, frame, columns in _files():
            frame.to_csv(path, index=False)
            for column in columns:
                ours = partial(read_series, path, column)
                if not np.array_equal(ours()[0].values, frame["x"]):
                    raise AssertionError(f"The file with {name} is misread.")
                times = best_times({"ours": ours, "pandas": partial(pd.read_csv, path)}, rounds=3)
                rows.append(
                    {
                        "Columns": name,
                        "Taken": column,
                        "alphaloc, s": f"{times['ours']:.3f}",
                        "pandas, s": f"{times['pandas']:.3f}",
                        "Ratio": f"{times['ours'] / times['pandas']:.2f}",
                    }
                )
    return rows


def _files() -> Iterator[tuple[str, pd.DataFrame, list[str]]]:
    x, y = np.random.default_rng(1).normal(size=(2, _ROWS)).round(6)
    stamps = pd.date_range("2020-01-01", periods=_ROWS, freq="min")
    yield "x", pd.DataFrame({"x": x}), ["x"]
    yield "seconds, x, y", pd.DataFrame({"t": np.arange(_ROWS) / 250, "x": x, "y": y}), ["x", "all"]
    yield "ISO time, x", pd.DataFrame({"time": stamps, "x": x}), ["x"]
    yield "day-first time, x", pd.DataFrame({"time": stamps.strftime("%d/%m/%Y %H:%M"), "x": x}), ["x"]
