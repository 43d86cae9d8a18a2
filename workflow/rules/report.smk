report: "../report/workflow.rst"


rule collect_figures:
    input:
        settings=settings_file(
            "<settings>/gallery.json", lambda study: plan.report.gallery_settings(study, CAPTIONS)
        ),
        figures=expand(
            "<figures>/{figure}.png", figure=plan.figures.names(study, of_robustness=False)
        ),
    output:
        "<results>/report/figures.html",
    log:
        "<logs>/gallery.log",
    localrule: True
    resources:
        mem_mb=SUMMARY_MB,
    run:
        run_script("scripts/collect_figures.py", input, output, log)


rule summarize_stages:
    input:
        settings=settings_file("<settings>/stages.json", plan.stages.settings),
        fluctuations=expand(
            "<results>/fluctuations/{batch}.h5", batch=plan.stages.fluctuation_batches(study)
        ),
    output:
        signals="<results>/tables/stages/signals.csv",
        fluctuations="<results>/tables/stages/fluctuations.csv",
    log:
        "<logs>/stages.log",
    localrule: True
    resources:
        mem_mb=SUMMARY_MB,
    run:
        run_script("scripts/summarize_stages.py", input, output, log)


rule describe_run:
    input:
        settings=settings_file("<settings>/report.json", plan.report.settings),
        # It describes all that `alphaloc verify` compares, and so comes last.
        stages=rules.summarize_stages.output,
        claims="<results>/claims.csv",
        figures=rules.collect_figures.input.figures,
    output:
        page="<results>/report/run.html",
        provenance="<results>/provenance.json",
    log:
        "<logs>/report.log",
    localrule: True
    resources:
        mem_mb=SUMMARY_MB,
    run:
        run_script("scripts/describe_run.py", input, output, log)
