"""What every format is read into: columns, before one is chosen."""

from dataclasses import dataclass, field

import numpy as np

from alphaloc.arrays import Floats
from alphaloc.readers.wording import quoted


@dataclass
class Column:
    position: int  # from 1
    name: str | None  # None without a header, empty where the header has a gap
    values: Floats = field(default_factory=lambda: np.empty(0))  # empty for text, or if not read
    fault: str | None = None  # why it cannot be analysed; an error only if it is chosen
    notes: list[str] = field(default_factory=list)

    @property
    def label(self) -> str:
        return self.name or str(self.position)

    @property
    def title(self) -> str:
        """For messages."""
        return f"{self.position} {quoted(self.name)}" if self.name else str(self.position)


@dataclass
class Table:
    columns: list[Column]
    notes: list[str] = field(default_factory=list)
    noun: str = "column"  # what the user sees: column, row or variable
