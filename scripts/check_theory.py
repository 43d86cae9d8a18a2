"""How far the simulation lies from the theory, in standard errors."""

import numpy as np

from alphaloc import tables
from alphaloc.study.job import Job, run

_ENOUGH_REALIZATIONS = 20  # for a standard error that is itself sure enough


def main(job: Job) -> None:
    files: dict[str, list[dict]] = {"local_exponents": [], "theory": []}
    for path in job.inputs:
        files[job.kind(path)].append(job.read(path))

    rows, deviations = [], []
    for local, theory in zip(*files.values(), strict=True):
        z = (local["pooled"] - theory["alpha"]) / local["pooled_se"]
        deviations += z.ravel().tolist()
        for alpha0, curve in zip(local["alpha0"].tolist(), z, strict=True):
            worst = np.abs(curve).argmax()
            rows.append(
                {
                    "Method": local["settings"]["method"],
                    "alpha0": alpha0,
                    "n": round(local["scales"][worst]),
                    "Largest deviation": round(curve[worst].item(), 2),
                }
            )

    top = max(rows, key=lambda row: abs(row["Largest deviation"]))
    headline = (
        f"The simulation is at most {abs(top['Largest deviation']):.1f} standard errors off "
        f"({top['Method']}, alpha0 = {top['alpha0']:g}, n = {top['n']:,}), and within 2 at "
        f"{np.mean(np.abs(deviations) < 2):.0%} of {len(deviations):,} points."
    )
    if min(local["alpha"].shape[1] for local in files["local_exponents"]) < _ENOUGH_REALIZATIONS:
        headline += " So few realizations inflate that."
    tables.write_text(job.outputs[0], f"{headline}\n\n{tables.markdown(rows)}")
    print(headline)


if __name__ == "__main__":
    run(main)
