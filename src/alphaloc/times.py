"""The times of samples and the lengths in time that a caller may pass."""

from contextlib import suppress
from datetime import date, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alphaloc.arrays import Floats


def as_times(times: Any) -> NDArray[Any]:
    """Python's dates, and those with a time zone, become datetime64 in UTC."""
    given = np.asarray([] if times is None else times)
    if given.ndim == 1 and given.size and isinstance(given[0], date):
        import pandas as pd

        with suppress(TypeError, ValueError):
            return pd.to_datetime(given, utc=True).tz_localize(None).to_numpy()
    return given


def in_seconds(length: Any) -> Any:
    """A timedelta as seconds; anything else as it is."""
    if isinstance(length, np.timedelta64) and np.datetime_data(length.dtype)[0] in ("Y", "M"):
        raise ValueError(f"A length of {length} is no fixed time. Give it in days or seconds.")
    is_time = isinstance(length, np.timedelta64 | timedelta)
    return float(np.timedelta64(length) / np.timedelta64(1, "s")) if is_time else length


def elapsed(times: Any, length: int) -> Floats:
    """Seconds since the first of `length` samples."""
    t = as_times(times)
    if t.shape == (length,) and length > 1 and t.dtype.kind in "fiuMm":
        t = t.astype("M8[D]") if t.dtype in ("M8[M]", "M8[Y]") else t
        clock = (t - t[0]) / np.timedelta64(1, "s") if t.dtype.kind in "Mm" else t - float(t[0])
        if np.isfinite(clock).all() and (np.diff(clock) >= 0).all() and clock[-1] > 0:
            return clock.astype(np.float64)
    raise ValueError(
        f"times must hold one time for each of the {length} samples, in seconds or as datetime64, "
        "and never fall. For beat intervals in seconds, give their cumulative sum."
    )
