"""Judge the paper's claims on the cached exponents."""

import numpy as np

from alphaloc import tables
from alphaloc.claims import tabulation
from alphaloc.claims.catalogue import CLAIMS
from alphaloc.claims.evidence import Curves, Evidence
from alphaloc.claims.verdicts import judge
from alphaloc.study.job import Job, run


def main(job: Job) -> None:
    evidence = Evidence(job.settings["length"], {}, {})
    for path in job.inputs:
        file = job.read(path)
        method = file["settings"]["method"]
        for alpha0, alpha in zip(file["alpha0"].tolist(), file["alpha"], strict=True):
            if job.kind(path) == "fitted_exponents":
                evidence.fitted[method, alpha0] = alpha[~np.isnan(alpha)]
            elif file["settings"]["variant"] == "integrated":
                evidence.local["integrated", alpha0] = Curves(file["scales"], alpha - 1)
            else:
                evidence.local[method, alpha0] = Curves(file["scales"], alpha)

    findings = judge(CLAIMS, evidence, full_size=job.settings["full_size"])
    summary, readable, page, cases = job.outputs
    tally, rows = tabulation.tally(findings), tabulation.readable_rows(findings)
    tables.write_csv(summary, tabulation.summary_rows(findings))
    tables.write_csv(cases, tabulation.case_rows(findings))
    tables.write_text(readable, f"{tally}\n\n{tables.markdown(rows)}")
    tables.write_text(page, f"<p>{tally}</p>{tables.html(rows)}")
    print(tally)


if __name__ == "__main__":
    run(main)
