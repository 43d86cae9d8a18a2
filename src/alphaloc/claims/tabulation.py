"""Findings as rows for CSV and as a table to read."""

from collections import Counter
from typing import Any

from alphaloc.claims.verdicts import VERDICTS, Finding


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
            "cases_met": sum(case.met for case in finding.cases),
            "cases": len(finding.cases),
            "verdict": finding.verdict,
        }
        for number, finding in enumerate(findings, 1)
    ]


def case_rows(findings: list[Finding]) -> list[dict[str, Any]]:
    return [
        {"number": number, **case._asdict()}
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
            "Cases met": f"{sum(case.met for case in finding.cases)} of {len(finding.cases)}",
            "Verdict": finding.verdict,
        }
        for number, finding in enumerate(findings, 1)
    ]


def tally(findings: list[Finding]) -> str:
    counts = Counter(finding.verdict for finding in findings)
    listed = ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict])
    return f"Verdicts on {len(findings)} claims: {listed}."


def _worst_case(finding: Finding) -> str:
    if not finding.cases:
        return finding.why_untested
    worst = finding.worst
    error = f" ± {worst.uncertainty:.2g}" if finding.claim.needs_signals else ""
    return f"{worst.value:.3g}{error} ({worst.label})"
