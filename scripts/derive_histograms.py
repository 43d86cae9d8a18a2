"""The probability map p(alpha0, n) of one method."""

from alphaloc.scaling import probability_map
from alphaloc.study.job import Job, run


def main(job: Job) -> None:
    local = job.read(job.inputs[0])
    p = probability_map(local["alpha"], local["alpha0"], job.settings["delta"])
    job.write("histograms", p=p, alpha0=local["alpha0"], scales=local["scales"])


if __name__ == "__main__":
    run(main)
