"""Sum up the signals and F(n) in two small tables, by which `verify` finds a difference's stage.

Every sample and every value of F(n) that a figure uses has a part in one of their numbers.
"""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from alphaloc.arrays import Floats
from alphaloc.study.job import Job, run
from alphaloc.tables import Row, write_csv

Batches = list[dict[str, Any]]


def main(job: Job) -> None:
    # One folder holds the batches of one method on one ensemble.
    folders: dict[Path, list[Path]] = defaultdict(list)
    for path in job.inputs:
        folders[path.parent].append(path)

    signal_rows: list[Row] = []
    fluctuation_rows: list[Row] = []
    for paths in folders.values():
        batches = [job.read(path) for path in paths]
        method = batches[0]["settings"]["method"]
        condition, alpha0 = batches[0]["condition"][0], float(batches[0]["alpha0"][0])
        labels = {"method": method, "condition": condition, "alpha0": alpha0}
        signal_rows.append(labels | mean_marks(batches))
        # Only the fit of Figure 2 uses these, and their smaller scales suffer most from rounding.
        is_steep = condition == "clean" and alpha0 not in job.settings["alpha0"]
        used = job.settings["fit_range"] if is_steep else (0, np.inf)
        fluctuation_rows += [labels | octave for octave in octave_means(batches, *used)]

    signals, fluctuations = job.outputs
    write_csv(signals, signal_rows)
    write_csv(fluctuations, fluctuation_rows)


def mean_marks(batches: Batches) -> dict[str, float]:
    """Of the signals that the method measured. A method under a rule of its own records none."""
    names = [name for name in ("first_sample", "lag_product") if all(name in b for b in batches)]
    return {name: float(joined(batches, name).mean()) for name in names}


def octave_means(batches: Batches, low: float, high: float) -> Iterator[dict[str, Any]]:
    """The mean of log10 F over the realizations, and over the scales in each octave from n."""
    scales = batches[0]["scales"]
    is_used = (scales >= low) & (scales <= high)
    scales, log_f = scales[is_used], np.log10(joined(batches, "values")[:, is_used])
    octaves = np.floor(np.log2(scales))
    for octave in np.unique(octaves):
        inside = octaves == octave
        yield {"n": int(scales[inside][0]), "mean_log10_F": float(log_f[:, inside].mean())}


def joined(batches: Batches, name: str) -> Floats:
    return np.concatenate([batch[name] for batch in batches])


if __name__ == "__main__":
    run(main)
