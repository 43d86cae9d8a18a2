"""A recording's F(n) with its fits, and its local exponent beside what the model expects."""

import textwrap
import warnings
from itertools import cycle, groupby, product
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from alphaloc.plots import style

Record = dict[str, Any]
_MOST_ROWS = 16
_ROW_HEIGHT = 2.7
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#AA4499", "#E69F00")
_LONGEST_NAME = 45
# Names are the user's: a dollar sign is not mathematics, and the second font has more scripts.
_AS_TEXT: dict[str, Any] = {"parse_math": False, "fontfamily": ["STIXGeneral", "DejaVu Sans"]}


def save_plot(records: list[Record], path: Path) -> list[str]:
    """One row a series and method, with all its fit ranges. Returns notes for the user."""
    rows = [list(row) for _, row in groupby(records, _identity)]
    shown = rows[:_MOST_ROWS]
    with style.applied():
        figure = Figure(figsize=(style.PAGE, _ROW_HEIGHT * len(shown)))
        for row, part in zip(shown, figure.subfigures(len(shown), squeeze=False).flat, strict=True):
            part.suptitle(_title(row[0]), fontsize="medium", **_AS_TEXT)
            _draw_row(row, *part.subplots(1, 2, sharex=True))
        notes = []
        if len(rows) > len(shown):
            notes = [f"The plot has the first {len(shown)} of {len(rows)} series and methods."]
            figure.suptitle(notes[0], color="firebrick")
        _save(figure, path)
    return notes


def save_message(text: str, path: Path) -> None:
    """What stands in the place of a plot when a file gave no result."""
    with style.applied():
        figure = Figure(figsize=(style.PAGE, _ROW_HEIGHT))
        lines = textwrap.fill(_plain(text), 100, max_lines=14)
        figure.text(0.5, 0.5, lines, ha="center", va="center", color="firebrick", **_AS_TEXT)
        _save(figure, path)


def _save(figure: Figure, path: Path) -> None:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        style.save(figure, path)


def _identity(record: Record) -> tuple[str, str, str]:
    return record["source"], record["column"], record["method"]


def _plain(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text)


def _title(record: Record) -> str:
    source, column = (
        name if len(name) <= _LONGEST_NAME else f"…{name[-_LONGEST_NAME:]}"
        for name in (record["source"], record["column"])
    )
    method = style.label(record["method"])
    return _plain(f"{source}, column {column}: {method}, N = {record['length']:,}")


def _draw_row(records: list[Record], left: Axes, right: Axes) -> None:
    for record, colour in zip(records, cycle(_COLOURS)):
        _draw_fit(left, record, colour)
        local = record["local"]
        band = right.fill_between(
            local["scales"], local["low"], local["high"], color=colour, alpha=0.2, linewidth=0
        )
        if len(local["scales"]) == 1:  # a band of no width would not show
            right.vlines(local["scales"], local["low"], local["high"], colour, lw=8, alpha=0.2)
        (line,) = right.plot(local["scales"], local["alpha"], "o-", color=colour)
        if record["crossover"]:
            scales = record["crossover"]["scale"], *record["crossover"]["others"]
            for axes, scale in product((left, right), scales):
                corner = axes.axvline(scale, ymax=0.78, color=colour, linestyle=":")
            corner.set_label("crossover")
        if record is records[0]:
            line.set_label("measured")
            band.set_label("95% band of one power law")

    left.set(xlabel="$n$", ylabel="$F(n)$")
    right.set(xlabel="$n$", ylabel=style.ALPHA_LOC)
    low, high = left.get_xlim()
    if high < 100 * low:  # powers of ten alone would leave one tick or none
        left.xaxis.set_major_locator(LogLocator(base=2))
        left.xaxis.set_major_formatter("{x:.0f}")
        left.xaxis.set_minor_formatter(NullFormatter())
    left.set_ymargin(0.08 + 0.06 * len(records))  # room for the legends
    bottom, top = right.get_ylim()
    right.set_ylim(bottom, top + 0.3 * (top - bottom))
    left.legend(loc="upper left", fontsize="x-small")
    handles, labels = right.get_legend_handles_labels()
    once = dict(zip(labels, handles, strict=True))
    right.legend(once.values(), once.keys(), loc="upper left", fontsize="x-small")


def _draw_fit(axes: Axes, record: Record, colour: str) -> None:
    n, f = np.array(record["scales"]), np.array(record["values"])
    low, high = record["fit_range"]
    inside = (n >= low) & (n <= high)
    axes.loglog(n, f, "o", color="0.45", markerfacecolor="none")
    # A least-squares line passes through the mean of its points.
    x = np.log(n[inside])
    line = np.exp(np.log(f[inside]).mean() + record["alpha"] * (x - x.mean()))
    slope = f"{record['alpha']:.3f} ± {record['alpha_interval'][1] - record['alpha']:.3f}"
    corrected = "{:.2f} ({:.2f} to {:.2f})".format(record["alpha_corrected"], *record["interval"])
    label = f"{low}:{high}, slope {slope}, corrected {corrected}"
    axes.plot(n[inside], line, color=colour, linewidth=1.2, label=label)
