"""The helper for a method that is added to the workflow as a Python script."""

import sys
import traceback
from pathlib import Path

import numpy as np

from alphaloc import store
from alphaloc.fluctuations import MethodFunction, checked_values
from alphaloc.study.job import Job, execute


def run_method(function: MethodFunction) -> None:
    """Apply `function(signal, scales) -> F` to each signal of a batch, and save the result.

    The script's arguments are the signals file, the settings file and the output.
    """
    if len(sys.argv) != 4:
        sys.exit(f"Usage: {sys.argv[0]} SIGNALS.h5 SETTINGS.json OUTPUT.h5 (its rule does this)")
    signals, settings, output = map(Path, sys.argv[1:])

    def main(job: Job) -> None:
        name, scales = job.settings["method"], np.array(job.settings["scales"])
        values = []
        for u in job.signals():
            try:
                result = function(u, scales.copy())
            except Exception as error:
                # A run shows only the end of this log, and the author needs their own lines there.
                own = error.__traceback__ and error.__traceback__.tb_next
                traceback.print_exception(type(error), error, own)
                sys.exit(f"Method '{name}' failed: {error}")
            values.append(checked_values(result, scales.shape, name))
        store.write(output, "added", {}, values=values, scales=scales)

    # The settings are at RESULTS/settings/added/METHOD/ENSEMBLE.json.
    execute(main, Job(settings.parents[3], settings, [signals], [output]))
