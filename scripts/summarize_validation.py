"""All trials of the estimator as CSV, and as one Markdown table a case."""

import json
from collections import defaultdict
from typing import Any

from alphaloc.study.job import Job, run
from alphaloc.tables import markdown, write_csv, write_text


def main(job: Job) -> None:
    csv, page = job.outputs
    rows = [row for path in job.inputs for row in json.loads(path.read_bytes())]
    write_csv(csv, rows)

    cases: dict[str, dict[Any, dict[str, Any]]] = defaultdict(dict)
    for row in rows:
        title = f"{row['case']}: {row['signal']} signals, {row['model']} model"
        cell = {"N": row["length"], "alpha0": row["alpha0"], "method": row["method"]}
        line = cases[title].setdefault(tuple(cell.values()), cell)
        line[row["estimator"]] = f"{row['bias']:+.4f} / {row['rmse']:.4f}"
        if "coverage" in row:
            line["coverage"] = f"{row['coverage']:.1%}"
            line["misfit warnings"] = f"{row['misfit_warnings']:.1%}"
    text = f"# The estimator's accuracy\n\nBias / root-mean-square error. {csv.name} has more.\n"
    for title, lines in cases.items():
        text += f"\n## {title}\n\n{markdown(list(lines.values()))}"
    write_text(page, text)


if __name__ == "__main__":
    run(main)
