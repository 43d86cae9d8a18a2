"""The local slope of the expected fluctuation, which needs no signals."""

from alphaloc import expected_fluctuation, local_exponents
from alphaloc.study.job import Job, run


def main(job: Job) -> None:
    s = job.settings
    expected = (expected_fluctuation(a, s["length"], s["method"], s["scales"]) for a in s["alpha0"])
    local = [local_exponents(f, **s["window"]) for f in expected]
    job.write(
        "theory", alpha=[one.alpha for one in local], alpha0=s["alpha0"], scales=local[0].scales
    )


if __name__ == "__main__":
    run(main)
