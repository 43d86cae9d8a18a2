"""From a file to its records, as the command line and the workflow both report them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from alphaloc.estimation import Estimate, estimate
from alphaloc.progress import counted
from alphaloc.readers import Series, read_series

Record = dict[str, Any]  # plain values only, ready for JSON


@dataclass
class Outcome:
    records: list[Record] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what the reader decided
    errors: list[str] = field(default_factory=list)


def analyze_file(
    source: str,
    reading: Mapping[str, Any],
    methods: Sequence[str],
    fit_ranges: Sequence[Sequence[float]],
    **options: Any,
) -> Outcome:
    """One record a (column, method, fit range). One that fails does not cost the others.

    `reading` goes to `read_series`, and `options` to `estimate`.
    """
    try:
        columns = read_series(source, **reading)
    except ValueError as error:
        return Outcome(errors=[str(error)])
    outcome = Outcome()
    wanted: list[Sequence[float] | None] = list(fit_ranges) or [None]
    for series in counted(columns, "Analysing", "series"):
        outcome.notes += [f"{source_name(source)}: {note}" for note in series.notes]
        for method in methods:
            for fit_range in wanted:
                try:
                    result = estimate(series.values, method, fit_range, **options)
                    outcome.records.append(_record(series, result))
                except ValueError as error:
                    # The reader's warnings may hold the cause, and have no record to stand in.
                    message = " ".join([str(error), *series.warnings])
                    outcome.errors.append(f"{series_name(source, series.column)}: {message}")
    return Outcome(outcome.records, _distinct(outcome.notes), _distinct(outcome.errors))


def source_name(source: str) -> str:
    return "standard input" if source == "-" else source


def series_name(source: str, column: str) -> str:
    return f"{source_name(source)}, column {column}"


def printable(text: str) -> str:
    """Names come from files, and may hold line breaks or a terminal's control codes."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _distinct(messages: list[str]) -> list[str]:
    return list(dict.fromkeys(messages))


def _record(series: Series, result: Estimate) -> Record:
    return {
        "source": series.source,
        "column": series.column,
        "method": result.method,
        "length": result.length,
        "rate": series.rate,
        "scales": result.scales.tolist(),
        "values": result.values.tolist(),
        "fit_range": list(result.fit_range),
        "alpha": result.alpha,
        "alpha_interval": list(result.alpha_interval),
        "alpha_corrected": result.alpha_corrected,
        "interval": list(result.interval),
        "warnings": [*series.warnings, *result.warnings],
        "notes": result.notes,
        "model": result.model,
        "p_value": result.p_value,
        "crossover": result.crossover and result.crossover._asdict(),
        "local": {name: array.tolist() for name, array in result.local._asdict().items()},
    }
