"""EDF and BDF, each channel at its own rate."""

import re
import warnings
from functools import partial
from pathlib import Path

import numpy as np

from alphaloc.readers.formats.arrays import Variable, tabulate
from alphaloc.readers.limits import check_numbers
from alphaloc.readers.messages import reporting_damage
from alphaloc.readers.options import Options
from alphaloc.readers.table import Table

# The version, who and when, and the header's size.
_HEADER = re.compile(rb"\xffBIOSEMI|0 {7}[^\r\n]{160}(?:[\d ]{2}\D[\d ]{2}\D..){2}[\d ]{8}")


def is_edf(head: bytes) -> bool:
    return _HEADER.match(head) is not None


def read_edf(path: Path, options: Options) -> list[Table]:
    import edfio

    with path.open("rb") as file:
        is_bdf = file.read(1) == b"\xff"
    check_numbers(path.stat().st_size / 3 * is_bdf)  # BDF is loaded whole, EDF by the channel
    with warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("always", UserWarning)
        with reporting_damage("EDF or BDF"):
            recording = (edfio.read_bdf if is_bdf else edfio.read_edf)(
                path, header_encoding="latin-1"
            )
            signals = recording.signals
            has_pauses = (
                bool(signals) and "+D" in recording.reserved and not recording.is_continuous
            )
            variables = [
                Variable(
                    signal.label,
                    (signal.samples_per_data_record * recording.num_data_records,),
                    np.dtype(np.float64),
                    partial(getattr, signal, "data"),
                    facts={"rate": signal.sampling_frequency, "group": "", "is_in_order": True},
                )
                for signal in signals
            ]
        if not variables:
            raise ValueError(
                "It holds annotations and no signal. Give the recording they belong to."
            )
        table = tabulate(variables, options, "channel")
    table.warnings += [str(each.message) for each in complaints if each.category is UserWarning]
    if has_pauses:
        table.warnings.append(
            "The recording has pauses (EDF+D). Its stretches are joined, and its times leave the "
            "pauses out. Export each stretch by itself to analyse them apart."
        )
    return [table]
