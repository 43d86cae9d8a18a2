"""How far two runs lie apart, with all their digits. This is how the tolerance is measured."""

import argparse
from pathlib import Path

from alphaloc.study.verification.differences import Table, differences_from, read_table
from alphaloc.study.verification.outcome import Stage, table_names
from alphaloc.study.verification.runs import Run, nearest_reference
from alphaloc.study.verification.tolerance import LEEWAY
from alphaloc.tables import Row, markdown


def distances(one: Path, other: Path) -> list[Row]:
    """For each stage. Like the tolerance, a distance is relative for a number above 1."""
    names = table_names(nearest_reference(Run.at(one)).folder)
    rows: list[Row] = []
    for stage in Stage:
        sizes = [
            (difference.size, name)
            for name in names
            if Stage.of(name) is stage
            for difference in differences_from(
                _without_leeway(one / name), other / name, tolerance=0
            )
        ]
        size, table = max(sizes, default=(0, ""))
        rows.append({"Stage": stage.name.lower(), "Largest distance": f"{size:.1g}", "In": table})
    return rows


def _without_leeway(path: Path) -> Table:
    """So that a p that has jumped shows too."""
    table = read_table(path)
    return table._replace(rows=[row | {LEEWAY: "0"} for row in table.rows])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, nargs=2, help="the results folder of a run")
    print(markdown(distances(*parser.parse_args().results)))
