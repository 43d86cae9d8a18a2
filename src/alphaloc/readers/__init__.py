"""Read series from files as people save them: text, xlsx, NumPy, MATLAB and HDF5."""

from alphaloc.readers.series import Series, read_series

__all__ = ["Series", "read_series"]
