rule compute_fluctuations:
    """Without kept signals, the script makes them in memory."""
    input:
        settings=settings_file(
            "<settings>/fluctuations/{method}/{ensemble}.json", plan.fluctuations.settings
        ),
        signals="<results>/signals/{ensemble}/{batch}.h5" if study.keep_signals else [],
    output:
        "<results>/fluctuations/{method}/{ensemble}/{batch}.h5",
    log:
        "<logs>/fluctuations/{method}/{ensemble}/{batch}.log",
    wildcard_constraints:
        method=plan.fluctuations.BUILT_IN,
    # Before more signals, so that these are read while they are still in memory.
    priority: 1
    group:
        "fluctuations"
    resources:
        mem_mb=batch_memory,
        runtime=batch_minutes,
    run:
        run_script("scripts/compute_fluctuations.py", input, output, log)


rule accept_fluctuations:
    """Check what an added method wrote."""
    input:
        settings=settings_file(
            "<settings>/fluctuations/{method}/{ensemble}.json",
            plan.fluctuations.acceptance_settings,
        ),
        unchecked="<results>/added/{method}/{ensemble}/{batch}.h5",
    output:
        "<results>/fluctuations/{method}/{ensemble}/{batch}.h5",
    log:
        "<logs>/fluctuations/{method}/{ensemble}/{batch}.log",
    wildcard_constraints:
        method="|".join(map(re.escape, ADDED_METHODS)),
    localrule: True
    resources:
        mem_mb=SUMMARY_MB,
    run:
        run_script("scripts/accept_fluctuations.py", input, output, log)
