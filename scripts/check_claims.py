"""Judge the paper's claims on the cached exponents."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from alphaloc import tables
from alphaloc.claims import tabulation
from alphaloc.claims.catalogue import CLAIMS
from alphaloc.claims.evidence import Curves, Evidence
from alphaloc.claims.readings import Local, OtherWindows, other_readings
from alphaloc.claims.verdicts import Finding, judge
from alphaloc.fluctuations import Fluctuation
from alphaloc.scaling import fit_exponent
from alphaloc.study.job import Job, run
from alphaloc.study.verification.tolerance import NEAR_DELTA, with_leeway


def main(job: Job) -> None:
    evidence = Evidence(job.settings["length"], local={}, fitted={}, last_octave={})
    other_windows = OtherWindows(job.settings["window"])
    odd: Local = {}
    for path in job.inputs:
        if job.kind(path) == "fluctuations":
            add_batch(job, path, evidence, other_windows)
        else:
            add_exponents(job, path, evidence, odd)

    judged = partial(
        judge,
        CLAIMS,
        full_size=job.settings["full_size"],
        other_signal=job.settings["other_signal"],
    )
    findings = judged(evidence, other_readings(evidence, other_windows.by_reading(), odd))
    shifted = [
        judged(replace(evidence, shift_of_delta=shift)) for shift in (-NEAR_DELTA, NEAR_DELTA)
    ]

    def table(rows_of: Callable[[list[Finding]], list[dict[str, Any]]]) -> list[dict[str, Any]]:
        return with_leeway(rows_of(findings), *map(rows_of, shifted))

    tally = tabulation.tally(findings)
    short = {"Main conclusions": tabulation.conclusion_rows(findings, evidence)}
    long = {
        "Every claim": tabulation.readable_rows(findings),
        "Verdicts under other readings": tabulation.reading_rows(findings),
    }

    summary, readable, page, cases, opening = job.outputs
    tables.write_csv(summary, table(tabulation.summary_rows))
    tables.write_csv(cases, table(tabulation.case_rows))
    tables.write_text(readable, f"{tally}\n{tabulation.markdown(short | long)}")
    tables.write_text(opening, f"{tabulation.html(short)}<p>{tally}</p>")
    tables.write_text(page, tabulation.html(long))
    print(tally)


def add_exponents(job: Job, path: Path, evidence: Evidence, odd: Local) -> None:
    """From a file of fitted or local exponents."""
    file = job.read(path)
    method = file["settings"]["method"]
    for alpha0, alpha in zip(file["alpha0"].tolist(), file["alpha"], strict=True):
        if job.kind(path) == "fitted_exponents":
            evidence.fitted[method, alpha0] = alpha[~np.isnan(alpha)]
        elif file["settings"]["variant"] == "integrated":
            evidence.local["integrated", alpha0] = Curves(file["scales"], alpha - 1)
        elif file["settings"]["variant"] == "odd":
            odd[method, alpha0] = Curves(file["scales"], alpha)
        else:
            evidence.local[method, alpha0] = Curves(file["scales"], alpha)


def add_batch(job: Job, path: Path, evidence: Evidence, other_windows: OtherWindows) -> None:
    """From a file of F(n), what the run's own windows do not give."""
    file = job.read(path)
    batch = Fluctuation(file["scales"], file["values"])
    alpha0 = float(file["alpha0"][0])
    if file["condition"][0] == "integrated":
        other_windows.add(("integrated", alpha0), batch, offset=-1)
        return
    key = file["settings"]["method"], alpha0
    other_windows.add(key, batch)
    slopes = fit_exponent(batch, (batch.scales[-1] / 2, batch.scales[-1]))
    evidence.last_octave[key] = np.append(evidence.last_octave.get(key, []), slopes)


if __name__ == "__main__":
    run(main)
