"""The tables of the robustness study."""

from alphaloc.study.job import Job, run
from alphaloc.study.robustness import error_rows, ranking_rows
from alphaloc.tables import write_csv


def main(job: Job) -> None:
    files = [job.read(path) for path in job.inputs]
    errors, ranking = job.outputs
    write_csv(errors, error_rows(files))
    write_csv(ranking, ranking_rows(files))


if __name__ == "__main__":
    run(main)
