"""Names for the axes of the stored datasets, by which xarray and other netCDF readers label them.

They are HDF5's dimension scales, written as netCDF-4 writes them.
"""

import h5py

_OF_ROWS = dict.fromkeys(("alpha0", "realization", "condition", "seconds", "failure"), ("row",))
_OF_SIGNALS = dict.fromkeys(("first_sample", "lag_product"), ("row",))
_CURVES = ("alpha0", "scales")
_CELL_LABELS = ("signal", "length", "fit_range", "condition", "alpha0")
_SITUATIONS = ("length", "fit_range", "condition")

# For each kind of file, the dimensions of each dataset. One that is not listed is the coordinate
# of the dimension of its own name.
_DIMENSIONS: dict[str, dict[str, tuple[str, ...]]] = {
    "signals": {"signals": ("row", "sample"), **_OF_ROWS},
    "added": {"values": ("row", "scales"), **_OF_ROWS},
    "fluctuations": {"values": ("row", "scales"), **_OF_ROWS, **_OF_SIGNALS},
    "estimates": {"alpha": ("row",), **_OF_ROWS, **_OF_SIGNALS},
    "trials": {
        **dict.fromkeys(("alpha", "seconds"), ("cell", "realization")),
        **dict.fromkeys(("count", "first_failure", *_CELL_LABELS), ("cell",)),
    },
    "local_exponents": {
        "alpha": ("alpha0", "realization", "scales"),
        **dict.fromkeys(("mean", "std", "pooled", "pooled_se"), _CURVES),
    },
    "histograms": dict.fromkeys(("p", "leeway"), _CURVES),
    "fitted_exponents": {
        "alpha": ("alpha0", "realization"),
        **dict.fromkeys(("mean", "std"), ("alpha0",)),
    },
    "theory": {"alpha": _CURVES},
    "scatter": {
        **dict.fromkeys(("simulated", "predicted"), _CURVES),
        **dict.fromkeys(("largest_simulated", "largest_predicted"), ("place", "alpha0")),
        "last_centre": ("place",),
    },
    "robustness": {
        "alpha": (*_SITUATIONS, "alpha0", "realization"),
        **dict.fromkeys(("bias", "spread", "rmse", "rmse_se"), (*_SITUATIONS, "alpha0")),
        **dict.fromkeys(("pooled_rmse", "pooled_rmse_se"), _SITUATIONS),
    },
}
# These dimensions only number their entries, which other datasets then describe.
_LABELS = {"row": ("alpha0", "realization", "condition"), "cell": _CELL_LABELS}
# netCDF's own words for a dimension that has no coordinate of its name.
_BARE = "This is a netCDF dimension but not a netCDF variable."


def label(file: h5py.File, kind: str) -> None:
    """Give each dataset of the file its dimensions and coordinates, unless it has them."""
    for name, dimensions in _DIMENSIONS.get(kind, {}).items():
        if name not in file or "DIMENSION_LIST" in file[name].attrs:
            continue
        dataset = file[name]
        # An added method that gives only an exponent lacks the last dimension.
        for axis, dimension, size in zip(dataset.dims, dimensions, dataset.shape, strict=False):
            axis.attach_scale(_scale(file, dimension, size))
        labels = [each for each in _LABELS.get(dimensions[0], ()) if each in file]
        if labels and name not in labels:
            dataset.attrs["coordinates"] = " ".join(labels)


def is_bare_dimension(dataset: h5py.Dataset) -> bool:
    """Such a dataset has a length, but no values."""
    return dataset.attrs.get("NAME", b"").startswith(_BARE.encode())


def _scale(file: h5py.File, dimension: str, size: int) -> h5py.Dataset:
    """The dataset that stands for the dimension."""
    if dimension not in file:
        if dimension == "realization":
            file.create_dataset(dimension, data=range(size), fletcher32=True)
        else:
            file.create_dataset(dimension, (size,), "f4").make_scale(f"{_BARE}{size:10}")
    scale = file[dimension]
    if not scale.is_scale:
        scale.make_scale(dimension)
    return scale
