"""One method's fitted exponents and their errors, in every situation of the robustness study."""

from collections import defaultdict

import numpy as np

from alphaloc.fluctuations import Fluctuation
from alphaloc.scaling import fit_exponent
from alphaloc.study.job import Job, run
from alphaloc.study.robustness import error_statistics


def main(job: Job) -> None:
    ranges = job.settings["fit_ranges"]
    by_length = defaultdict(list)
    for batch in map(job.read, job.inputs):
        ensemble = batch["settings"]["ensemble"]
        length, alpha0 = ensemble["length"], np.array(ensemble["alpha0"])
        f = Fluctuation(batch["scales"], batch["values"], job.settings["method"])
        fits = np.array([fit_exponent(f, (low, length * share)) for low, share in ranges])
        # Rows run over alpha0, then realization, then condition.
        fits = fits.reshape(len(ranges), alpha0.size, -1, len(ensemble["conditions"]))
        by_length[length].append(fits.transpose(0, 3, 1, 2))
    alpha = np.array([np.concatenate(parts, axis=-1) for parts in by_length.values()])
    job.write(
        "robustness",
        alpha=alpha,
        **error_statistics(alpha, alpha0),
        length=list(by_length),
        fit_range=[f"{low} to N/{1 / share:g}" for low, share in ranges],
        condition=ensemble["conditions"],
        alpha0=alpha0,
    )


if __name__ == "__main__":
    run(main)
