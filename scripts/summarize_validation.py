"""All trials of the estimator as CSV, and in Markdown as a summary and a full table a case."""

import json
from collections import defaultdict
from collections.abc import Iterable
from statistics import mean
from typing import Any

from alphaloc.study.job import Job, run
from alphaloc.tables import markdown, write_csv, write_text

Row = dict[str, Any]
_SHARES = (
    ("coverage", "coverage", min),
    ("alpha_interval holds the mean alpha", "holds_mean", min),
    ("crossovers", "misfit_warnings", max),
    ("any warning", "any_warning", max),
)


def main(job: Job) -> None:
    csv, page = job.outputs
    rows = [row for path in job.inputs for row in json.loads(path.read_bytes())]
    write_csv(csv, rows)

    text = (
        "# The estimator's accuracy\n\nEach case has the means over its cells, with the worst cell "
        f"in brackets, and then each cell's bias / RMSE. {csv.name} has more.\n"
    )
    for (case, model), own in _grouped(rows, "case", "model").items():
        summaries = map(_summary, _grouped(own, "length", "method").values())
        cells = map(_cell, _grouped(own, "length", "signal", "alpha0", "method").values())
        text += f"\n## {case}: {model} model\n\n{_table(summaries)}\n{_table(cells)}"
    write_text(page, text)


def _summary(rows: list[Row]) -> Row:
    line = {"N": rows[0]["length"], "method": rows[0]["method"]}
    for (estimator,), own in _grouped(rows, "estimator").items():
        line[f"RMSE, {estimator}"] = f"{mean(row['rmse'] for row in own):.4f}"
    for title, key, worst in _SHARES:
        if shares := [row[key] for row in rows if key in row]:
            line[title] = f"{mean(shares):.1%} ({worst(shares):.1%})"
    return line


def _cell(rows: list[Row]) -> Row:
    line = {key: rows[0][key] for key in ("length", "signal", "alpha0", "method")}
    line |= {row["estimator"]: f"{row['bias']:+.4f} / {row['rmse']:.4f}" for row in rows}
    return line | {
        title: f"{row[key]:.1%}" for title, key, _ in _SHARES for row in rows if key in row
    }


def _grouped(rows: list[Row], *keys: str) -> dict[tuple[Any, ...], list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[tuple(row[key] for key in keys)].append(row)
    return groups


def _table(lines: Iterable[Row]) -> str:
    """Other estimators stand beside one method only."""
    lines = list(lines)
    columns = {key: "" for line in lines for key in line}
    return markdown([columns | line for line in lines])


if __name__ == "__main__":
    run(main)
