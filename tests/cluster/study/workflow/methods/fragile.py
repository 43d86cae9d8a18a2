"""An added method whose first job on the cluster is killed, as if it had run out of memory."""

import os
import signal
from contextlib import suppress
from pathlib import Path

import numpy as np

from alphaloc.extension import run_method


def fragile(u, scales):
    y = np.cumsum(u - u.mean())
    return [np.abs(y[n : n + 500] - y[:500]).mean() for n in scales]


if "SLURM_JOB_ID" in os.environ:
    with suppress(FileExistsError):
        with Path("killed").open("x") as stream:
            stream.write(os.environ["SLURM_JOB_ID"])
        os.kill(os.getpid(), signal.SIGKILL)
run_method(fragile)
