rule fit_robustness:
    input:
        settings=settings_file("<settings>/robustness/{method}.json", plan.robustness.fit_settings),
        fluctuations=expand(
            "<results>/fluctuations/{{method}}/{batch}.h5", batch=plan.robustness.batches(study)
        ),
    output:
        "<results>/robustness/{method}.h5",
    log:
        "<logs>/robustness/{method}.log",
    localrule: True
    resources:
        mem_mb=SUMMARY_MB,
    run:
        run_script("scripts/fit_robustness.py", input, output, log)


rule rank_methods:
    input:
        settings=settings_file("<settings>/ranking.json", plan.robustness.ranking_settings),
        errors=expand("<results>/robustness/{method}.h5", method=plan.robustness.methods(study)),
    output:
        errors="<results>/robustness/errors.csv",
        ranking="<results>/robustness/ranking.csv",
    log:
        "<logs>/ranking.log",
    localrule: True
    resources:
        mem_mb=SUMMARY_MB,
    run:
        run_script("scripts/rank_methods.py", input, output, log)


rule robustness:
    """Every method on short and disturbed signals."""
    input:
        tables=rules.rank_methods.output,
        figures=expand(
            rules.draw_figure.output, figure=plan.figures.names(study, of_robustness=True)
        ),
