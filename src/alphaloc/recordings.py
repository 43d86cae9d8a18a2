"""From a file to its records, as the command line and the workflow both report them."""

from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import product
from typing import Any

import numpy as np

from alphaloc.analysis import durations, timeline
from alphaloc.analysis.durations import Duration
from alphaloc.analysis.hints import hints
from alphaloc.analysis.steps import Prepared, described, prepared
from alphaloc.estimation import Estimate, estimate
from alphaloc.estimation.ranges import FEWEST_BOXES
from alphaloc.fluctuations import default_threads
from alphaloc.methods import parse_method
from alphaloc.progress import counter, shown
from alphaloc.readers import Series, read_series
from alphaloc.scales import SMALLEST

Record = dict[str, Any]  # plain values only, ready for JSON


@dataclass
class Outcome:
    records: list[Record] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what the reader decided, and the steps did
    errors: list[str] = field(default_factory=list)
    sketches: dict[str, Any] = field(default_factory=dict)  # of each column's signal, for plots


def analyze_file(
    source: str,
    reading: Mapping[str, Any],
    methods: Sequence[str],
    fit_ranges: Sequence[Sequence[Duration]],
    *,
    prepare: Sequence[str] = (),
    window: Duration | None = None,
    step: Duration | None = None,
    threads: int | None = None,
    progress: bool = True,
    **options: Any,
) -> Outcome:
    """One record a (column, method, fit range). One that fails does not cost the others.

    `reading` goes to `read_series`, and `options` to `estimate`.
    """
    try:
        if step and not window:
            raise ValueError("A step needs a window to move. Give --window too.")
        columns = read_series(source, **reading)
    except ValueError as error:
        return Outcome(errors=[str(error)])
    wanted = _distinct(tuple(ends) for ends in fit_ranges) or [None]
    units = [durations.unit_of(each) for each in (*(ends[1] for ends in fit_ranges), window, step)]
    unit = next(filter(None, units[: len(fit_ranges)]), None)

    def analyze_series(raw: Series) -> Outcome:
        name, outcome = series_name(source, raw.column), Outcome()
        outcome.notes = [f"{source_name(source)}: {note}" for note in raw.notes]

        def failed(error: Exception) -> None:
            cause = str(error) if isinstance(error, ValueError) else "It does not fit in memory."
            # The reader's warnings may hold the cause, and have no record to stand in.
            outcome.errors.append(" ".join([f"{name}: {cause}", *raw.warnings]))

        try:
            series = prepared(raw, prepare, needs_time=bool({"s", "min", "h"} & set(units)))
        except (ValueError, MemoryError) as error:
            failed(error)
            return outcome
        outcome.notes += [f"{name}: {note}" for note in series.notes]
        outcome.notes += [
            f"{name}: {described(s)}." for s in series.steps if s["step"] == "clean-beats"
        ]
        for method, ends in product(_distinct(methods), wanted):
            try:
                with shown(progress and len(columns) == 1):
                    record = _record(raw, series, method, ends, window, step, options)
                outcome.records.append(record | {"time_unit": unit})
            except (ValueError, MemoryError) as error:
                failed(error)
        if outcome.records:
            outcome.sketches[raw.column] = timeline.sketch(raw, series)
        return outcome

    whole = Outcome()
    with (
        shown(progress),
        counter("Analysing", "series", len(columns)) as advance,
        ThreadPoolExecutor(threads or default_threads()) as pool,
    ):
        # One series stays in this thread, where Ctrl-C can reach it.
        for own in (pool.map if len(columns) > 1 else map)(analyze_series, columns):
            whole.records += own.records
            whole.notes += own.notes
            whole.errors += own.errors
            whole.sketches |= own.sketches
            advance(1)
    return Outcome(whole.records, _distinct(whole.notes), _distinct(whole.errors), whole.sketches)


def source_name(source: str) -> str:
    return "standard input" if source == "-" else source


def series_name(source: str, column: str) -> str:
    return f"{source_name(source)}, column {column}"


def printable(text: str) -> str:
    """Names come from files, and may hold line breaks or a terminal's control codes."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _distinct(items: Iterable[Any]) -> list[Any]:
    return list(dict.fromkeys(items))


def _fit_range(
    series: Prepared, method: str, ends: Sequence[Duration] | None, length: int, listed: bool
) -> tuple[float, float] | None:
    """In samples. Unless one is asked for, it keeps clear of the steps' filters."""
    if ends:
        low, high = (durations.in_samples(end, series.spacing) for end in ends)
        return low, high
    longest = length // FEWEST_BOXES
    if listed or (not series.smallest and series.largest >= longest):
        return None
    low = max(series.smallest, SMALLEST, parse_method(method).min_scale)
    if (high := min(series.largest, longest)) <= low:
        raise ValueError(
            f"The steps' filters leave no scales to fit in {length} samples: they would run from "
            f"{low} to {high}. Use a longer series or window, or give --fit-range."
        )
    return low, high


def _record(
    raw: Series,
    series: Prepared,
    method: str,
    ends: Sequence[Duration] | None,
    window: Duration | None,
    step: Duration | None,
    options: Mapping[str, Any],
) -> Record:
    listed, gaps = options.get("scales") is not None, options.get("gaps", "cut")
    u = series.for_gaps(gaps)
    length = int(np.count_nonzero(~np.isnan(u)))
    result = estimate(u, method, _fit_range(series, method, ends, length, listed), **options)
    general = [*raw.warnings, *series.warnings, *hints(series, result)]
    warnings = general + result.warnings
    record: Record = {"source": raw.source, "column": raw.column, "rate": raw.rate} | _plain(result)
    record |= {"warnings": warnings, "steps": list(series.steps), "spacing": series.spacing}
    record["removed"] = float(np.isnan(series.values).mean())
    if window:
        own = _fit_range(series, method, ends, timeline.window_samples(series, window), listed)
        record["windows"], about_them = timeline.windows(
            series, window, step, method=method, fit_range=own, **{**options, "gaps": gaps}
        )
        warnings += about_them
        for entry in record["windows"]:  # each is a row of its own in a table
            entry["warnings"] = general + entry["warnings"]
    return record


def _plain(result: Estimate) -> Record:
    return {
        "method": result.method,
        "length": result.length,
        "scales": result.scales.tolist(),
        "values": result.values.tolist(),
        "fit_range": list(result.fit_range),
        "alpha": result.alpha,
        "alpha_interval": list(result.alpha_interval),
        "alpha_corrected": result.alpha_corrected,
        "interval": list(result.interval),
        "notes": result.notes,
        "model": result.model,
        "p_value": result.p_value,
        "crossover": result.crossover and result.crossover._asdict(),
        "local": {name: array.tolist() for name, array in result.local._asdict().items()},
    }
