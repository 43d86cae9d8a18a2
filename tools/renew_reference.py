"""`make reference`: run both studies afresh, and keep their numbers. CONTRIBUTING.md says when."""

import shutil
import subprocess
import sys
from pathlib import Path

from alphaloc.plugins.places import SHIPPED
from alphaloc.study.commit import commit_of
from alphaloc.study.verification.differences import differences_from, read_table, rounded
from alphaloc.study.verification.outcome import CLAIMS, Stage, table_names
from alphaloc.study.verification.runs import PROVENANCE, REFERENCES, Run
from alphaloc.tables import write_csv

# For each reference, the flags of `alphaloc reproduce` and the folder that they lead to.
_RUNS = {"quick": (["--preset", "quick"], "quick/results"), "full": ([], "results")}


def main() -> None:
    if commit_of(SHIPPED).edited is not False:
        sys.exit(
            "Error: The reference must name the commit that made it. Commit your change first."
        )
    reproduce = [str(Path(sys.executable).with_name("alphaloc")), "reproduce"]
    for flags, _ in _RUNS.values():
        subprocess.run([*reproduce, *flags, "--", "--forceall"], cwd=SHIPPED, check=True)
    for study, (_, results) in _RUNS.items():
        changed = renew(REFERENCES / study, SHIPPED / results)
        print(f"reference/{study}: {', '.join(changed) or 'no table'} changed.")


def renew(reference: Path, results: Path) -> list[str]:
    """Gives the tables that changed. One that still matches is kept, so that a diff has meaning."""
    names = _tables_of(Run.at(results))
    obsolete = [name for name in table_names(reference) if name not in names]
    for name in obsolete:
        (reference / name).unlink()
    renewed = [name for name in names if not _matches(results, reference, name)]
    for name in renewed:
        write_csv(reference / name, rounded(read_table(results / name), Stage.of(name).precision))
    shutil.copyfile(results / PROVENANCE, reference / PROVENANCE)
    return renewed + obsolete


def _tables_of(run: Run) -> list[str]:
    """The folder may hold others too, from other targets or configs."""
    figures = run.config["figures"].items()
    drawn = [name for name, spec in figures if not spec["plot"].startswith("robustness")]
    return [
        *(Stage.SIGNALS.value, Stage.FLUCTUATIONS.value),
        *(f"tables/{name}.csv" for name in drawn),
        *("tables/claim_cases.csv", CLAIMS),
    ]


def _matches(results: Path, reference: Path, name: str) -> bool:
    if not (reference / name).exists():
        return False
    tolerance = Stage.of(name).precision.tolerance
    return not differences_from(read_table(reference / name), results / name, tolerance)


if __name__ == "__main__":
    main()
