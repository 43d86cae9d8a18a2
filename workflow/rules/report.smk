report: "../report/workflow.rst"


rule describe_run:
    input:
        settings=settings_file("<settings>/report.json", plan.report.settings),
        # The claims come after the kernels, whose logs hold the run times.
        after="<results>/claims.csv",
    output:
        "<results>/report/run.html",
    log:
        "<logs>/report.log",
    localrule: True
    resources:
        mem_mb=SUMMARY_MB,
    run:
        run_script("scripts/describe_run.py", input, output, log)
