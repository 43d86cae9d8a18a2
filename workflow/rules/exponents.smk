rule derive_local_exponents:
    input:
        planned(plan.local_inputs),
    output:
        f"{RESULTS}/local_exponents/{{method}}/{{selection}}.h5",
    log:
        f"{LOGS}/local_exponents/{{method}}/{{selection}}.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=SUMMARY_MB,
    shell:
        command("derive_local_exponents.py")


rule derive_histograms:
    input:
        planned(plan.histogram_inputs),
    output:
        f"{RESULTS}/histograms/{{method}}/{{selection}}/delta-{{delta}}.h5",
    log:
        f"{LOGS}/histograms/{{method}}/{{selection}}/delta-{{delta}}.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=SUMMARY_MB,
    shell:
        command("derive_histograms.py")


rule fit_exponents:
    input:
        planned(plan.fitted_inputs),
    output:
        f"{RESULTS}/fitted_exponents/{{method}}.h5",
    log:
        f"{LOGS}/fitted_exponents/{{method}}.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=SUMMARY_MB,
    shell:
        command("fit_exponents.py")


rule derive_theory:
    input:
        planned(plan.theory_inputs),
    output:
        f"{RESULTS}/theory/{{method}}/{{selection}}.h5",
    log:
        f"{LOGS}/theory/{{method}}/{{selection}}.log",
    group:
        "theory"
    threads: 1
    resources:
        mem_mb=lambda _, attempt: resources.memory_mb(2 * study.length, attempt),
        runtime=lambda _, attempt: resources.minutes(40, study.length, attempt=attempt),
    shell:
        command("derive_theory.py")
