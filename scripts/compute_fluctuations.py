"""F(n) of one batch of signals by one built-in method."""

import numpy as np

from alphaloc import fluctuation
from alphaloc.study import ensembles
from alphaloc.study.job import Job, run


def main(job: Job) -> None:
    ensemble, scales = job.settings["ensemble"], np.array(job.settings["scales"])
    signals = job.signals() if job.inputs else ensembles.signals(ensemble, job.realizations)
    values = [fluctuation(u, job.settings["method"], scales).values for u in signals]
    axes = ensembles.axes(ensemble, job.realizations)
    job.write("fluctuations", values=values, scales=scales, **axes)


if __name__ == "__main__":
    run(main)
