"""Records as flat rows, for CSV and for the eye."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from alphaloc.analysis.steps import described
from alphaloc.recordings import Outcome, Record, printable

Row = dict[str, Any]
COLUMNS = (
    *("source", "column", "method", "model", "length", "fit_from", "fit_to", "alpha"),
    *("alpha_corrected", "interval_low", "interval_high", "p_value", "crossover"),
    *("warnings", "notes", "error", "plot", "alpha_low", "alpha_high", "steps", "removed"),
    *("rate", "window_start", "window_time"),
)


def tidy(source: str, outcome: Outcome, plot: str | None = None) -> Iterator[Row]:
    """A row for each result, or for each of its windows if it has any, and one for each error."""
    rows = [row for record in outcome.records for row in _flat(record, outcome.notes)]
    return under(COLUMNS, rows, source, outcome, plot)


def under(
    columns: Sequence[str], rows: list[Row], source: str, outcome: Outcome, plot: str | None
) -> Iterator[Row]:
    """The rows and then the errors, each with exactly these columns."""
    shared = {"source": source, "notes": " ".join(outcome.notes), "plot": plot}
    for row in rows + [{"error": error} for error in outcome.errors]:
        whole = shared | row
        yield {name: _encodable(whole.get(name)) for name in columns if plot or name != "plot"}


def tables(records: list[Record]) -> list[list[dict[str, str]]]:
    return [list(map(summary, records)), [row for record in records for row in by_window(record)]]


def names(record: Record) -> dict[str, str]:
    return {key: printable(record[key]) for key in ("source", "column", "method")}


def summary(record: Record) -> dict[str, str]:
    extent = {"length": str(record["length"]), "fit range": span(record)}
    return names(record) | extent | _numbers(record)


def by_window(record: Record) -> Iterator[dict[str, str]]:
    for window in record.get("windows", ()):
        time = window["time"]
        yield names(record) | {
            "fit range": span(window) if window["fit_range"] else "",
            "start": str(window["start"]),
            **({} if time is None else {"time": time if isinstance(time, str) else f"{time:.1f}"}),
            "removed": f"{window['removed']:.1%}",
            **_numbers(window),
        }


def span(record: Record) -> str:
    return "{}:{}".format(*record["fit_range"])


def _numbers(result: Mapping[str, Any]) -> dict[str, str]:
    if result["alpha"] is None:
        return dict.fromkeys(("alpha", "+-", "corrected", "95% interval"), "-") | {
            "warnings": str(len(result["warnings"]))
        }
    return {
        "alpha": f"{result['alpha']:.3f}",
        "+-": f"{result['alpha_interval'][1] - result['alpha']:.3f}",
        "corrected": f"{result['alpha_corrected']:.3f}",
        "95% interval": "{:.3f} to {:.3f}".format(*result["interval"]),
        "warnings": str(len(result["warnings"])),
    }


def _flat(record: Record, notes: list[str]) -> Iterator[Row]:
    shared = {name: record[name] for name in ("column", "method", "model", "rate")}
    shared["steps"] = "; ".join(map(described, record["steps"]))
    whole = record | {"crossover": record["crossover"] and record["crossover"]["scale"]}
    for index, result in enumerate(record.get("windows", [whole])):
        row = shared | result | {"warnings": " ".join(result["warnings"])}
        row |= {"window_start": result.get("start"), "window_time": result.get("time")}
        row["notes"] = "" if index else " ".join(notes + record["notes"])
        for key, ends in {
            "fit_range": ("fit_from", "fit_to"),
            "alpha_interval": ("alpha_low", "alpha_high"),
            "interval": ("interval_low", "interval_high"),
        }.items():
            row |= dict(zip(ends, result[key] or (), strict=False))
        yield row


def _encodable(value: Any) -> Any:
    """A file's name need not be valid UTF-8."""
    return value.encode(errors="backslashreplace").decode() if isinstance(value, str) else value
