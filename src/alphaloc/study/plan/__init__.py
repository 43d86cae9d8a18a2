"""What each stage of the workflow needs planned: one module for each file of rules.

A function named `settings` or `*_settings` takes the config and a rule's wildcards, and gives what
the job's settings file holds: all that the result depends on. That includes the job's `script`,
whose imports are followed, and whatever decides which files it reads.

An *ensemble* is a family of signals (noise-0.5, integrated-0.2, robustness-256, and for an
experiment mine+fgn+512), a *batch* some of its realizations (noise-0.5/0-49), and a *selection*
the ensembles that one summary covers (noise-0.1to1.5, noise-0.2+0.8; odd-1.3 and even-1.3 use only
those scales).
"""

from alphaloc.study.plan import (
    claims,
    costs,
    experiments,
    exponents,
    figures,
    fluctuations,
    groups,
    multifractal,
    plugins,
    priorities,
    recordings,
    report,
    robustness,
    signals,
    stages,
    validation,
)

__all__ = [
    "claims",
    "costs",
    "experiments",
    "exponents",
    "figures",
    "fluctuations",
    "groups",
    "multifractal",
    "plugins",
    "priorities",
    "recordings",
    "report",
    "robustness",
    "signals",
    "stages",
    "validation",
]
