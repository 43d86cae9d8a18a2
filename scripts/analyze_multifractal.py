"""The multifractal records of one of the user's files, or why there are none."""

import json

from alphaloc.analysis.spectra import multifractal_file
from alphaloc.study.job import Job, run
from alphaloc.tables import write_text


def main(job: Job) -> None:
    source = job.settings["source"]
    found = multifractal_file(
        source, threads=job.threads, progress=False, **job.settings["options"]
    )
    saved = {"records": found.records, "notes": found.notes, "errors": found.errors}
    write_text(job.outputs[0], json.dumps({"source": source} | saved))


if __name__ == "__main__":
    run(main)
