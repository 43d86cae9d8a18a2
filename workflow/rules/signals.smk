# Signals that are not kept are written only for added methods, each its own copy: remaking a
# shared temporary file would rerun all that ever read it.
SIGNALS = (
    "signals/{ensemble}/{batch}"
    if study.keep_signals
    else "signals/for-{method}/{ensemble}/{batch}"
)


rule generate_signals:
    input:
        settings=settings_file("<settings>/signals/{ensemble}.json", plan.signals.settings),
    output:
        f"<results>/{SIGNALS}.h5" if study.keep_signals else temp(f"<results>/{SIGNALS}.h5"),
    log:
        f"<logs>/{SIGNALS}.log",
    group:
        "signals"
    resources:
        mem_mb=batch_memory,
        runtime=batch_minutes,
    run:
        run_script("scripts/generate_signals.py", input, output, log)
