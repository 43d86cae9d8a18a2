from importlib.metadata import version

PACKAGES = ("alphaloc", "snakemake", "numpy", "scipy", "numba", "h5py", "matplotlib")


report: "../report/workflow.rst"


def description_inputs():
    return plan.job(
        "report",
        [],
        [SCRIPTS / "describe_run.py"],
        config=study.model_dump(mode="json", exclude_defaults=True),
        versions={"python": sys.version.split()[0]} | {name: version(name) for name in PACKAGES},
    )


rule describe_run:
    input:
        planned(description_inputs),
        # The claims come after the kernels, whose logs hold the run times.
        after=rules.check_claims.output.summary,
    output:
        f"{RESULTS}/report/run.html",
    log:
        f"{LOGS}/report.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=SUMMARY_MB,
    shell:
        command("describe_run.py")
