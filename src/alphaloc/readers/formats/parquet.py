"""Parquet."""

from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alphaloc.readers.formats.arrays import Variable, tabulate
from alphaloc.readers.messages import import_extra, reporting_damage
from alphaloc.readers.options import Options
from alphaloc.readers.series.dates import on_one_clock
from alphaloc.readers.table import Table


def read_parquet(path: Path, options: Options) -> list[Table]:
    parquet = import_extra("pyarrow.parquet", "Parquet")
    with path.open("rb") as stream:
        with reporting_damage("Parquet"):
            file = parquet.ParquetFile(stream)
        variables = [
            Variable(
                field.name,
                (file.metadata.num_rows,),
                np.dtype(kind),
                partial(_load, file, field.name, kind),
                facts={"group": "", "is_spare": field.name.startswith("__index_level_")},
            )
            for field in file.schema_arrow
            if (kind := _kind(field.type))
        ]
        return [tabulate(variables, options, "column")]


def _kind(arrow_type: Any) -> str | None:
    from pyarrow import types

    if types.is_timestamp(arrow_type) or types.is_date(arrow_type):
        return "M8[us]"
    numeric = (types.is_integer, types.is_floating, types.is_decimal, types.is_boolean)
    if any(is_such(arrow_type) for is_such in numeric):
        return "f8"
    return None if types.is_nested(arrow_type) else "U"


def _load(file: Any, name: str, kind: str) -> NDArray[Any]:
    with reporting_damage("Parquet"):
        column = file.read([name]).column(0)
        if getattr(column.type, "tz", None):
            local = column.to_pandas().dt.tz_localize(None).to_numpy(kind)
            return on_one_clock(local, column.to_numpy().astype(kind))
        values = column.to_numpy()
        return values if values.dtype.kind in "fiu" else values.astype(kind)
