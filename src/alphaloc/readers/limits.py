"""How much one file may hold."""

MAX_NUMBERS = 500_000_000  # 4 GB as float64
MAX_BYTES = 10_000_000_000  # of text, or of anything piped or unpacked


def check_numbers(count: float) -> None:
    if count > MAX_NUMBERS:
        raise ValueError(
            f"It is too large: the limit is {MAX_NUMBERS:,} numbers. "
            "Split the recording, or read a text file one --column at a time."
        )


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise ValueError(
            f"It is too large: the limit is {MAX_BYTES / 1e9:g} GB. "
            "Save the series as .npy or HDF5, or split the recording."
        )
