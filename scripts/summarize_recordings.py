"""One table and one page for all the user's files."""

import json

from alphaloc.analysis import report, rows
from alphaloc.recordings import Outcome
from alphaloc.study.job import Job, run
from alphaloc.tables import write_csv, write_text


def main(job: Job) -> None:
    (table, page), count = job.outputs, len(job.inputs) // 2
    files, tidy = [], list[rows.Row]()
    for records, pictures in zip(job.inputs[:count], job.inputs[count:], strict=True):
        saved = json.loads(records.read_bytes())
        source, outcome = (
            saved["source"],
            Outcome(saved["records"], saved["notes"], saved["errors"]),
        )
        files.append(report.File(source, outcome, json.loads(pictures.read_bytes())))
        tidy += rows.tidy(source, outcome, plot=f"plots/{records.stem}.png")
    write_csv(table, tidy)
    write_text(page, report.page(files, job.settings["options"]))
    if failed := [file.source for file in files if file.outcome.errors]:
        print(
            f"Warning: {len(failed)} of {count} files had errors, which are in the column 'error' "
            f"of {table}: {', '.join(map(repr, failed))}. A flag that they name goes in the "
            "config: --column all is recording_options: {reading: {column: all}}."
        )


if __name__ == "__main__":
    run(main)
