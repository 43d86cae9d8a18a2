"""One self-contained HTML page for a file or a cohort."""

import platform
from collections.abc import Mapping, Sequence
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

import jinja2

import alphaloc
from alphaloc.analysis import options, rows
from alphaloc.analysis.steps import described
from alphaloc.methods import parse_method
from alphaloc.prepare import filter_seconds
from alphaloc.recordings import Outcome, printable, source_name

_LIBRARIES = ("numpy", "scipy", "numba", "pandas", "matplotlib")
_METHODS = {
    "dfa": "detrended fluctuation analysis of order {}",
    "dma": "the backward detrended moving average",
    "cdma": "the centred detrended moving average",
    "wdma": "the weighted backward moving average of order {}",
    "wcdma": "the weighted centred moving average",
    "sgdma": "the centred polynomial moving average of order {}",
}
_STEPS = {
    "clean-beats": "intervals of ectopic, missed and extra beats were removed by a threshold that "
    "adapts to the local spread",
    "smoothness-priors": "the trend was removed by smoothness priors with lambda = {}",
    "envelope": "the amplitude envelope of the {} Hz band was taken, by a zero-phase FIR filter "
    "and the Hilbert transform",
    "anomalies": "the mean cycle (period: {}) was subtracted",
    "differences": "successive differences were taken",
    "log-returns": "logarithmic returns were taken",
    "magnitude": "absolute values were taken",
}
_BOXES = {
    "forward": "did not overlap, and were laid from the first sample",
    "both-ends": "were laid from both ends",
    "overlap": "overlapped by half",
}
_GAPS = {
    "cut": "Missing and removed samples were cut out, and the rest joined.",
    "interpolate": "Missing and removed samples were interpolated linearly.",
    "refuse": "Series with missing values were left out, and removed samples were cut out.",
}
_MODELS = {
    "unknown": "power-law noise with unknown short-range structure and distribution",
    "power-law": "Gaussian power-law noise",
    "fgn": "fractional Gaussian noise or fractional Brownian motion",
}


class File(NamedTuple):
    source: str
    outcome: Outcome
    pictures: Mapping[str, str]  # PNG in base64, by column


def page(files: Sequence[File], settings: Mapping[str, Any]) -> str:
    """`settings` has each option of the analysis, and those for the reader under `reading`."""
    environment = jinja2.Environment(
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters |= {"printable": printable, "described": described}
    template = Path(__file__).with_name("report.html").read_text(encoding="utf-8")
    return environment.from_string(template).render(
        files=[file._replace(source=source_name(file.source)) for file in files],
        summary=rows.summary,
        span=rows.span,
        methods=methods_paragraph(files, settings),
        flags=_flags(settings),
    )


def methods_paragraph(files: Sequence[File], settings: Mapping[str, Any]) -> str:
    records = [record for file in files for record in file.outcome.records]
    methods = list(map(parse_method, dict.fromkeys(settings["methods"])))
    names = [f"{_METHODS[m.family].format(m.order)} ({m.name.upper()})" for m in methods]
    versions = ", ".join(f"{name} {metadata.version(name)}" for name in _LIBRARIES)
    sentences = [
        f"Scaling exponents were estimated with alphaloc {alphaloc.__version__} (Python "
        f"{platform.python_version()}, {versions}), by {' and '.join(names)}."
    ]
    if rates := sorted({record["rate"] for record in records if (record["rate"] or 0) >= 1}):
        sentences.append(f"The sampling rate was {_extent([f'{r:g}' for r in rates])} Hz.")
    for index, step in enumerate(settings["prepare"]):
        name, _, setting = step.partition(":")
        text = _STEPS[name].format(setting or "the calendar year")
        if name == "clean-beats" and records:
            shares = [r["steps"][index]["removed"] / r["steps"][index]["samples"] for r in records]
            text += f" ({_extent([f'{share:.1%}' for share in sorted(shares)])} of a series)"
        if name == "envelope":
            seconds = filter_seconds(list(map(float, setting.split("-"))))
            text += f" (a Hamming window of {seconds:.3g} s; the corrected exponent is from means "
            text += "over blocks of 1 / bandwidth)"
        sentences.append(f"{'Then' if index else 'First'} {text}.")
    sentences.append(_GAPS[settings["gaps"]])
    if any(method.family == "dfa" for method in methods):
        sentences.append(f"The boxes of DFA {_BOXES[settings['boxes']]}.")

    spans = [" to ".join(map(_length, ends)) for ends in settings["fit_ranges"]]
    if not spans and records:
        spans = [_default_span(records)]
    grid = "8 scales per octave, or every scale in a given range of at most 100"
    if settings["scales"]:
        grid = f"the scales {', '.join(map(str, settings['scales']))}"
    sentences += [
        f"alpha is the least-squares slope of log F(n) on log n from {' and from '.join(spans)} "
        f"({grid}). Its 95% interval takes its variance from theory, or from the series where "
        "that is larger.",
        f"The corrected exponent and its 95% interval assume {_MODELS[settings['model']]}.",
    ]
    if window := settings["window"]:
        step = _length(settings["step"]) if settings["step"] else "half a window"
        fitted = [each for r in records for each in r.get("windows", ()) if each["fit_range"]]
        over = f", from {_default_span(fitted)}" if fitted and not settings["fit_ranges"] else ""
        sentences.append(
            f"Both were also taken in windows of {_length(window)}, moved by {step}{over}."
        )
    return " ".join(sentences)


def _default_span(results: Sequence[Mapping[str, Any]]) -> str:
    lows, highs = (sorted(result["fit_range"][end] for result in results) for end in (0, 1))
    return f"{_extent(lows)} samples up to {_extent(highs)} samples"


def _extent(ascending: Sequence[Any]) -> str:
    least, most = ascending[0], ascending[-1]
    return f"{least}" if least == most else f"between {least} and {most}"


def _length(duration: Any) -> str:
    if isinstance(duration, str):
        number = duration.rstrip("sminhdy")
        return f"{number} {duration.removeprefix(number)}"
    return f"{duration:g} samples"


def _flags(settings: Mapping[str, Any]) -> list[tuple[str, str]]:
    def text(value: Any, joint: str = ", ") -> str:
        if isinstance(value, list):
            return joint.join(text(part, ":") for part in value) or "default"
        return (
            "default" if value is None else f"{value:g}" if isinstance(value, float) else str(value)
        )

    values = {**settings, **settings["reading"]}
    every = *options.ANALYSIS, *options.READING
    return [(option.flag.partition("/")[0], text(values[option.key])) for option in every]
