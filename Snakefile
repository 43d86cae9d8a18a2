import copy
from pathlib import Path

from snakemake.utils import min_version

min_version("9.27")

# This file's folder, also where another Snakefile includes it or uses it as a module.
ROOT = Path(workflow.current_basedir.get_path_or_uri(secret_free=False))
GIVEN_CONFIG = copy.deepcopy(config)
IS_FIRST = not workflow.rules


configfile: f"{ROOT}/config.yaml"


include: "workflow/rules/common.smk"
include: "workflow/rules/hooks.smk"
include: "workflow/rules/page_cache.smk"
include: "workflow/rules/signals.smk"
include: "workflow/rules/added_methods.smk"
include: "workflow/rules/fluctuations.smk"
include: "workflow/rules/exponents.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/claims.smk"
include: "workflow/rules/experiments.smk"
include: "workflow/rules/robustness.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/recordings.smk"
include: "workflow/rules/multifractal.smk"
include: "workflow/rules/validation.smk"


rule all:
    """The paper's 16 figures, the extra ones, and the checks of its claims and of the theory."""
    default_target: IS_FIRST
    input:
        figures=expand(
            rules.draw_figure.output, figure=plan.figures.names(study, of_robustness=False)
        ),
        stages=rules.summarize_stages.output,
        claims=rules.check_claims.output,
        theory=rules.check_theory.output if THEORY.methods else [],
        gallery=rules.collect_figures.output,
        description=rules.describe_run.output,


for user_rules in sorted(Path(study.user_rules_dir).glob("[!.]*.smk")):

    include: user_rules.resolve()
