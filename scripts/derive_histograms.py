"""The probability map p(alpha0, n) of one method."""

import numpy as np

from alphaloc.scaling import probability_map
from alphaloc.study.job import Job, run
from alphaloc.study.verification.tolerance import NEAR_DELTA


def main(job: Job) -> None:
    local = job.read(job.inputs[0])
    alpha, alpha0, delta = local["alpha"], local["alpha0"], job.settings["delta"]
    p = probability_map(alpha, alpha0, delta)
    # Rounding could put an exponent that lies this near to delta on its other side.
    most = probability_map(alpha, alpha0, delta + NEAR_DELTA)
    least = probability_map(alpha, alpha0, delta - NEAR_DELTA)
    leeway = np.maximum(most - p, p - least)
    job.write("histograms", p=p, leeway=leeway, alpha0=alpha0, scales=local["scales"])


if __name__ == "__main__":
    run(main)
