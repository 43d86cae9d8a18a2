"""Draw F_q(n), h(q) and the singularity spectrum of one of the user's files."""

import json

from alphaloc.plots.multifractal import save_plot
from alphaloc.plots.recording import save_message
from alphaloc.study.job import Job, run


def main(job: Job) -> None:
    outcome = json.loads(job.inputs[0].read_bytes())
    if outcome["records"]:
        save_plot(outcome["records"], job.outputs[0])
    else:
        save_message(" ".join(outcome["errors"]), job.outputs[0])


if __name__ == "__main__":
    run(main)
