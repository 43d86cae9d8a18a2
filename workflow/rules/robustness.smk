rule fit_robustness:
    input:
        planned(plan.robustness_inputs),
    output:
        f"{RESULTS}/robustness/{{method}}.h5",
    log:
        f"{LOGS}/robustness/{{method}}.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=SUMMARY_MB,
    shell:
        command("fit_robustness.py")


rule rank_methods:
    input:
        planned(plan.ranking_inputs),
    output:
        errors=f"{RESULTS}/robustness/errors.csv",
        ranking=f"{RESULTS}/robustness/ranking.csv",
    log:
        f"{LOGS}/ranking.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=SUMMARY_MB,
    shell:
        command("rank_methods.py")


rule robustness:
    """Every method on short and disturbed signals."""
    input:
        rules.rank_methods.output,
        figure_files(robustness=True),
