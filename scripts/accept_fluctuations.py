"""Check what an added method wrote, and file it like the result of a built-in one."""

import numpy as np

from alphaloc import store
from alphaloc.fluctuations import checked_values
from alphaloc.study import ensembles
from alphaloc.study.job import Job, run


def main(job: Job) -> None:
    method, wanted = job.settings["method"], job.settings["scales"]
    scales, values = store.read_added(job.inputs[0], method)
    if not np.array_equal(np.ravel(scales), wanted):
        raise ValueError(
            f"Method '{method}' wrote other scales to {job.inputs[0]} than its settings file "
            "lists. It must give F at each of those."
        )
    axes = ensembles.axes(job.settings["ensemble"], job.realizations)
    values = checked_values(values, (len(axes["alpha0"]), len(wanted)), method)
    job.write("fluctuations", values=values, scales=wanted, **axes)


if __name__ == "__main__":
    run(main)
