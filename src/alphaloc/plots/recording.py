"""A recording's signal, its F(n) with the fits, and its local exponent beside the model's."""

import base64
import io
import multiprocessing
import textwrap
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import cycle, groupby, product
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.ticker import LogLocator, NullFormatter

from alphaloc.analysis.durations import SECONDS, fitting_unit
from alphaloc.fluctuations import default_threads
from alphaloc.plots import style, timeline
from alphaloc.progress import counter

Record = dict[str, Any]
Sketches = Mapping[str, Any]  # by column
_MOST_ROWS = 16
_ROW_HEIGHT = 2.7
_HEIGHTS = {"raw": 1.2, "prepared": 1.2, "scales": _ROW_HEIGHT, "windows": 1.7, "removed": 0.8}
_PAGE_DPI = 130
_PICTURES_WORTH_A_PROCESS = 4
_LONGEST_NAME = 45
# Names are the user's: a dollar sign is not mathematics, and the second font has more scripts.
_AS_TEXT: dict[str, Any] = {"parse_math": False, "fontfamily": ["STIXGeneral", "DejaVu Sans"]}


def save_plot(
    records: list[Record], path: Path, sketches: Mapping[str, Sketches] | None = None
) -> list[str]:
    """One row a series and method, with all its fit ranges. Returns notes for the user."""
    with _drawing():
        figure, notes = _figure(records, sketches or {})
        style.save(figure, path)
    return notes


def pictures(
    files: Sequence[tuple[list[Record], Sketches]], processes: int | None = None
) -> list[dict[str, str]]:
    """For each file's records, a PNG in base64 for each column."""
    tasks = {
        (index, column): ([r for r in records if r["column"] == column], sketch)
        for index, (records, sketches) in enumerate(files)
        for column, sketch in sketches.items()
    }
    drawn: list[dict[str, str]] = [{} for _ in files]
    processes = min(processes or default_threads(), len(tasks) // _PICTURES_WORTH_A_PROCESS)
    with ExitStack() as stack:
        advance, apply = stack.enter_context(counter("Drawing", "series", len(tasks))), map
        if processes > 1:
            pool = ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"))
            apply = stack.enter_context(pool).map  # type: ignore[assignment]
        for (index, column), picture in zip(tasks, apply(_picture, tasks.values()), strict=True):
            drawn[index][column] = picture
            advance(1)
    return drawn


def save_message(text: str, path: Path) -> None:
    """What stands in the place of a plot when a file gave no result."""
    with _drawing():
        figure = Figure(figsize=(style.PAGE, _ROW_HEIGHT))
        lines = textwrap.fill(_plain(text), 100, max_lines=14)
        figure.text(0.5, 0.5, lines, ha="center", va="center", color="firebrick", **_AS_TEXT)
        style.save(figure, path)


@contextmanager
def _drawing() -> Iterator[None]:
    with style.applied(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        yield


def _picture(series: tuple[list[Record], Any]) -> str:
    (records, sketch), png = series, io.BytesIO()
    source, column, _ = _identity(records[0])
    with _drawing():
        _figure(records, {source: {column: sketch}})[0].savefig(png, format="png", dpi=_PAGE_DPI)
    return base64.b64encode(png.getvalue()).decode()


def save_rows(
    records: list[Record], path: Path, draw: Callable[[SubFigure, Record], None]
) -> list[str]:
    """A plot of another kind, with one titled row a record. Returns notes for the user."""
    shown = records[:_MOST_ROWS]
    with _drawing():
        figure = Figure(figsize=(style.PAGE, _ROW_HEIGHT * len(shown)))
        for record, part in zip(
            shown, figure.subfigures(len(shown), squeeze=False).flat, strict=True
        ):
            part.suptitle(_title(record), fontsize="medium", **_AS_TEXT)
            draw(part, record)
        notes = _noting_the_rest(figure, len(records))
        style.save(figure, path)
    return notes


def _noting_the_rest(figure: Figure, rows: int) -> list[str]:
    if rows <= _MOST_ROWS:
        return []
    note = f"The plot has the first {_MOST_ROWS} of {rows} series and methods."
    figure.suptitle(note, color="firebrick")
    return [note]


def _figure(records: list[Record], sketches: Mapping[str, Sketches]) -> tuple[Figure, list[str]]:
    rows = [list(row) for _, row in groupby(records, _identity)]
    shown, panels, previous = rows[:_MOST_ROWS], [], None
    for first, *_ in shown:
        sketch = sketches.get(first["source"], {}).get(first["column"], {})
        # A further method on the same series does not repeat its signal.
        names = [name for name in ("raw", "prepared") if name in sketch and sketch is not previous]
        names += ["scales", *["windows"] * ("windows" in first)]
        names += ["removed"] * any(window["removed"] for window in first.get("windows", ()))
        panels.append((names, previous := sketch))
    heights = [sum(_HEIGHTS[name] for name in names) for names, _ in panels]
    figure = Figure(figsize=(style.PAGE, sum(heights)))
    parts = figure.subfigures(len(shown), squeeze=False, height_ratios=heights).flat
    for row, part, (names, sketch) in zip(shown, parts, panels, strict=True):
        _draw_series(part, row, names, sketch)
    return figure, _noting_the_rest(figure, len(rows))


def _draw_series(part: SubFigure, records: list[Record], names: list[str], sketch: Any) -> None:
    part.suptitle(_title(records[0]), fontsize="medium", **_AS_TEXT)
    grid = part.add_gridspec(len(names), 2, height_ratios=[_HEIGHTS[name] - 0.4 for name in names])
    for index, name in enumerate(names):
        if name == "scales":
            left = part.add_subplot(grid[index, 0])
            _draw_row(records, left, part.add_subplot(grid[index, 1], sharex=left))
        elif name in ("raw", "prepared"):
            timeline.draw_signal(part.add_subplot(grid[index, :]), sketch, name)
        elif name == "windows":
            timeline.draw_windows(windows := part.add_subplot(grid[index, :]), records)
        else:
            timeline.draw_removed(part.add_subplot(grid[index, :], sharex=windows), records[0])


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
    for record, colour in zip(records, cycle(timeline.COLOURS)):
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

    left.set_ylabel("$F(n)$")
    right.set_ylabel(style.ALPHA_LOC)
    label_scales(records[0], left, right)
    left.set_ymargin(0.08 + 0.06 * len(records))  # room for the legends
    bottom, top = right.get_ylim()
    right.set_ylim(bottom, top + 0.3 * (top - bottom))
    left.legend(loc="upper left", fontsize="x-small")
    handles, labels = right.get_legend_handles_labels()
    once = dict(zip(labels, handles, strict=True))
    right.legend(once.values(), once.keys(), loc="upper left", fontsize="x-small")


def label_scales(record: Record, *panels: Axes) -> None:
    """In samples below, and in time above if that is known."""
    for axes in panels:
        axes.set_xlabel("$n$ (samples)")
        low, high = axes.get_xlim()
        if high < 100 * low:  # powers of ten alone would leave one tick or none
            axes.xaxis.set_major_locator(LogLocator(base=2))
            axes.xaxis.set_major_formatter("{x:.0f}")
            axes.xaxis.set_minor_formatter(NullFormatter())
        if spacing := record.get("spacing"):
            unit = record["time_unit"] or fitting_unit(spacing * np.sqrt(low * high))
            _add_time_axis(axes, spacing / SECONDS[unit], unit, high / low)


def _add_time_axis(axes: Axes, per_sample: float, unit: str, reach: float) -> None:
    axes.tick_params(top=False, which="both")
    to_time, to_samples = (partial(np.multiply, by) for by in (per_sample, 1 / per_sample))
    top = axes.secondary_xaxis("top", functions=(to_time, to_samples))
    top.set_xlabel(f"$n$ ({unit})")
    top.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if reach < 300 else (1,)))
    top.xaxis.set_major_formatter("{x:g}")
    top.xaxis.set_minor_formatter(NullFormatter())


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
