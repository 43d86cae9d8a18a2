SIGNALS = "signals/" + ("" if study.keep_signals else "for-{method}/") + "{ensemble}/{batch}"


rule generate_signals:
    input:
        planned(lambda ensemble, **_: plan.signals_inputs(ensemble)),
    output:
        f"{RESULTS}/{SIGNALS}.h5" if study.keep_signals else temp(f"{RESULTS}/{SIGNALS}.h5"),
    log:
        f"{LOGS}/{SIGNALS}.log",
    group:
        "signals"
    threads: 1
    resources:
        mem_mb=batch_memory,
        runtime=batch_minutes,
    shell:
        command("generate_signals.py")
