"""Findings as rows for CSV and as tables to read."""

from collections import Counter
from typing import Any

from alphaloc import tables
from alphaloc.claims.conclusions import CONCLUSIONS
from alphaloc.claims.evidence import Evidence, MissingEvidenceError
from alphaloc.claims.rule import VERDICTS
from alphaloc.claims.verdicts import Finding

Sections = dict[str, list[dict[str, Any]]]  # tables by their headings


def summary_rows(findings: list[Finding]) -> list[dict[str, Any]]:
    """One row a claim. `measured` is its least favourable case."""
    return [
        {
            "number": number,
            "claim": finding.claim.statement,
            "place": finding.claim.place,
            "criterion": finding.claim.criterion,
            "measured": finding.worst.value if finding.cases else "",
            "uncertainty": finding.worst.uncertainty if finding.cases else "",
            "case": finding.worst.label if finding.cases else finding.why_untested,
            "cases_met": _count(finding, "met"),
            "cases": len(finding.cases),
            "verdict": finding.verdict,
            "cases_too_close": _count(finding, "too close"),
            "cases_missed": _count(finding, "miss"),
            "other_readings": "; ".join(
                f"{name}: {other.verdict}" for name, other in _turned(finding).items()
            ),
        }
        for number, finding in enumerate(findings, 1)
    ]


def case_rows(findings: list[Finding]) -> list[dict[str, Any]]:
    return [
        {
            "number": number,
            "label": case.label,
            "value": case.value,
            "uncertainty": case.uncertainty,
            "met": case.outcome == "met",
            "outcome": case.outcome,
            "at_edge": case.at_edge,
        }
        for number, finding in enumerate(findings, 1)
        for case in finding.cases
    ]


def readable_rows(findings: list[Finding]) -> list[dict[str, Any]]:
    return [
        {
            "No.": number,
            "Claim": f"{finding.claim.statement} ({finding.claim.place})",
            "Criterion": finding.claim.criterion,
            "Least favourable case": _worst_case(finding),
            "Met / too close / missed": _counts(finding),
            "Verdict": finding.verdict,
        }
        for number, finding in enumerate(findings, 1)
    ]


def reading_rows(findings: list[Finding]) -> list[dict[str, Any]]:
    """One row for each verdict that another reading of the paper would change."""
    return [
        {
            "No.": number,
            "Our verdict": finding.verdict,
            "Other reading": name,
            "Least favourable case": _worst_case(other),
            "Met / too close / missed": _counts(other),
            "Verdict": other.verdict,
        }
        for number, finding in enumerate(findings, 1)
        for name, other in _turned(finding).items()
    ]


def conclusion_rows(findings: list[Finding], evidence: Evidence) -> list[dict[str, Any]]:
    rows = []
    for statement, numbers, found in CONCLUSIONS:
        behind = {number: findings[number - 1] for number in numbers}
        why_untested = next((f.why_untested for f in behind.values() if f.why_untested), "")
        try:
            measured = why_untested or found(evidence)
        except MissingEvidenceError as error:
            measured = str(error)
        groups = {v: [str(n) for n, f in behind.items() if f.verdict == v] for v in VERDICTS}
        verdicts = "; ".join(f"{v}: {', '.join(group)}" for v, group in groups.items() if group)
        rows.append({"The paper": statement, "We find": measured, "Claims": verdicts})
    return rows


def markdown(sections: Sections) -> str:
    return "".join(
        f"\n## {title}\n\n{tables.markdown(rows)}" for title, rows in sections.items() if rows
    )


def html(sections: Sections) -> str:
    return "".join(
        f"<h2>{title}</h2>{tables.html(rows)}" for title, rows in sections.items() if rows
    )


def tally(findings: list[Finding]) -> str:
    counts = Counter(finding.verdict for finding in findings)
    listed = ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict])
    return f"Verdicts on {len(findings)} claims: {listed}."


def _turned(finding: Finding) -> dict[str, Finding]:
    return {
        name: other for name, other in finding.otherwise.items() if other.verdict != finding.verdict
    }


def _count(finding: Finding, outcome: str) -> int:
    return sum(case.outcome.endswith(outcome) for case in finding.cases)


def _counts(finding: Finding) -> str:
    return " / ".join(str(_count(finding, outcome)) for outcome in ("met", "too close", "miss"))


def _worst_case(finding: Finding) -> str:
    if not finding.cases:
        return finding.why_untested
    worst = finding.worst
    error = f" ± {worst.uncertainty:.2g}" if finding.claim.needs_signals else ""
    return f"{worst.value:.3g}{error} ({worst.label})"
