"""Verify a run: hold its settings, its verdicts and each of its tables against the reference."""

import csv
from dataclasses import dataclass
from enum import Enum, IntEnum
from pathlib import Path
from typing import NamedTuple

from alphaloc.study.verification import tolerance
from alphaloc.study.verification.differences import (
    Cells,
    Difference,
    Fault,
    differences_from,
    read_table,
)
from alphaloc.study.verification.runs import OtherSetting, Run, nearest_reference, other_settings

CLAIMS = "claims.csv"
UNTESTED = "untested"  # what a run that is too small gives in place of a verdict


class Status(IntEnum):
    """It is the command's exit status."""

    SAME = 0
    DIFFERENT = 1
    NOT_COMPARABLE = 2


class Stage(Enum):
    """In the order of the workflow."""

    SIGNALS = "tables/stages/signals.csv"
    FLUCTUATIONS = "tables/stages/fluctuations.csv"
    LATER = "any other table"

    @classmethod
    def of(cls, table: str) -> "Stage":
        return next((stage for stage in cls if stage.value == table), cls.LATER)

    @property
    def precision(self) -> tolerance.Precision:
        return tolerance.OF_RESULTS if self is Stage.LATER else tolerance.OF_STAGES


class CheckedTable(NamedTuple):
    name: str  # its path in the results folder
    rows: int
    differences: list[Difference]


class ChangedVerdict(NamedTuple):
    number: str
    claim: str
    found: str
    expected: str


@dataclass(frozen=True)
class Outcome:
    run: Run
    reference: Run
    other_settings: list[OtherSetting]
    tables: list[CheckedTable]  # in the order of their stages; none under other settings
    changed_verdicts: list[ChangedVerdict] | None  # None if the run's cannot be read
    tested_claims: int  # those that have a verdict in the reference

    @property
    def differing_tables(self) -> list[CheckedTable]:
        return [table for table in self.tables if table.differences]

    @property
    def status(self) -> Status:
        if self.other_settings:
            return Status.NOT_COMPARABLE
        return Status.DIFFERENT if self.differing_tables else Status.SAME

    @property
    def first_stage(self) -> Stage | None:
        """The first with other numbers. None if an earlier stage's table has lost its shape."""
        for table in self.differing_tables:
            stage = Stage.of(table.name)
            if any(each.fault is Fault.OTHER_VALUE for each in table.differences):
                return stage
            if stage is not Stage.LATER:
                return None
        return Stage.LATER if self.differing_tables else None


def verify(results: Path) -> Outcome:
    """Raises `NoRunError` if the folder holds no finished run."""
    run = Run.at(results)
    reference = nearest_reference(run)
    settings = other_settings(run, reference)
    tables = [] if settings else _check_tables(results, reference.folder)
    claims = read_table(reference.folder / CLAIMS).rows
    tested = sum(claim["verdict"] != UNTESTED for claim in claims)
    return Outcome(run, reference, settings, tables, _changed_verdicts(run, claims), tested)


def _check_tables(results: Path, reference: Path) -> list[CheckedTable]:
    """Each table that the reference has."""
    checked = []
    for name in table_names(reference):
        expected = read_table(reference / name)
        found = differences_from(expected, results / name, Stage.of(name).precision.tolerance)
        checked.append(CheckedTable(name, len(expected.rows), found))
    return checked


def table_names(reference: Path) -> list[str]:
    """The stages, the paper's figures, the other figures, and then the claims."""

    def place(path: Path) -> tuple[int, bool, int, str]:
        stage = list(Stage).index(Stage.of(path.as_posix()))
        return stage, path.name.startswith("claim"), len(path.parts), path.name

    tables = (path.relative_to(reference) for path in reference.rglob("*.csv"))
    return [path.as_posix() for path in sorted(tables, key=place)]


def _changed_verdicts(run: Run, reference_claims: list[Cells]) -> list[ChangedVerdict] | None:
    try:
        found = {row["number"]: row["verdict"] for row in read_table(run.folder / CLAIMS).rows}
    except (OSError, UnicodeError, csv.Error, KeyError):
        return None
    verdicts = (
        ChangedVerdict(
            row["number"], row["claim"], found.get(row["number"], "absent"), row["verdict"]
        )
        for row in reference_claims
    )
    return [verdict for verdict in verdicts if verdict.found != verdict.expected]
