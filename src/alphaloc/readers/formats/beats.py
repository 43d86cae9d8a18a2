"""Beat intervals: the hrv messages of a FIT file, and WFDB annotations."""

import shutil
import tempfile
from pathlib import Path

import numpy as np

from alphaloc.arrays import Floats
from alphaloc.readers.limits import check_numbers
from alphaloc.readers.messages import counted, import_extra, reading_progress, reporting_damage
from alphaloc.readers.options import Options
from alphaloc.readers.table import Column, Table

_BEAT_SYMBOLS = list("NLRBAaJSVrFejnE/fQ?")  # the other annotations mark rhythms, noise and waves
_ANNOTATORS = (".atr", ".qrs", ".ecg", ".ann", ".wqrs", ".gqrs", ".sqrs", ".qrsc")
_LONGEST_BEAT = 3.0  # seconds


def read_fit(path: Path, options: Options) -> list[Table]:
    import fitdecode

    check_numbers(path.stat().st_size / 2)
    intervals, stamps = [], []
    with reporting_damage("FIT"), path.open("rb") as file, reading_progress(" messages") as advance:
        for frame in fitdecode.FitReader(file, error_handling=fitdecode.ErrorHandling.IGNORE):
            advance(1)
            name = frame.name if frame.frame_type == fitdecode.FIT_FRAME_DATA else None
            if name == "hrv":
                intervals += [
                    each for each in np.ravel(frame.get_value("time")) if each is not None
                ]
            elif name == "record" and (stamp := frame.get_raw_value("timestamp", fallback=None)):
                stamps.append(stamp)
    if not intervals:
        raise ValueError("It holds no beat intervals. Turn on HRV logging on the device.")
    seconds = np.array(intervals, np.float64)
    column = _intervals(1, "RR (s)", seconds, np.cumsum(seconds), 1)
    duration = max(stamps, default=0) - min(stamps, default=0)
    if duration - seconds.sum() > max(10, 0.02 * duration):
        column.warnings.append(
            f"The beats cover {seconds.sum():.0f} s of the activity's {duration} s. They are "
            "joined across its pauses or dropouts, and their times leave those out."
        )
    return [Table([column])]


def is_wfdb(head: bytes, path: Path | None) -> bool:
    """The format has no signature, so its name or the header file beside it must tell."""
    if b"\0" not in head or head.startswith((b"\xff\xfe", b"\xfe\xff")):
        return False
    is_named = path and (path.suffix in _ANNOTATORS or path.with_suffix(".hea").is_file())
    return b"## time resolution" in head[:100] or bool(
        is_named and path.suffix not in (".csv", ".txt")
    )


def read_wfdb(path: Path, options: Options) -> list[Table]:
    if path.suffix == ".dat":
        raise ValueError(
            "It holds the signals of a WFDB record. Give the record's annotation file, such as "
            ".atr or .qrs, or convert the signals to EDF with mit2edf."
        )
    check_numbers(path.stat().st_size / 2)
    wfdb = import_extra("wfdb", "A WFDB annotation file")
    header = path.with_suffix(".hea")
    # The library takes some file names for addresses or patterns, so it gets a plain one.
    with tempfile.TemporaryDirectory() as folder, reporting_damage("WFDB annotation"):
        if not (content := path.read_bytes()).endswith(b"\0\0"):
            raise EOFError("it has no end mark")
        Path(folder, "record.atr").write_bytes(content)
        if header.is_file():
            shutil.copyfile(header, Path(folder, "record.hea"))
        annotations = wfdb.rdann(str(Path(folder, "record")), "atr")
    if not (rate := annotations.fs or options.rate):
        raise ValueError(
            f"It does not state its sampling rate. Put {header.name} beside it, or pass --rate."
        )
    symbols = np.array(annotations.symbol, str)
    is_beat = np.isin(symbols, _BEAT_SYMBOLS)
    if np.count_nonzero(is_beat) < 2:
        raise ValueError("It marks no beats. Give the record's beat annotations, such as .atr.")
    samples, is_normal = annotations.sample[is_beat], symbols[is_beat] == "N"
    intervals, times = np.diff(samples) * 1000 / rate, samples[1:] / rate
    kept = is_normal[1:] & is_normal[:-1]
    normal = _intervals(1, "NN (ms)", intervals[kept], times[kept], 1000)
    if not kept.any():
        normal.fault = "No two beats in a row are marked normal. --column RR takes all intervals."
    elif not kept.all():
        normal.warnings.append(
            f"Left out {counted(np.sum(~kept), 'interval')} of {kept.size}, next to "
            f"{counted(np.sum(~is_normal), 'beat')} not marked normal, and joined the rest. "
            "--column RR takes all."
        )
    return [Table([normal, _intervals(2, "RR (ms)", intervals, times, 1000)], default="NN")]


def _intervals(position: int, name: str, values: Floats, times: Floats, second: int) -> Column:
    """`times` are those of the beats that end the intervals, and `second` is in their unit."""
    column = Column(position, name, values, times=times, is_in_order=True)
    if (long := np.flatnonzero(values > _LONGEST_BEAT * second)).size:
        column.warnings.append(
            f"{counted(long.size, 'interval')} of over {_LONGEST_BEAT:g} s, the first at sample "
            f"{long[0] + 1}, may be dropouts. They count like any others."
        )
    return column
