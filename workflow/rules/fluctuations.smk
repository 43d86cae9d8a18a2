BUILT_IN = f"({'|'.join(FAMILIES)})" + r"(-\d+)?"


rule compute_fluctuations:
    input:
        planned(plan.method_inputs),
    output:
        f"{RESULTS}/fluctuations/{{method}}/{{ensemble}}/{{batch}}.h5",
    log:
        f"{LOGS}/fluctuations/{{method}}/{{ensemble}}/{{batch}}.log",
    wildcard_constraints:
        method=BUILT_IN,
    # Before more signals, so that these are read while they are still in memory.
    priority: 1
    group:
        "fluctuations"
    threads: 1
    resources:
        mem_mb=batch_memory,
        runtime=batch_minutes,
    shell:
        command("compute_fluctuations.py")
