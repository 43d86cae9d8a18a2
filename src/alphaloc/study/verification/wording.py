"""The outcome of a verification in words: one line, and the details behind it."""

import json
import re
import textwrap
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from alphaloc.study.verification.differences import Difference, Fault
from alphaloc.study.verification.outcome import UNTESTED, CheckedTable, Outcome, Stage, Status
from alphaloc.study.verification.runs import STUDIES

_MOST_LISTED = 6
_WHERE_FIRST = {
    Stage.SIGNALS: ", first in the signals",
    Stage.FLUCTUATIONS: ", first in F(n)",
    Stage.LATER: ", after the signals and F(n)",
    None: "",
}
_TITLES = {Stage.SIGNALS: "The signals", Stage.FLUCTUATIONS: "F(n), in the octave from each n"}


def headline(outcome: Outcome) -> str:
    reference = f"the reference for {STUDIES[outcome.reference.folder.name]}"
    tables = len(outcome.tables)
    match outcome.status:
        case Status.SAME:
            rows = sum(table.rows for table in outcome.tables)
            return f"The run matches {reference}, in all {rows:,} rows of {tables} tables."
        case Status.DIFFERENT:
            return (
                f"The run differs from {reference} in {len(outcome.differing_tables)} of {tables} "
                f"tables{_WHERE_FIRST[outcome.first_stage]}. {_count_of_verdicts(outcome)}"
            )
        case Status.NOT_COMPARABLE:
            keys = _listed([setting.key for setting in outcome.other_settings])
            return (
                f"The run has other settings than {reference} ({keys}), so its numbers are not "
                f"compared. {_count_of_verdicts(outcome)}"
            )


def details(outcome: Outcome) -> str:
    """Paragraphs to follow the headline. A run that matches has none."""
    paragraphs = [
        textwrap.fill(_likely_cause(outcome), 100),
        _section("Settings", list(_settings_lines(outcome))),
        *(_section(_title(table), list(_table_lines(table))) for table in outcome.differing_tables),
        _section("Verdicts that changed", list(_verdict_lines(outcome))),
    ]
    return "\n\n".join(filter(None, paragraphs))


def _count_of_verdicts(outcome: Outcome) -> str:
    if outcome.changed_verdicts is None:
        return "Its verdicts cannot be read."
    count = len(outcome.changed_verdicts)
    return f"Of the reference's {outcome.tested_claims} verdicts, {count or 'none'} changed."


def _likely_cause(outcome: Outcome) -> str:
    faults = {each.fault for table in outcome.differing_tables for each in table.differences}
    if not faults:
        return ""
    if faults == {Fault.MISSING_TABLE}:
        return "Run the study again, which remakes the missing tables."
    return (
        f"{_cause_in_stage(outcome)} If a table was edited instead, delete it and run the study "
        "again."
    )


def _cause_in_stage(outcome: Outcome) -> str:
    match outcome.first_stage:
        case Stage.SIGNALS:
            return _cause_of_other_signals(outcome)
        case Stage.FLUCTUATIONS:
            return (
                "The signals are the reference's, but F(n) is not. So a method, the scales or a "
                "stored F(n) has changed."
            )
        case Stage.LATER:
            return (
                "The signals and F(n) are the reference's. So the code that derives the exponents, "
                "figures or claims has changed."
            )
        case None:
            return "The first stage is not known, because its table has other rows or columns."


def _cause_of_other_signals(outcome: Outcome) -> str:
    found, expected = outcome.run.numpy_versions, outcome.reference.numpy_versions
    if found == expected:
        return (
            f"The signals differ, although NumPy {found[0]} made both them and the reference's. "
            "So the code that generates them or a stored signal has changed."
        )
    return (
        f"The signals differ, and the likely cause is NumPy: this run used {' and '.join(found)}, "
        f"and the reference {expected[0]}. NumPy may give other random numbers for the same seed "
        "in a new version. Such a run is another random sample, and no less valid. To get the "
        f"reference's, install numpy=={expected[0]} and run again with --forceall."
    )


def _section(title: str, lines: list[str]) -> str:
    return "\n  ".join([f"{title}:", *lines]) if lines else ""


def _settings_lines(outcome: Outcome) -> Iterator[str]:
    def shown(value: Any) -> str:
        return "nothing" if value is None else json.dumps(value)

    for key, found, expected in outcome.other_settings:
        yield f"{key} is {shown(found)}, and the reference has {shown(expected)}"


def _title(table: CheckedTable) -> str:
    if figure := re.match(r"tables/fig0*(\d+)_", table.name):
        return f"Figure {figure[1]} ({table.name})"
    other = "The claims" if "claim" in table.name else "A further figure"
    return f"{_TITLES.get(Stage.of(table.name), other)} ({table.name})"


def _table_lines(table: CheckedTable) -> Iterator[str]:
    """The largest difference of each kind, and where the others are."""
    by_fault = defaultdict(list)
    for difference in table.differences:
        by_fault[difference.fault].append(difference)
    for alike in by_fault.values():
        yield _described(max(alike, key=lambda difference: difference.size))
        if len(alike) > 1:
            yield f"  and {len(alike) - 1:,} more{_extent(alike)}"


def _described(difference: Difference) -> str:
    place = ", ".join(_named(label, value) for label, value in difference.place)
    fault, _, column, found, expected, _ = difference
    return {
        Fault.MISSING_TABLE: "the table is missing",
        Fault.UNREADABLE_TABLE: f"the table cannot be read: {found}",
        Fault.MISSING_COLUMN: f"the column {column!r} is missing",
        Fault.EXTRA_COLUMN: f"the column {column!r} is not in the reference",
        Fault.MISSING_ROW: f"{place}: the row is missing",
        Fault.EXTRA_ROW: f"{place}: the row is not in the reference, or is repeated",
        Fault.OTHER_VALUE: (
            f"{place}: {column} is {found or 'empty'}, and the reference has {expected or 'none'}"
        ),
    }[fault]


def _extent(differences: Sequence[Difference]) -> str:
    """As in ", at method dma, cdma; alpha0 0.1 to 1.5; n 4 to 512"."""
    places = [dict(difference.place) for difference in differences]
    parts = []
    for label in ("number", "method", "alpha0", "n"):
        values = list(dict.fromkeys(place[label] for place in places if label in place))
        are_numbers = all(value.replace(".", "", 1).isdecimal() for value in values)
        if label in ("alpha0", "n") and len(values) > 2 and are_numbers:
            parts.append(_named(label, f"{min(values, key=float)} to {max(values, key=float)}"))
        elif values:
            parts.append(_named(label, _listed(values)))
    return f", at {'; '.join(parts)}" if parts else ""


def _named(label: str, value: str) -> str:
    """A claim's case has a label that is already in words."""
    return {"number": f"claim {value}", "label": value}.get(label, f"{label} {value}")


def _verdict_lines(outcome: Outcome) -> Iterator[str]:
    """A smaller run leaves nearly all claims untested, and those share a line."""
    changed = outcome.changed_verdicts or []
    for number, claim, found, expected in changed:
        if found != UNTESTED:
            yield f"claim {number} was '{expected}' and is now '{found}': {claim}"
    if untested := [verdict.number for verdict in changed if verdict.found == UNTESTED]:
        yield f"now untested: {', '.join(untested)}"


def _listed(names: Sequence[str]) -> str:
    more = len(names) - _MOST_LISTED
    return ", ".join(names[:_MOST_LISTED]) + (f" and {more} more" if more > 0 else "")
