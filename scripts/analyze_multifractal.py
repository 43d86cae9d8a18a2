"""The multifractal records and plot of one of the user's files, or why there are none."""

import json

from alphaloc.analysis.spectra import multifractal_file
from alphaloc.plots.multifractal import save_plot
from alphaloc.plots.recording import save_message
from alphaloc.study.job import Job, run
from alphaloc.tables import write_text


def main(job: Job) -> None:
    source, (records, plot) = job.settings["source"], job.outputs
    found = multifractal_file(
        source, threads=job.threads, progress=False, **job.settings["options"]
    )
    saved = {"records": found.records, "notes": found.notes, "errors": found.errors}
    write_text(records, json.dumps({"source": source} | saved))
    if found.records:
        save_plot(found.records, plot)
    else:
        save_message(" ".join(found.errors), plot)


if __name__ == "__main__":
    run(main)
