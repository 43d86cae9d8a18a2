"""F(n) of one batch of signals by one built-in method."""

import sys

import numpy as np

from alphaloc import fluctuation
from alphaloc.study import ensembles
from alphaloc.study.job import Job, run


def main(job: Job) -> None:
    # numba imports SciPy only to see whether there is a BLAS. The kernels use none, and the import
    # would be a third of this job's start-up.
    sys.modules["scipy.linalg"] = None  # type: ignore[assignment]
    ensemble, scales = job.settings["ensemble"], np.array(job.settings["scales"])
    signals = job.signals() if job.inputs else ensembles.signals(ensemble, job.realizations)
    values = [fluctuation(u, job.settings["method"], scales).values for u in signals]
    axes = ensembles.axes(ensemble, job.realizations)
    job.write("fluctuations", values=values, scales=scales, **axes)


if __name__ == "__main__":
    run(main)
