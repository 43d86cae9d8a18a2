"""Each option of an analysis, once. The command line and the config's schema are made from these.

A parser takes the text of a flag or the value in a config, and gives a value that JSON can hold.
"""

import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from alphaloc.analysis import durations
from alphaloc.methods import parse_method

STEPS = (
    "clean-beats, smoothness-priors[:500], envelope:8-13, anomalies[:PERIOD], differences, "
    "log-returns, magnitude"
)


class Option(NamedTuple):
    key: str  # in the config, and the keyword of `analyze_file` or `read_series`
    flag: str
    metavar: str
    help: str
    parse: Callable[[Any], Any] = str
    default: Any = None  # a list, if the option may be repeated

    @property
    def repeats(self) -> bool:
        return isinstance(self.default, list)

    def value(self, given: Any) -> Any:
        if given is None or (self.repeats and given in ([], ())):
            return self.default
        if not self.repeats:
            return self.parse(given)
        return [self.parse(one) for one in (given if isinstance(given, list | tuple) else [given])]


def step(given: Any) -> str:
    """A step in its one spelling: its name, and then a colon and its setting if it has one."""
    name, colon, setting = (part.strip() for part in str(given).lower().partition(":"))
    name = name.replace("_", "-")
    if (
        name in ("clean-beats", "differences", "log-returns", "magnitude", "anomalies")
        and not colon
    ):
        return name
    if name == "smoothness-priors":
        return f"{name}:{_positive(setting if colon else 500):g}"
    if name == "anomalies":
        period = durations.parse(setting)
        return f"{name}:{period if isinstance(period, str) else format(period, '.12g')}"
    if name == "envelope" and (band := re.fullmatch(r"([\d.]+) *- *([\d.]+) *(hz)?", setting)):
        return f"{name}:{_positive(band[1]):g}-{_positive(band[2]):g}"
    raise ValueError(f"{given!r} is not a step. Choose from {STEPS}.")


def _fit_range(given: Any) -> list[durations.Duration]:
    try:
        low, high = map(durations.parse, given.split(":") if isinstance(given, str) else given)
        if isinstance(low, str) == isinstance(high, str) and (
            durations.in_seconds(low, 1) < durations.in_seconds(high, 1)
        ):
            return [low, high]
    except (ValueError, TypeError):
        pass
    raise ValueError(
        f"{given!r} is not a smaller and a larger scale, such as 4:16 in samples or 2s:20s in time."
    )


def _scales(given: Any) -> list[int]:
    words = given if isinstance(given, list) else str(given).replace(",", " ").split()
    if not words or not all(re.fullmatch(r"0*[1-9]\d{0,14}(\.0)?", str(word)) for word in words):
        raise ValueError(f"{given!r} is not a list of whole numbers, such as 4,8,16.")
    return [int(float(word)) for word in words]


def _orders(given: Any) -> list[float]:
    words = given if isinstance(given, list) else str(given).replace(",", " ").split()
    try:
        if words and all(math.isfinite(float(str(word))) for word in words):
            return sorted({float(word) for word in words})
    except ValueError:
        pass
    raise ValueError(f"{given!r} is not a list of numbers, such as -4,-2,0,2,4.")


def _positive(given: Any) -> float:
    try:
        if 0 < float(str(given)) < math.inf:
            return float(given)
    except ValueError:
        pass
    raise ValueError(f"{given!r} is not a number above 0.")


def _count(given: Any) -> int:
    if not re.fullmatch(r"\d{1,15}(\.0)?", str(given)):
        raise ValueError(f"{given!r} is not a whole number from 0 up.")
    return int(float(given))


def _yes_or_no(given: Any) -> bool:
    word = _one_of("true", "yes", "on", "1", "false", "no", "off", "0")(given)
    return word in ("true", "yes", "on", "1")


def _text(given: Any) -> str:
    if isinstance(given, bool) or not isinstance(given, str | int | float):
        raise ValueError(f"{given!r} is not text. Put it in quotes.")
    return str(given)


def _one_of(*words: str) -> Callable[[Any], str]:
    def parse(given: Any) -> str:
        if (word := str(given).lower()) not in words:
            raise ValueError(f"{given!r} is not one of {', '.join(words)}.")
        return word

    return parse


def _choice(key: str, words: str, help_text: str) -> Option:
    """The first word is the default."""
    choices = words.split("|")
    help_text += f" By default {choices[0]}."
    return Option(key, f"--{key}", f"[{words}]", help_text, _one_of(*choices), choices[0])


PREPARING = (Option("prepare", "--prepare", "STEP", f"In the order given: {STEPS}.", step, []),)
SCALES = (
    Option(
        "methods",
        "--method",
        "M",
        "dfa-1 (the default), dfa-2, dma, cdma, wdma-1, wcdma, sgdma-2, ...",
        lambda name: parse_method(name).name,
        ["dfa-1"],
    ),
    Option(
        "fit_ranges",
        "--fit-range",
        "4:16",
        "The smallest and largest scale to fit, in samples or as times: 2s:20s, 16d:2y.",
        _fit_range,
        [],
    ),
    Option("scales", "--scales", "4,8,16", "By default on a logarithmic grid up to N/4.", _scales),
)
MEASURING = (
    *SCALES,
    _choice("boxes", "forward|both-ends|overlap", "How DFA lays out its boxes."),
    _choice("gaps", "cut|interpolate|refuse", "What to do about missing values."),
)
ESTIMATING = (
    _choice("model", "unknown|power-law|fgn", "The noise, if known, for a narrower interval."),
    Option("window", "--window", "120s", "Also give alpha in a moving window.", durations.parse),
    Option(
        "step", "--step", "5s", "How far it moves; by default half its length.", durations.parse
    ),
)
ANALYSIS = (*PREPARING, *MEASURING, *ESTIMATING)
TESTING = (
    Option("surrogates", "--surrogates", "N", "How many to test against; 0 for none.", _count, 99),
    Option("seed", "--seed", "N", "Of the surrogates.", _count, 0),
)
MOMENTS = (
    Option("q", "--q", "-2,0,2", "By default -5 to 5 in steps of 0.5.", _orders),
    _choice("null", "iaaft|shuffle", "The kind of surrogate."),
)
MULTIFRACTAL = (*PREPARING, *MEASURING, *MOMENTS, *TESTING)
CROSS = (*PREPARING, *MEASURING, *TESTING)
READING = (
    Option("column", "--column", "C", "A name, a position from 1, or 'all'.", _text),
    Option("by", "--by", "C", "A column whose labels split the rows, or 'none'.", _text, []),
    Option("rate", "--rate", "HZ", "The sampling rate, if the file has none.", _positive),
    Option("missing", "--missing", "VALUE", "Marks a missing value, as NA does.", _text, []),
    Option("separator", "--separator", "S", "A punctuation mark, tab, space or none.", _text),
    Option("decimal", "--decimal", "D", "The decimal mark: . or ,", _text),
    Option("encoding", "--encoding", "E", "Such as utf-8 or cp1252.", _text),
    Option("sheet", "--sheet", "S", "The name or position of a workbook's sheet.", _text),
    Option("header", "--header/--no-header", "", "Whether a row names the columns.", _yes_or_no),
    Option("skip_lines", "--skip-lines", "N", "Lines to pass over first.", _count, 0),
)
