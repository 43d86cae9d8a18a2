"""The command line. Commands import what they compute with only when they run."""

import click

from alphaloc import __version__
from alphaloc.cli.analyses import analyze, cross, multifractal
from alphaloc.cli.compare import compare
from alphaloc.cli.examples import examples
from alphaloc.cli.inspect import inspect
from alphaloc.cli.plan import plan
from alphaloc.cli.reproduce import reproduce
from alphaloc.cli.verify import verify


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
def main() -> None:
    """Measure power-law correlations with DFA and DMA, and reproduce Xu et al. 2005."""


main.add_command(analyze)
main.add_command(compare)
main.add_command(cross)
main.add_command(examples)
main.add_command(inspect)
main.add_command(multifractal)
main.add_command(plan)
main.add_command(reproduce)
main.add_command(verify)
