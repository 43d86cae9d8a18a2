from types import SimpleNamespace


def added_method(name, script):
    """The parts of what NAME.smk defines. `script` lies beside that file."""
    if name not in ADDED_METHODS:
        sys.exit(f"Error: added_method('{name}') must be in a file named {name}.smk.")
    script = ADDED_METHODS[name].parent / script
    if not script.is_file():
        sys.exit(f"Error: Method '{name}' needs the script {script}, which does not exist.")

    code = [ADDED_METHODS[name], script]
    settings = settings_file(
        f"<settings>/added/{name}/{{ensemble}}.json",
        lambda study, ensemble: plan.fluctuations.settings_with_code(study, name, ensemble, code),
    )
    batch = f"<results>/{SIGNALS}.h5".replace("{method}", name)
    arguments = "{input.signals:q} {input.settings:q} {output:q} > {log:q} 2>&1"
    return SimpleNamespace(
        input=unpack(lambda w: {"settings": settings(w), "signals": batch.format(**w)}),
        output=f"<results>/added/{name}/{{ensemble}}/{{batch}}.h5",
        log=f"<logs>/added/{name}/{{ensemble}}/{{batch}}.log",
        command=lambda interpreter: f"{interpreter} {shell_word(script)} {arguments}",
        python_command=f"{shell_word(sys.executable)} {shell_word(script)} {arguments}",
    )


def shell_word(path):
    """A path as one word of a command that Snakemake will still format."""
    return shlex.quote(str(path)).replace("{", "{{").replace("}", "}}")


for name, path in ADDED_METHODS.items():
    # Only those in use, so that a half-written method stops nobody.
    if name in plan.robustness.methods(study):

        include: path
