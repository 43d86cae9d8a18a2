"""One table of h(q) for all the user's files."""

import json

from alphaloc.analysis.spectra import tidy
from alphaloc.recordings import Outcome
from alphaloc.study.job import Job, run
from alphaloc.tables import write_csv


def main(job: Job) -> None:
    rows = []
    for path in job.inputs:
        saved = json.loads(path.read_bytes())
        rows += list(tidy(saved.pop("source"), Outcome(**saved), plot=f"plots/{path.stem}.png"))
    write_csv(job.outputs[0], rows)
    if failed := {row["source"] for row in rows if row["error"]}:
        print(
            f"Warning: {len(failed)} of {len(job.inputs)} files had errors, which are in the "
            f"column 'error' of {job.outputs[0]}: {', '.join(map(repr, sorted(failed)))}"
        )


if __name__ == "__main__":
    run(main)
