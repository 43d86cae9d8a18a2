# With keep_signals off, each rule that a user has written gets a temporary copy of its own. Remaking
# a shared one would rerun all that ever read it.
SIGNALS = (
    "signals/{ensemble}/{batch}"
    if study.keep_signals
    else "signals/for-{method}/{ensemble}/{batch}"
)
# Matches the ensembles of the signals that are listed as files, and no others.
OF_FILES = r"[\w-]+\+({})\+\d+".format("|".join(map(re.escape, study.catalogue.signal_files)))


rule generate_signals:
    input:
        settings=settings_file("<settings>/signals/{ensemble}.json", plan.signals.settings),
    output:
        f"<results>/{SIGNALS}.h5" if study.keep_signals else temp(f"<results>/{SIGNALS}.h5"),
    log:
        f"<logs>/{SIGNALS}.log",
    wildcard_constraints:
        ensemble=f"(?!{OF_FILES})({plan.signals.ENSEMBLE})",
    priority: lambda w: plan.priorities.of_signals(study, w.ensemble)
    group:
        "signals"
    resources:
        mem_mb=batch_memory,
        runtime=batch_minutes,
    run:
        spent_file = take_spent_file(wildcards)
        run_script("scripts/generate_signals.py", input, output, log, spent_file=spent_file)
        note_as_written(output[0], wildcards)


rule read_signals:
    input:
        settings=settings_file("<settings>/signals/{ensemble}.json", plan.signals.settings),
    output:
        "<results>/signals/{ensemble}/{batch}.h5",
    log:
        "<logs>/signals/{ensemble}/{batch}.log",
    wildcard_constraints:
        ensemble=OF_FILES,
    group:
        "signals"
    resources:
        mem_mb=batch_memory,
        runtime=batch_minutes,
    run:
        run_script("scripts/read_signals.py", input, output, log)
