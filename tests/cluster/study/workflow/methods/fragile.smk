fragile = added_method("fragile", script="fragile.py")


rule compute_fragile:
    input:
        fragile.input,
    output:
        fragile.output,
    log:
        fragile.log,
    group:
        "fluctuations"
    resources:
        mem_mb=batch_memory,
        runtime=batch_minutes,
    shell:
        fragile.python_command
