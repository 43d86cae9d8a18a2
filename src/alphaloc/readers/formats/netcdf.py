"""netCDF, classic and version 4. The library applies fill values, valid ranges and _Unsigned."""

import warnings
from collections.abc import Iterator, Mapping
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alphaloc.readers.formats.arrays import Variable, tabulate
from alphaloc.readers.limits import check_numbers
from alphaloc.readers.messages import reporting_damage
from alphaloc.readers.options import Options
from alphaloc.readers.series.dates import SECONDS, months_after
from alphaloc.readers.table import Table, Times


def read_netcdf(path: Path, options: Options) -> list[Table]:
    import netCDF4

    with reporting_damage("netCDF"):
        root = netCDF4.Dataset(path.absolute())  # which the library cannot take for an address
    with root, warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # of attributes that it cannot use
        found = dict(sorted(_variables(root)))
        with reporting_damage("netCDF"):
            # The classic formats give zeros for what is cut off.
            size = sum(each.size * each.dtype.itemsize for each in found.values())
            if root.data_model.startswith("NETCDF3") and size > path.stat().st_size:
                raise EOFError("its variables are larger than the file")
        clocks = {each.get_dims()[0]: each for each in reversed(found.values()) if _is_clock(each)}
        times = cache(lambda dimension: _times(clocks[dimension]))
        helpers = {name for each in found.values() for name in _helpers(each)}
        axes = {name: _time_axis(each, clocks) for name, each in found.items()}
        variables = []
        for name, each in found.items():
            is_timeless = axes[name] is None and bool(clocks)
            facts = {"is_spare": each.name in helpers or _is_clock(each) or is_timeless}
            if axes[name] is not None and (dimension := each.get_dims()[axes[name]]) in clocks:
                facts["times"] = times(dimension)
            load = partial(_load, each)
            variables.append(Variable(name, each.shape, each.dtype, load, axes[name], facts))
        return [tabulate(variables, options)]


def unpacked(values: NDArray[Any], attributes: Mapping[str, Any]) -> NDArray[Any]:
    if "scale_factor" not in attributes and "add_offset" not in attributes:
        return values
    return values * np.float64(attributes.get("scale_factor", 1)) + attributes.get("add_offset", 0)


def _variables(group: Any) -> Iterator[tuple[str, Any]]:
    for name, variable in group.variables.items():
        if isinstance(variable.datatype, np.dtype) or variable.dtype != str:
            yield f"{group.path}/{name}".lstrip("/"), variable
    for inner in group.groups.values():
        yield from _variables(inner)


def _is_clock(variable: Any) -> bool:
    is_time = " since " in str(getattr(variable, "units", "")) or variable.name.lower() == "time"
    return variable.ndim == 1 and (is_time or getattr(variable, "axis", "") == "T")


def _helpers(variable: Any) -> list[str]:
    """The variables that only describe this one."""
    keys = ("bounds", "climatology", "coordinates", "ancillary_variables")
    return [
        *variable.dimensions,
        *" ".join(str(getattr(variable, key, "")) for key in keys).split(),
    ]


def _time_axis(variable: Any, clocks: dict[Any, Any]) -> int | None:
    dimensions = variable.get_dims()
    told = [i for i, each in enumerate(dimensions) if each in clocks or each.name.lower() == "time"]
    told += [i for i, each in enumerate(dimensions) if each.isunlimited() and not clocks]
    return told[0] if told else None


def _load(variable: Any) -> NDArray[Any]:
    # The library would unpack to float32, but only then does it apply _Unsigned.
    variable.set_auto_scale(is_unsigned := "_Unsigned" in variable.ncattrs())
    with reporting_damage("netCDF"):
        return variable[...] if is_unsigned else unpacked(variable[...], vars(variable))


def _times(clock: Any) -> Times | None:
    from cftime import num2date

    check_numbers(clock.size)
    counts = np.ma.filled(_load(clock).astype(np.float64), np.nan)
    units, calendar = str(getattr(clock, "units", "")), getattr(clock, "calendar", "standard")
    unit, _, origin = units.lower().partition(" since ")
    unit, is_known = unit.strip(), np.isfinite(counts).all() and counts.size
    try:
        if is_known and unit.startswith(("month", "year")):
            months = np.floor(counts * (12 if unit.startswith("year") else 1) + 0.01)
            return months_after(
                np.datetime64(f"{num2date(0, f'days since {origin}'):%Y-%m}"), months
            )
        if is_known and origin and calendar in ("standard", "gregorian", "proleptic_gregorian"):
            first = np.datetime64(num2date(counts[0], units, calendar).isoformat(), "us")
            return first + np.rint((counts - counts[0]) * SECONDS[unit] * 1e3).astype("m8[ms]")
        if is_known and origin:
            return np.array(
                [day.isoformat() for day in num2date(counts, units, calendar)], "M8[us]"
            )
    except (ValueError, KeyError, OverflowError):
        pass  # such as the 30 February of a model's calendar, which leaves the elapsed time
    return counts * SECONDS[unit] if unit in SECONDS else None
