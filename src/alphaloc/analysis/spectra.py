"""From a file to its multifractal records, and those as rows."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from alphaloc.analysis import rows
from alphaloc.analysis.hints import hints
from alphaloc.analysis.steps import Prepared, described
from alphaloc.arrays import Floats
from alphaloc.estimation import estimate
from alphaloc.multifractals import SMALLEST_SCALE, Multifractal, multifractal
from alphaloc.readers import Series
from alphaloc.recordings import Ends, Outcome, Plan, Record, each_series, fit_range_of, plain

_BY_Q = ("q", "h", "tau", "singularity", "dimension")
_OF_ALL_Q = ("column", "method", "length", "width", "p_value", "null", "surrogates")
COLUMNS = (
    *("source", "column", "method", "length", "fit_from", "fit_to", *_BY_Q, "h_low", "h_high"),
    *("width", "p_value", "null", "surrogates", "steps", "warnings", "notes", "error", "plot"),
)


def multifractal_file(
    source: str,
    reading: Mapping[str, Any],
    methods: Sequence[str],
    fit_ranges: Sequence[Ends],
    prepare: Sequence[str],
    threads: int | None = None,
    progress: bool = True,
    **options: Any,
) -> Outcome:
    """As `analyze_file`. `options` go to `multifractal`."""

    def record(raw: Series, series: Prepared, method: str, ends: Ends | None) -> Record:
        u, listed = series.for_gaps(options["gaps"]), options["scales"] is not None
        fit_range = fit_range_of(series, method, ends, u, listed, SMALLEST_SCALE)
        result = multifractal(u, method=method, fit_range=fit_range, **options)
        alpha = float(result.h[np.abs(result.q - 2).argmin()])
        earlier = [*raw.warnings, *series.warnings, *hints(series, result.fit_range, alpha)]
        earlier += _about_crossover(u, result, options)
        settings = {name: options[name] for name in ("null", "surrogates", "seed")}
        return plain(result) | settings | {"warnings": earlier + result.warnings}

    return each_series(
        source, reading, Plan(methods, fit_ranges, prepare), record, threads, progress
    )


def _about_crossover(u: Floats, result: Multifractal, options: Mapping[str, Any]) -> list[str]:
    shared = {name: options[name] for name in ("scales", "boxes", "gaps")}
    with suppress(ValueError):
        if bend := estimate(u, result.method, result.fit_range, **shared).crossover:
            return [
                f"F(n) is no power law: its slope goes from {bend.alpha_below:.2f} to "
                f"{bend.alpha_above:.2f} near scale {bend.scale}. A cycle or trend does that, and "
                "can pass the test as a multifractal. Remove it, or fit one side of that scale."
            ]
    return []


def tidy(source: str, outcome: Outcome, plot: str | None = None) -> Iterator[rows.Row]:
    """A row for each result and q."""
    flat = [
        {name: record[name] for name in _OF_ALL_Q}
        | {name: record[name][index] for name in _BY_Q}
        | dict(zip(("fit_from", "fit_to"), record["fit_range"], strict=True))
        | dict(
            zip(("h_low", "h_high"), (side[index] for side in record["band"] or ()), strict=False)
        )
        | {"steps": "; ".join(map(described, record["steps"]))}
        | {"warnings": " ".join(record["warnings"])}
        for record in outcome.records
        for index in range(len(record["q"]))
    ]
    return rows.under(COLUMNS, flat, source, outcome, plot)


def tables(records: list[Record]) -> list[list[dict[str, str]]]:
    return [list(map(_summary, records))]


def _summary(record: Record) -> dict[str, str]:
    q, widths = np.array(record["q"]), record["surrogate_widths"]
    shown = np.unique([q.argmin(), np.abs(q).argmin(), np.abs(q - 2).argmin(), q.argmax()])
    return (
        rows.names(record)
        | {"length": str(record["length"]), "fit range": rows.span(record)}
        | {f"h({q[index]:g})": f"{record['h'][index]:.3f}" for index in shown}
        | {"width": f"{record['width']:.3f}"}
        | (
            {"by chance": f"{np.median(widths):.3f}", "p": f"{record['p_value']:.3f}"}
            if widths
            else {}
        )
        | {"warnings": str(len(record["warnings"]))}
    )
