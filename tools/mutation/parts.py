"""The parts of the paper's path: the files to change, and the tests that should notice."""

from typing import NamedTuple


class Part(NamedTuple):
    files: dict[str, list[str]]  # for each folder, the names or patterns of its modules
    # In tests/. They must run the code in their own process: Snakemake would not see a mutant.
    tests: list[str]


_PICTURES, _STAGES = "figures/test_pictures.py", "figures/test_stored_stages.py"
# The part whose mutants are written out in mutants.py.
WRITTEN = "written"
PARTS = {
    "signals": Part(
        {"src/alphaloc": ["signals", "study/ensembles"]},
        ["test_signals.py", "test_ensembles.py", _STAGES],
    ),
    "wrappers": Part(
        {
            "src/alphaloc": ["fluctuations", "methods", "scales", "study/measuring"],
            "src/alphaloc/kernels": ["dfa", "windows", "weighted"],
        },
        ["test_fluctuations.py", "test_kernels.py", "test_ensembles.py", _STAGES],
    ),
    "scaling": Part(
        {"src/alphaloc": ["scaling", "filters", "study/pooling"]},
        ["test_scaling.py", "test_pooling.py"],
    ),
    "scripts": Part(
        {
            "scripts": [
                *("generate_signals", "compute_fluctuations", "derive_*", "fit_exponents"),
                *("draw_figure", "check_*", "summarize_stages"),
            ]
        },
        ["test_ensembles.py", _STAGES, _PICTURES],
    ),
    "plans": Part(
        {
            "src/alphaloc/study/plan": [
                *("signals", "fluctuations", "exponents", "figures", "claims", "stages")
            ]
        },
        ["test_study_plans.py"],
    ),
    "plots": Part(
        {
            "src/alphaloc/plots": [
                *("paper", "panels", "means", "sheet", "appendix", "extra", "scatter")
            ]
        },
        ["test_plots.py", _PICTURES],
    ),
    "claims": Part({"src/alphaloc/claims": ["*"]}, ["test_claims.py", "test_claim_values.py"]),
    "verify": Part(
        {"src/alphaloc/study/verification": ["differences", "outcome", "runs", "tolerance"]},
        ["test_verify.py"],
    ),
    WRITTEN: Part({}, [_PICTURES, _STAGES, "readers/test_cf.py", "analysis/test_long_memory.py"]),
}
