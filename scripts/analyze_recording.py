"""The exponents of one of the user's files, or the reason why there are none."""

import json
from dataclasses import asdict

from alphaloc.recordings import analyze_file, printable
from alphaloc.study.job import Job, run
from alphaloc.tables import write_text


def main(job: Job) -> None:
    source = job.settings["source"]
    outcome = analyze_file(source, threads=job.threads, progress=False, **job.settings["options"])
    for error in outcome.errors:
        print(f"Error: {printable(error)}")
    write_text(job.outputs[0], json.dumps({"source": source} | asdict(outcome)))


if __name__ == "__main__":
    run(main)
