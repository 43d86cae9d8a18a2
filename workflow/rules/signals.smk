# glibc would hand each signal's arrays back to the system and fault them in again for the next.
KEEP_MEMORY = "MALLOC_MMAP_THRESHOLD_=33554432 MALLOC_TRIM_THRESHOLD_=268435456 "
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
        KEEP_MEMORY + command("generate_signals.py")
