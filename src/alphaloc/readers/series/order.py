"""Put rows in the order of their times, and tell when the times mean several series."""

import shlex

import numpy as np

from alphaloc.arrays import Floats, Integers
from alphaloc.readers.messages import counted
from alphaloc.readers.series.choice import is_whole, role
from alphaloc.readers.series.dates import spelled
from alphaloc.readers.series.grid import intervals_in
from alphaloc.readers.table import Column

_FEWEST_ROWS = 8  # of a series in a table of several


def label_numbers(columns: list[Column]) -> Integers:
    """For each row the number of its labels, counted from 0 in the order of their first rows."""
    import pandas as pd

    numbers = np.zeros(1, np.int64)
    for column in columns:
        distinct, own = np.unique(column.content, return_inverse=True)
        numbers = pd.factorize(numbers * len(distinct) + own)[0]
    return numbers


def by_option(column: Column) -> str:
    return f"--by {shlex.quote(column.name or str(column.position))}"


def put_in_order(column: Column, labels: list[Column]) -> None:
    """Reverse or sort the column by its axis, or drop the axis if its times cannot be trusted.

    Times that repeat or restart are an error if one of `labels` splits the rows.
    """
    assert column.axis
    (times, kind, _), warn = column.axis, column.warnings.append
    if (is_unknown := np.isnan(times)).all():
        column.axis = None
    if not column.axis or (times[1:] > times[:-1]).all():
        return
    times = times.copy()
    if is_unknown.any():
        known = np.flatnonzero(~is_unknown)
        times = np.interp(np.arange(times.size), known, times[known])
        if count := np.count_nonzero(is_unknown & ~np.isnan(column.values)) * (kind != "count"):
            warn(f"{counted(count, 'row')} without a valid time, kept next to the row above.")
    # A row without time or value is padding, as where a longer column stands beside this one.
    rows = np.flatnonzero(~(is_unknown & np.isnan(column.values)))
    steps = np.diff(times[rows])
    if np.sum(steps < 0) > 10 * np.sum(steps > 0) and kind != "count":
        rows, steps = rows[::-1], -steps[::-1]
        said = column.warnings if kind == "open dates" else column.notes
        said.append("The newest row is first, so they are reversed.")
    order = np.argsort(times[rows], kind="stable")
    falls, gaps = int(np.sum(steps < 0)), np.diff(times[rows][order])
    repeats, is_trusted = int(np.sum(gaps == 0)), not falls
    # Sorting would shuffle stretches into each other, and give no regular grid.
    mixes = 0 < falls < rows.size / _FEWEST_ROWS and np.mean(np.diff(order) != 1) > 0.25
    restarts = mixes and np.mean(np.abs(gaps - np.median(gaps)) <= 0.1 * np.median(gaps)) < 0.6
    if (repeats or falls) and steps.min() > -0.5 and intervals_in(column, steps) is not None:
        # Beats come in their order, but their clock may show whole seconds, or their arrival.
        times[rows], repeats, falls, is_trusted = np.maximum.accumulate(times[rows]), 0, 0, True
    if repeats > rows.size / 20 or restarts:
        finding = f"The times {'start again' if 0 < falls < rows.size / 3 else 'repeat'}"
        for label in sorted(labels, key=lambda each: (role(each) != "label", each.cells is None)):
            if _splits(label, times, is_sorted=not restarts):
                advice = f"Pass {by_option(label)} to analyse each, or --by none to join them."
                raise ValueError(f"{finding}, so it holds several series. {advice}")
        if falls or kind != "count":
            advice = (
                "They are read as one, in the file's order. A column of labels and --by split them."
            )
            warn(f"{finding}, so it may hold several series. {advice}")
        is_trusted = False
    elif kind != "count":
        if repeats:
            first = spelled(times[rows][order][np.argmax(gaps == 0)], kind)
            warn(f"{counted(repeats, 'time')} repeated, first {first}. All rows are kept.")
        # When summer time ends, the clock steps back by an hour less one step.
        is_summer_time = repeats and np.all(np.abs(steps[steps < 0] + 2700) <= 900)
        if falls and kind == "open dates" and not is_summer_time:
            warn("The dates are out of order, but not sorted: day or month may be first.")
        elif falls and not is_summer_time:
            warn(f"The rows are out of order in {counted(falls, 'place')}, and are sorted by time.")
            rows, is_trusted = rows[order], True
    column.values = column.values[rows]
    column.axis = column.axis._replace(seconds=times[rows]) if is_trusted else None


def warn_of_labels(column: Column, labels: list[Column]) -> None:
    """Series may share a table without their times giving it away."""
    for each in labels:
        is_named, content = role(each) in ("label", "trial"), each.content
        if not (is_named or (each.cells is not None and not column.axis)):
            continue
        stretches = 1 + np.count_nonzero(content[1:] != content[:-1])
        count = label_numbers([each]).max() + 1 if stretches > 1 else 1
        if 1 < count <= content.size / _FEWEST_ROWS and (is_named or count == stretches):
            finding = f"Column {each.title} has {count} labels, whose rows are read as one series."
            column.warnings.append(
                f"{finding} Pass {by_option(each)} to analyse each, or --by none."
            )


def _splits(label: Column, times: Floats, is_sorted: bool) -> bool:
    """Whether its labels leave each series with times of its own."""
    if role(label) not in (None, "", "label", "trial") or not is_whole(label.values):
        return False
    numbers = label_numbers([label])
    order = np.lexsort((times, numbers) if is_sorted else (numbers,))
    steps = np.diff(times[order])[np.diff(numbers[order]) == 0]
    is_steady = max(np.sum(steps > 0), np.sum(steps < 0)) >= 0.99 * steps.size
    # Else they are the levels of a signal.
    passes = max(np.unique(times, return_counts=True)[1].max(), np.sum(np.diff(times) < 0) + 1)
    most = times.size / _FEWEST_ROWS if role(label) or label.cells is not None else 2 * passes
    return bool(is_steady and 0 < numbers.max() < min(most, times.size / _FEWEST_ROWS))
