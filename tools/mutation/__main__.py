"""List the mutants that survive the tests, and count them for each part of the paper's path."""

import argparse
import os
import re
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path

# Before NumPy loads: each core gets a mutant of its own.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

from tools.mutation.mutants import ROOT, Mutant, mutants_of
from tools.mutation.parts import PARTS
from tools.mutation.trials import measure_reach, survivors_among

_LIBRARIES = ("numba", "h5py", "pandas", "xarray", "netCDF4", "pydantic", "scipy.signal", "yaml")


def main() -> None:
    parser = argparse.ArgumentParser(prog="make mutants ARGS=", description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--again", type=Path, help="try only the survivors in this earlier output")
    given = parser.parse_args()

    earlier = given.again.read_text(encoding="utf-8").splitlines() if given.again else []
    survivors = set(map(_without_line_number, earlier))
    with tempfile.TemporaryDirectory() as folder:
        _prepare_tests(Path(folder))
        for part in given.parts:
            mutants = list(mutants_of(part))
            if given.again:
                mutants = [each for each in mutants if _without_line_number(str(each)) in survivors]
            if mutants:
                _report_survivors(part, mutants)


def _without_line_number(description: str) -> str:
    """An edit above a survivor moves it."""
    return re.sub(r":\d+:", ":", description, count=1)


def _report_survivors(part: str, mutants: list[Mutant]) -> None:
    tests = [str(ROOT / "tests" / name) for name in PARTS[part].tests]
    with ProcessPoolExecutor(1, get_context("spawn")) as apart:
        reach = apart.submit(measure_reach, tests, {mutant.path for mutant in mutants}).result()
    count = 0
    for survivor in survivors_among(mutants, reach):
        print(survivor, flush=True)
        count += 1
    print(f"{part}: {count} of {len(mutants)} survived", flush=True)


def _prepare_tests(folder: Path) -> None:
    """Do once what every mutant's tests would do, without importing alphaloc here."""
    sys.path.insert(0, str(ROOT / "tests"))
    finished_study = import_module("finished_study")
    finished_study.make(folder)
    os.environ[finished_study.REUSE] = str(folder)
    os.environ["PYTEST_DEBUG_TEMPROOT"] = str(folder)
    for table in import_module("figure_tables").OF_THE_PAPER.values():
        table()
    for library in _LIBRARIES:
        import_module(library)
    # Its first formula makes matplotlib build a parser.
    import_module("matplotlib.mathtext").MathTextParser("path").parse("$n$")


if __name__ == "__main__":
    main()
