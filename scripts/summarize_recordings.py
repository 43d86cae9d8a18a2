"""One table of all the user's files: a row for each result, and one for each error."""

import json
from typing import Any

from alphaloc.study.job import Job, run
from alphaloc.tables import write_csv

COLUMNS = (
    *("source", "column", "method", "model", "length", "fit_from", "fit_to", "alpha"),
    *("alpha_corrected", "interval_low", "interval_high", "p_value", "crossover"),
    *("warnings", "notes", "error", "plot", "alpha_low", "alpha_high", "rate"),
)


def main(job: Job) -> None:
    rows, failed = [], []
    for path in job.inputs:
        outcome = json.loads(path.read_bytes())
        shared = {
            "source": outcome["source"],
            "notes": " ".join(outcome["notes"]),
            "plot": f"plots/{path.stem}.png",
        }
        rows += [shared | _flat(record, outcome["notes"]) for record in outcome["records"]]
        rows += [{"error": error} | shared for error in outcome["errors"]]
        failed += [outcome["source"]] if outcome["errors"] else []
    write_csv(job.outputs[0], ({key: _encodable(row.get(key)) for key in COLUMNS} for row in rows))
    if failed:
        print(
            f"Warning: {len(failed)} of {len(job.inputs)} files had errors, which are in the "
            f"column 'error' of {job.outputs[0]}: {', '.join(map(repr, failed))}"
        )


def _flat(record: dict[str, Any], notes: list[str]) -> dict[str, Any]:
    return record | {
        "fit_from": record["fit_range"][0],
        "fit_to": record["fit_range"][1],
        "alpha_low": record["alpha_interval"][0],
        "alpha_high": record["alpha_interval"][1],
        "notes": " ".join(notes + record["notes"]),
        "interval_low": record["interval"][0],
        "interval_high": record["interval"][1],
        "crossover": record["crossover"] and record["crossover"]["scale"],
        "warnings": " ".join(record["warnings"]),
    }


def _encodable(value: Any) -> Any:
    """A file's name need not be valid UTF-8."""
    return value.encode(errors="backslashreplace").decode() if isinstance(value, str) else value


if __name__ == "__main__":
    run(main)
