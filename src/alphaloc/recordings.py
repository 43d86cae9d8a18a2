"""From a file to its records, as the command line and the workflow both report them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, is_dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from alphaloc.analysis import durations, timeline
from alphaloc.analysis.durations import CLOCK_UNITS, Duration
from alphaloc.analysis.filter_memory import allowing_for_filter
from alphaloc.analysis.hints import hints
from alphaloc.analysis.steps import Prepared, described, prepared
from alphaloc.arrays import Floats
from alphaloc.estimation import estimate
from alphaloc.estimation.ranges import FEWEST_BOXES
from alphaloc.fluctuations import default_threads
from alphaloc.methods import parse_method
from alphaloc.progress import counter, shown
from alphaloc.readers import Series, read_series
from alphaloc.scales import SMALLEST

Record = dict[str, Any]  # plain values only, ready for JSON
Ends = Sequence[Duration]


@dataclass
class Outcome:
    records: list[Record] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what the reader decided, and the steps did
    errors: list[str] = field(default_factory=list)
    sketches: dict[str, Any] = field(default_factory=dict)  # of each column's signal, for plots


class Plan(NamedTuple):
    """What to do with each series."""

    methods: Sequence[str]
    fit_ranges: Sequence[Ends]
    prepare: Sequence[str]
    lengths: Sequence[Duration | None] = ()  # any others that may be given in time

    @property
    def tasks(self) -> list[tuple[str, Ends | None]]:
        ranges = _distinct(map(tuple, self.fit_ranges)) or [None]
        return list(product(_distinct(self.methods), ranges))

    @property
    def unit(self) -> str | None:
        return next(filter(None, (durations.unit_of(high) for _, high in self.fit_ranges)), None)

    def prepared(self, raw: Series) -> Prepared:
        units = self.unit, *map(durations.unit_of, self.lengths)
        needs_time = any(unit in CLOCK_UNITS for unit in units)  # at which beats could be meant
        return prepared(raw, self.prepare, needs_time, self.unit in CLOCK_UNITS)


def analyze_file(
    source: str,
    reading: Mapping[str, Any],
    methods: Sequence[str],
    fit_ranges: Sequence[Ends],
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
    if step and not window:
        return Outcome(errors=["A step needs a window to move. Give --window too."])

    def record(raw: Series, series: Prepared, method: str, ends: Ends | None) -> Record:
        return _record(raw, series, method, ends, window, step, options)

    plan = Plan(methods, fit_ranges, prepare, lengths=(window, step))
    return each_series(source, reading, plan, record, threads, progress)


def each_series(
    source: str,
    reading: Mapping[str, Any],
    plan: Plan,
    record: Callable[[Series, Prepared, str, Ends | None], Record],
    threads: int | None = None,
    progress: bool = True,
) -> Outcome:
    """Read and prepare a file's series, side by side, and make a record for each task."""
    try:
        columns = read_series(source, **reading)
    except ValueError as error:
        return Outcome(errors=[str(error)])

    def analyze_series(raw: Series) -> Outcome:
        name, outcome = series_name(source, raw.column), Outcome()
        outcome.notes = [f"{source_name(source)}: {note}" for note in raw.notes]

        def failed(error: Exception) -> None:
            cause = str(error) if isinstance(error, ValueError) else "It does not fit in memory."
            # The reader's warnings may hold the cause, and have no record to stand in.
            outcome.errors.append(" ".join([f"{name}: {cause}", *raw.warnings]))

        try:
            series = plan.prepared(raw)
        except (ValueError, MemoryError) as error:
            failed(error)
            return outcome
        outcome.notes += [f"{name}: {note}" for note in series.notes]
        outcome.notes += [
            f"{name}: {described(s)}." for s in series.steps if s["step"] == "clean-beats"
        ]
        for method, ends in plan.tasks:
            try:
                with shown(progress and len(columns) == 1):
                    own = record(raw, series, method, ends)
                outcome.records.append(about(raw, series) | own | {"time_unit": plan.unit})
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


def about(raw: Series, series: Prepared) -> Record:
    """What every kind of record says of its series."""
    return {
        "source": raw.source,
        "column": raw.column,
        "rate": series.rate,
        "spacing": series.spacing,
        "steps": list(series.steps),
        "removed": float(np.isnan(series.values).mean()),
    }


def source_name(source: str) -> str:
    return "standard input" if source == "-" else source


def series_name(source: str, column: str) -> str:
    return f"{source_name(source)}, column {column}"


def printable(text: str) -> str:
    """Names come from files, and may hold line breaks or a terminal's control codes."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _distinct(items: Iterable[Any]) -> list[Any]:
    return list(dict.fromkeys(items))


def fit_range_of(
    series: Prepared,
    method: str,
    ends: Ends | None,
    part: Floats,
    listed: bool,
    smallest: int = SMALLEST,
) -> tuple[float, float] | None:
    """In samples, for a `part` of the series. By default it keeps clear of the steps' filters."""
    if ends:
        low, high = (durations.in_samples(end, series.spacing) for end in ends)
        return low, high
    length = int(np.count_nonzero(~np.isnan(part)))
    if listed or (not series.smallest and series.largest >= length // FEWEST_BOXES):
        return None
    builtin, high = parse_method(method), int(min(series.largest, length // FEWEST_BOXES))
    high -= builtin.odd_scales and high % 2 == 0  # or it would be rounded up
    if high <= (low := max(series.smallest, min(smallest, high // 2), builtin.min_scale)):
        raise ValueError(
            f"The steps' filters leave no scales to fit in {length} samples: they would run from "
            f"{low} to {high}. Use a longer series or window, or give --fit-range."
        )
    return low, high


def _record(
    raw: Series,
    series: Prepared,
    method: str,
    ends: Ends | None,
    window: Duration | None,
    step: Duration | None,
    options: Mapping[str, Any],
) -> Record:
    listed, gaps = options.get("scales") is not None, options.get("gaps", "cut")
    u = series.for_gaps(gaps)
    result = estimate(u, method, fit_range_of(series, method, ends, u, listed), **options)
    result = allowing_for_filter(result, u, series, options.get("boxes", "forward"))
    general = [*raw.warnings, *series.warnings, *hints(series, result.fit_range, result.alpha)]
    warnings = general + result.warnings
    record = plain(result) | {"warnings": warnings}
    if window:
        size = min(int(durations.in_samples(window, series.spacing)), len(u))
        own = fit_range_of(series, method, ends, np.zeros(size), listed)
        record["windows"], about_them = timeline.windows(
            series, window, step, method=method, fit_range=own, **{**options, "gaps": gaps}
        )
        warnings += about_them
        for entry in record["windows"]:  # each is a row of its own in a table
            entry["warnings"] = general + entry["warnings"]
    return record


def plain(value: Any) -> Any:
    """A result, or any part of one, as the lists and mappings that JSON can hold."""
    if is_dataclass(value) or hasattr(value, "_asdict"):
        fields = vars(value) if is_dataclass(value) else value._asdict()
        return {name: plain(part) for name, part in fields.items()}
    if isinstance(value, np.ndarray | list | tuple):
        return [
            plain(part) for part in (value.tolist() if isinstance(value, np.ndarray) else value)
        ]
    return None if isinstance(value, float) and not np.isfinite(value) else value
