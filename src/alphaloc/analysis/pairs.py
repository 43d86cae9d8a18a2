"""From two columns, of one file or two, to their cross-correlation records, and those as rows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alphaloc.analysis import rows
from alphaloc.analysis.durations import SECONDS, spelled
from alphaloc.analysis.hints import hints
from alphaloc.analysis.steps import Prepared, described
from alphaloc.correlation import cross
from alphaloc.readers import Series, read_series
from alphaloc.recordings import Ends, Outcome, Plan, Record, about, fit_range_of, plain, source_name
from alphaloc.times import elapsed

_OF_ALL_SCALES = ("source", "column", "method", "length", "p_value", "surrogates", "exponent")
COLUMNS = (
    *("source", "column", "method", "length", "scale", "covariance", "rho", "band_low"),
    *("band_high", "p_value", "surrogates", "exponent", "steps", "warnings", "notes", "error"),
    *("exponent_from", "exponent_to"),
)
# A yearly, monthly or daily value may be stamped anywhere in its year, month or day.
_CALENDAR = {"Y": 360 * SECONDS["d"], "M": 27 * SECONDS["d"], "D": 23 * SECONDS["h"], "us": 0}


def cross_files(
    sources: Sequence[str],
    columns: Sequence[str],
    reading: Mapping[str, Any],
    methods: Sequence[str],
    fit_ranges: Sequence[Ends],
    prepare: Sequence[str],
    **options: Any,
) -> Outcome:
    """One record a method and fit range. `options` go to `cross`."""
    plan, outcome = Plan(methods, fit_ranges, prepare), Outcome()
    try:
        read = _two_series(sources, columns, reading)
        outcome.notes += [
            f"{source_name(raw.source)}: {note}" for raw in read for note in raw.notes
        ]
        pair = aligned(*read)
        series = list(map(plan.prepared, pair))
    except ValueError as error:
        return replace(outcome, errors=[str(error)])
    outcome.notes += [note for own in series for note in own.notes]
    for method, ends in plan.tasks:
        try:
            record = _record(pair, series, method, ends, options)
            outcome.records.append(record | {"time_unit": plan.unit})
        except ValueError as error:
            outcome.errors.append(str(error))
    return outcome


def aligned(first: Series, second: Series) -> tuple[Series, Series]:
    """The samples at the times that both have. Without times, they must be equally many."""
    a, b = first.times, second.times
    if first.rate and second.rate and abs(first.rate / second.rate - 1) > 0.01:
        raise ValueError(
            f"The two series have different rates, {first.rate:.4g} and {second.rate:.4g} Hz. "
            "Resample one of them first."
        )
    if a is None or b is None or a.dtype.kind != b.dtype.kind:
        if len(first.values) != len(second.values):
            raise ValueError(
                f"The two series have {len(first.values)} and {len(second.values)} samples, and no "
                "times of one kind to align them by. Add times, or cut them to one length."
            )
        return first, second
    if np.array_equal(a, b):
        return first, second

    usual = [np.quantile(np.diff(elapsed(t, len(t))), 0.1) for t in (a, b)]
    if max(usual) > 1.5 * min(usual) > 0:  # uneven times, as of trading days, have no rate
        raise ValueError(
            f"The two series have different rates: a sample every {spelled(usual[0])} and every "
            f"{spelled(usual[1])}. Resample one of them first."
        )
    left, right = _comparable(a, b)
    _, *places = np.intersect1d(left, right, return_indices=True)
    if not (count := len(places[0])):
        raise ValueError(
            f"The two series share no time: one runs from {a[0]} to {a[-1]}, and the other from "
            f"{b[0]} to {b[-1]}. Check their time columns, or resample them to the same times."
        )
    said = f"The series share {count} times, of {len(a)} and {len(b)}. The rest are left out."
    warnings = (said,) * (count < max(len(a), len(b)))
    rate = first.rate if first.rate and second.rate else None
    times = a[places[0]]
    return (
        replace(
            first,
            values=first.values[places[0]],
            times=times,
            rate=rate,
            warnings=(*first.warnings, *warnings),
        ),
        replace(second, values=second.values[places[1]], times=times, rate=rate),
    )


def tidy(source: str, outcome: Outcome) -> Iterator[rows.Row]:
    """A row for each result and scale."""
    flat = [
        {name: record[name] for name in _OF_ALL_SCALES}
        | {"scale": scale, "covariance": record["covariance"][index], "rho": record["rho"][index]}
        | dict(
            zip(
                ("band_low", "band_high"),
                (side[index] for side in record["band"] or ()),
                strict=False,
            )
        )
        | dict(zip(("exponent_from", "exponent_to"), record["exponent_range"] or (), strict=False))
        | {"steps": "; ".join(map(described, record["steps"]))}
        | {"warnings": " ".join(record["warnings"])}
        for record in outcome.records
        for index, scale in enumerate(record["scales"])
    ]
    return rows.under(COLUMNS, flat, source, outcome, None)


def tables(records: list[Record]) -> list[list[dict[str, str]]]:
    return [list(map(_summary, records)), [row for record in records for row in _by_octave(record)]]


def _two_series(
    sources: Sequence[str], columns: Sequence[str], reading: Mapping[str, Any]
) -> list[Series]:
    if len(sources) == 1 and len(columns) < 2:
        wanted: list[tuple[str, str | None]] = [(sources[0], columns[0] if columns else "all")]
    elif len(sources) <= 2 >= len(columns):
        wanted = list(
            zip([*sources, *sources][:2], [*columns, *columns, None, None][:2], strict=True)
        )
    else:
        raise ValueError("Give one file and two --column, or two files.")
    if sources[0] == "-" and len(wanted) == 2 and len(sources) == 1:
        raise ValueError(
            "Standard input can be read only once. Give it two columns and no --column."
        )
    found = [
        series for source, column in wanted for series in read_series(source, column, **reading)
    ]
    if len(found) != 2:
        listed = ", ".join(repr(series.column) for series in found[:8])
        raise ValueError(
            f"That makes {len(found)} series ({listed}), and cross takes two. Name them with "
            "--column A --column B, or give two files."
        )
    return found


def _comparable(a: NDArray[Any], b: NDArray[Any]) -> list[NDArray[Any]]:
    if a.dtype.kind != "M":
        return [a.round(6), b.round(6)]
    closest = min((np.diff(t) / np.timedelta64(1, "s")).min(initial=np.inf) for t in (a, b))
    pairs = ([t.astype(f"M8[{u}]") for t in (a, b)] for u in _CALENDAR if closest >= _CALENDAR[u])
    # Two steps of 28 days may end in one month.
    return max(pairs, key=lambda pair: len(np.intersect1d(pair[0], pair[1])))


def _record(
    pair: Sequence[Series],
    series: list[Prepared],
    method: str,
    ends: Ends | None,
    options: Mapping[str, Any],
) -> Record:
    kept = ~(series[0].removed | series[1].removed) | (options["gaps"] == "interpolate")
    u, v = (own.values[kept] for own in series)
    fit_range = fit_range_of(series[0], method, ends, u + v, options["scales"] is not None)
    result = cross(u, v, method, fit_range=fit_range, **options)
    scales = int(result.scales[0]), int(result.scales[-1])
    # Whether a series wanders is judged by its values alone here.
    earlier = [
        text
        for raw, own in zip(pair, series, strict=True)
        for text in (*raw.warnings, *own.warnings, *hints(own, scales, np.inf))
    ]
    return (
        about(pair[0], series[0])
        | {"source": " & ".join(dict.fromkeys(raw.source for raw in pair))}
        | {"column": " & ".join(raw.column for raw in pair), "fit_range": list(scales)}
        | {"steps": [step for own in series for step in own.steps]}
        | plain(result)
        | {"surrogates": options["surrogates"], "seed": options["seed"]}
        | {"warnings": list(dict.fromkeys(earlier + result.warnings))}
    )


def _summary(record: Record) -> dict[str, str]:
    exponent = "-"
    if record["exponent_range"]:
        exponent = "{:.3f} over {}:{}".format(record["exponent"], *record["exponent_range"])
    return rows.names(record) | {
        "length": str(record["length"]),
        "scales": rows.span(record),
        "p": "-" if record["p_value"] is None else f"{record['p_value']:.3f}",
        "cross exponent": exponent,
        "warnings": str(len(record["warnings"])),
    }


def _by_octave(record: Record) -> Iterator[dict[str, str]]:
    last = 0
    for index, (scale, rho) in enumerate(zip(record["scales"], record["rho"], strict=True)):
        if scale >= 1.95 * last or len(record["scales"]) <= 12:
            last = scale
            chance = {"by chance": f"+-{record['band'][1][index]:.3f}"} if record["band"] else {}
            yield {"method": record["method"], "scale": str(scale), "rho": f"{rho:+.3f}"} | chance
