"""netCDF, classic and version 4. The library applies fill values, valid ranges and _Unsigned."""

import warnings
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from alphaloc.readers.formats.arrays import Variable, tabulate
from alphaloc.readers.limits import check_numbers
from alphaloc.readers.messages import reporting_damage
from alphaloc.readers.options import Options
from alphaloc.readers.series.dates import DAY, SECONDS, as_seconds, from_digits, from_fields
from alphaloc.readers.table import Axis, Table

_POINTERS = ("bounds", "climatology", "coordinates", "ancillary_variables")


def read_netcdf(path: Path, options: Options) -> list[Table]:
    import netCDF4

    with reporting_damage("netCDF"):
        root = netCDF4.Dataset(path.absolute())  # which the library cannot take for an address
    with root, warnings.catch_warnings(action="ignore"):  # of attributes that it cannot use
        groups = [root]
        for group in groups:
            groups += group.groups.values()
        found = {f"{g.path}/{name}".lstrip("/"): g[name] for g in groups for name in g.variables}
        found = {
            n: found[n] for n in sorted(found) if type(found[n].datatype) is not netCDF4.VLType
        }
        texts = [
            v for each in (root, *found.values()) for v in vars(each).values() if type(v) is str
        ]
        size = sum(32 + each.size * each.dtype.itemsize for each in found.values())  # at the least
        if (
            root.data_model.startswith("NETCDF3")
            and size + len("".join(texts)) > path.stat().st_size
        ):
            raise ValueError("It is cut short, and its end would read as zeros. Copy it again.")
        clocks = [each for each in found.values() if each.ndim == 1 < each.size and _is_clock(each)]
        axes = {each.get_dims()[0]: _axis(each) for each in reversed(clocks)}
        pointers = [str(vars(each).get(key, "")) for each in found.values() for key in _POINTERS]
        helpers = {*" ".join(pointers).split(), *(clock.name for clock in clocks)}
        variables = [_variable(name, each, axes, helpers) for name, each in found.items()]
        return tabulate(variables, options, "netCDF")


def unpacked(values: Any, attributes: Any) -> Any:
    if "scale_factor" not in attributes and "add_offset" not in attributes:
        return values
    return values * np.float64(attributes.get("scale_factor", 1)) + attributes.get("add_offset", 0)


def _is_clock(variable: Any) -> bool:
    is_time = " since " in str(vars(variable).get("units")) or variable.name.lower() == "time"
    return is_time or vars(variable).get("axis") == "T"


def _variable(name: str, item: Any, axes: dict[Any, Axis | None], helpers: set[str]) -> Variable:
    dimensions = item.get_dims()
    timed = [each for each in dimensions if each in axes or each.name.lower() == "time"]
    timed += [each for each in dimensions if each.isunlimited() and not axes]
    timed = [each for each in timed if each.size > 1]
    is_spare = item.name in {*helpers, *item.dimensions} or bool(axes and not timed)
    facts = {"is_spare": is_spare, "axis": axes.get(timed[0]) if timed else None}
    if item.dtype == "S1" and item.ndim == 2:  # text, as a row of letters for each label
        return Variable(name, item.shape[:1], item.dtype, partial(_load_text, item))
    time_axis = dimensions.index(timed[0]) if timed else None
    return Variable(name, item.shape, item.dtype, partial(_load, item), facts, time_axis)


def _load(item: Any) -> Any:
    # The library would unpack to float32, but only then does it apply _Unsigned.
    item.set_auto_scale(is_unsigned := "_Unsigned" in vars(item))
    return item[...] if is_unsigned else unpacked(item[...], vars(item))


def _load_text(item: Any) -> Any:
    item.set_auto_chartostring(False)
    return np.ma.filled(item[...], b"").view(f"S{item.shape[1]}")


def _axis(clock: Any) -> Axis | None:
    from cftime import num2date

    check_numbers(clock.size)
    units, calendar = str(vars(clock).get("units")), vars(clock).get("calendar", "standard")
    unit, _, origin = units.partition(" since ")
    with reporting_damage("netCDF"):
        counts = np.ma.filled(_load(clock).astype(np.float64), np.nan)
    if " as %Y%m%d" in units and (days := from_digits(counts // 1)) is not None:
        return Axis(days + np.rint(counts % 1 * DAY), "dates")
    # A day such as the 30 February of a model's calendar leaves only the elapsed time.
    with suppress(ValueError, OverflowError, AttributeError):
        if months := {"month": 1, "year": 12}.get(unit.lower().rstrip("s")):
            start = num2date(0, f"days since {origin}")
            return Axis(from_fields(start.year, start.month + counts * months + 0.01), "dates")
        texts = [day.isoformat() for day in num2date(counts, units, calendar)]
        return Axis(as_seconds(np.array(texts, "M8[us]")), "dates")
    return Axis(counts * SECONDS[unit.lower()], "elapsed") if unit.lower() in SECONDS else None
