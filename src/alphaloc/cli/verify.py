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

    folder = results or directory / _results_dir(directory, preset)
    try:
        verified = outcome.verify(folder)
    except runs.NoRunError as error:
        how_to_run = "" if results else _how_to_run(directory, preset)
        sentences = str(error), _runs_nearby(results or directory, folder), how_to_run
        click.echo(f"Error: {' '.join(filter(None, sentences))}", err=True)
        sys.exit(outcome.Status.NOT_COMPARABLE.value)
    click.echo(wording.headline(verified))
    if details := wording.details(verified):
        click.echo(f"\n{details}")
    sys.exit(verified.status.value)


def _runs_nearby(named: Path, tried: Path) -> str:
    """A flag is easily forgotten, and a finished run should not be made again."""
    from alphaloc.study.verification.runs import PROVENANCE

    records = [*named.glob(f"*/{PROVENANCE}"), *named.glob(f"*/results/{PROVENANCE}")]
    folders = sorted(str(record.parent) for record in records if record.parent != tried)
    flags = " or ".join(shlex.join(["--results", folder]) for folder in folders)
    return f"To check a run that has finished, pass {flags}." if folders else ""


def _how_to_run(directory: Path, preset: str | None) -> str:
    command = ["alphaloc", "reproduce"]
    command += ["--preset", preset] if preset else []
    command += ["--directory", str(directory)] if directory != Path() else []
    target = {None: "make figures", "quick": "make quick"}.get(preset)
    in_a_clone = f" (in a clone, {target})" if target and directory == Path() else ""
    return f"To make this one, run {shlex.join(command)}{in_a_clone}."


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
