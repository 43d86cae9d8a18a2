"""alpha_loc of every realization in a selection, with its mean and standard deviation."""

from collections import defaultdict

import numpy as np

from alphaloc import local_exponents
from alphaloc.fluctuations import Fluctuation
from alphaloc.study.job import Job, run


def main(job: Job) -> None:
    parity = {"even": 0, "odd": 1}.get(job.settings["variant"])
    rows: dict[float, list[np.ndarray]] = defaultdict(list)
    for batch in map(job.read, job.inputs):
        scales = batch["scales"]
        kept = slice(None) if parity is None else scales % 2 == parity
        f = Fluctuation(scales[kept], batch["values"][:, kept], job.settings["method"])
        local = local_exponents(f, **job.settings["window"])
        rows[batch["alpha0"][0]].extend(local.alpha)
    alpha = np.array(list(rows.values()))
    job.write(
        "local_exponents",
        alpha=alpha,
        mean=alpha.mean(axis=1),
        std=alpha.std(axis=1, ddof=1),
        alpha0=list(rows),
        scales=local.scales,
    )


if __name__ == "__main__":
    run(main)
