"""Parquet."""

from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from alphaloc.readers.formats.arrays import Variable, tabulate
from alphaloc.readers.messages import import_extra, reporting_damage
from alphaloc.readers.options import Options
from alphaloc.readers.series.dates import on_one_clock
from alphaloc.readers.table import Table

_KINDS = {("timestamp", "date"): "M8[us]", ("string", "large_string", "dictionary", "time"): "U"}
_KINDS |= {("duration",): "m8[us]"}
_KINDS |= {("int", "uint", "float", "halffloat", "double", "decimal", "bool"): "f8"}


def read_parquet(path: Path, options: Options) -> list[Table]:
    parquet = import_extra("pyarrow.parquet", "Parquet")
    with path.open("rb") as stream:
        with reporting_damage("Parquet"):
            file = parquet.ParquetFile(stream)
        return tabulate((_variable(file, each) for each in file.schema_arrow), options, "Parquet")


def _variable(file: Any, field: Any) -> Variable:
    kind = next((kind for names, kind in _KINDS.items() if str(field.type).startswith(names)), "O")
    facts = {"group": "", "is_spare": field.name.startswith("__index_level_")}
    load = partial(_load, file, field.name, kind)
    return Variable(field.name, (file.metadata.num_rows,), np.dtype(kind), load, facts)


def _load(file: Any, name: str, kind: str) -> Any:
    values = (column := file.read([name]).column(0)).to_numpy()
    if getattr(column.type, "tz", None):
        return on_one_clock(column.to_pandas().dt.tz_localize(None).to_numpy(), values)
    return values if values.dtype.kind in "fiu" else values.astype(kind)
