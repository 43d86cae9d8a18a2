import re
from functools import partial
from types import SimpleNamespace


def added_method(name, script):
    """The parts of the rule in NAME.smk. `script` lies beside that file."""
    if name not in ADDED_METHODS:
        sys.exit(f"Error: added_method('{name}') must be in a file named {name}.smk.")
    code = (ADDED_METHODS[name], ADDED_METHODS[name].parent / script)
    if not code[1].is_file():
        sys.exit(f"Error: Method '{name}' needs the script {code[1]}, which does not exist.")
    return SimpleNamespace(
        input=planned(partial(plan.method_inputs, name, added_code=code)),
        output=f"{RESULTS}/added/{name}/{{ensemble}}/{{batch}}.h5",
        log=f"{LOGS}/added/{name}/{{ensemble}}/{{batch}}.log",
        command=lambda interpreter: added_command(interpreter, code[1]),
        python_command=added_command(literal(sys.executable), code[1]),
    )


def added_command(interpreter, script):
    arguments = "{input.signals:q} {input.settings:q} {output:q}"
    return f"{interpreter} {literal(script)} {arguments} {TO_LOG_AND_TERMINAL}"


for name, path in ADDED_METHODS.items():
    # Only those in use, so that a half-written method stops nobody.
    if name in plan.robustness_methods:

        include: path


rule accept_fluctuations:
    input:
        planned(plan.acceptance_inputs),
    output:
        f"{RESULTS}/fluctuations/{{method}}/{{ensemble}}/{{batch}}.h5",
    log:
        f"{LOGS}/fluctuations/{{method}}/{{ensemble}}/{{batch}}.log",
    wildcard_constraints:
        method="|".join(map(re.escape, ADDED_METHODS)),
    localrule: True
    threads: 1
    resources:
        mem_mb=SUMMARY_MB,
    shell:
        command("accept_fluctuations.py")
