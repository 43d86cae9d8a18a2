"""`alphaloc verify`: compare a finished run with the reference numbers."""

import shlex
import sys
from pathlib import Path

import click

from alphaloc.cli.reproduce import PRESET_NAMES, ROOT, config_overlays


@click.command()
@click.option("--preset", type=click.Choice(PRESET_NAMES), help="Check the run of this preset.")
@click.option(
    "--directory",
    type=click.Path(file_okay=False, path_type=Path),
    default=".",
    help="Where the run worked.",
)
@click.option(
    "--results",
    type=click.Path(file_okay=False, path_type=Path),
    help="The run's results folder, in place of the one that the config names.",
)
def verify(preset: str | None, directory: Path, results: Path | None) -> None:
    """Check that a run gave the reference numbers.

    The exit status is 0 if it did, 1 if it differs, and 2 if there is no finished run or the run
    has other settings.
    """
    from alphaloc.study.verification import outcome, runs, wording

    try:
        verified = outcome.verify(results or directory / _results_dir(directory, preset))
    except runs.NoRunError as error:
        command = ["alphaloc", "reproduce"]
        command += ["--preset", preset] if preset else []
        command += ["--directory", str(directory)] if directory != Path() else []
        target = {None: "make figures", "quick": "make quick"}.get(preset)
        in_a_clone = f" (in a clone, {target})" if target and directory == Path() else ""
        click.echo(f"Error: {error} To make one, run {shlex.join(command)}{in_a_clone}.", err=True)
        sys.exit(outcome.Status.NOT_COMPARABLE.value)
    click.echo(wording.headline(verified))
    if details := wording.details(verified):
        click.echo(f"\n{details}")
    sys.exit(verified.status.value)


def _results_dir(directory: Path, preset: str | None) -> str:
    """As `alphaloc reproduce` finds it with the same flags."""
    import yaml

    found = ""
    for path in [ROOT / "config.yaml", *config_overlays(directory, preset)]:
        try:
            found = (yaml.safe_load(path.read_bytes()) or {}).get("results_dir", found)
        except (OSError, yaml.YAMLError, AttributeError):
            raise click.UsageError(
                f"Cannot read {path} as a config. Correct it, or name the folder with --results."
            ) from None
    return str(found)
