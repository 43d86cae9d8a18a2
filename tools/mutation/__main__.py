"""List the mutants that survive the tests, and count them for each part of the paper's path."""

import argparse
import os
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path

# Before NumPy loads: each core gets a mutant of its own.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

from tools.mutation.mutants import PARTS, ROOT, mutants_of
from tools.mutation.trials import measure_reach, try_each

# Those that run the path inside their own process. A test that starts Snakemake sees no mutant.
TESTS = (
    *("tests/figures/test_pictures.py", "tests/figures/test_stored_stages.py"),
    *("tests/test_signals.py", "tests/test_fluctuations.py", "tests/test_kernels.py"),
    *("tests/test_scaling.py", "tests/test_pooling.py", "tests/test_plots.py"),
    *("tests/test_claims.py", "tests/test_claim_values.py", "tests/test_study_plans.py"),
    *("tests/test_verify.py", "tests/readers/test_cf.py", "tests/analysis/test_long_memory.py"),
)
_LIBRARIES = ("numba", "h5py", "pandas", "xarray", "netCDF4", "pydantic", "scipy.signal", "yaml")


def main() -> None:
    parser = argparse.ArgumentParser(prog="make mutants ARGS=", description=__doc__)
    everything = [*PARTS, "written"]
    parser.add_argument("--parts", nargs="+", choices=everything, default=everything)
    parser.add_argument("--tests", nargs="+", default=TESTS, help="in place of the usual ones")
    parser.add_argument("--again", type=Path, help="try only the survivors in this earlier output")
    given = parser.parse_args()

    mutants = [mutant for part in given.parts for mutant in mutants_of(part)]
    if given.again:
        earlier = set(given.again.read_text(encoding="utf-8").splitlines())
        mutants = [mutant for mutant in mutants if str(mutant) in earlier]
    survivors: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        _prepare_tests(Path(folder))
        with ProcessPoolExecutor(1, get_context("spawn")) as apart:
            files = {mutant.path for mutant in mutants}
            reach = apart.submit(measure_reach, given.tests, files).result()
        for mutant, has_survived in try_each(mutants, reach):
            if has_survived:
                survivors[mutant.part] += 1
                print(mutant, flush=True)
    for part, count in Counter(mutant.part for mutant in mutants).items():
        print(f"{part}: {survivors[part]} of {count} survived")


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
