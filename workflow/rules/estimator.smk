from alphaloc.study import validation_plan


rule try_estimator:
    input:
        planned(lambda case, length: validation_plan.trial_inputs(plan, case, length)),
    output:
        f"{RESULTS}/validation/{{case}}/{{length}}.json",
    log:
        f"{LOGS}/validation/{{case}}/{{length}}.log",
    wildcard_constraints:
        case=r"[\w-]+",
        length=r"\d+",
    group:
        "estimator"
    threads: 1
    resources:
        # A non-periodic signal is cut from one 8 times as long, and the peers load scikit-learn.
        mem_mb=lambda wildcards, attempt: resources.memory_mb(
            8 * int(wildcards.length) + 2**22, attempt
        ),
        runtime=lambda _, attempt: 30 * attempt,
    shell:
        command("try_estimator.py")


rule validate_estimator:
    """Bias, error, coverage and false warnings of alphaloc.estimate, beside other packages."""
    input:
        planned(lambda: validation_plan.summary_inputs(plan)),
    output:
        csv=f"{RESULTS}/tables/estimator.csv",
        page=f"{RESULTS}/tables/estimator.md",
    log:
        f"{LOGS}/validation.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=SUMMARY_MB,
    shell:
        command("summarize_validation.py")
