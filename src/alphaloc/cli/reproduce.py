"""`alphaloc reproduce`: run the workflow that ships with the package."""

import argparse
import os
import sys
from contextlib import suppress
from pathlib import Path

import click

from alphaloc.plugins.places import SHIPPED as ROOT

_PRESETS = ROOT / "workflow" / "presets"
_PROFILES = ROOT / "workflow" / "profiles"
PRESET_NAMES = sorted(path.stem for path in _PRESETS.glob("*.yaml"))


@click.command(context_settings={"ignore_unknown_options": True})
@click.option(
    "--preset",
    type=click.Choice(PRESET_NAMES),
    help="Run at another size, into a folder named after the preset.",
)
@click.option(
    "--directory",
    type=click.Path(file_okay=False, path_type=Path),
    default=".",
    help="Where to work. A config.yaml there overrides the paper's values.",
)
@click.option("--slurm", is_flag=True, help="Submit the jobs to Slurm.")
@click.option("--account", help="The Slurm account.")
@click.option("--partition", help="The Slurm partition.")
@click.option("--verbose", is_flag=True, help="Show Snakemake's usual output, not a progress bar.")
@click.argument("snakemake_args", nargs=-1, type=click.UNPROCESSED)
def reproduce(
    preset: str | None,
    directory: Path,
    slurm: bool,
    account: str | None,
    partition: str | None,
    verbose: bool,
    snakemake_args: tuple[str, ...],
) -> None:
    """Regenerate the paper's figures. Arguments after -- go to Snakemake."""
    if (account or partition) and not slurm:
        raise click.UsageError("--account and --partition need --slurm.")
    if slurm and not _has_slurm_plugin():
        raise click.UsageError("--slurm needs: pip install snakemake-executor-plugin-slurm")
    try:
        directory.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise click.UsageError(f"Cannot create {directory}: {error.strerror}.") from None

    overlays = [str(path) for path in config_overlays(directory, preset)]
    arguments = _extended(list(snakemake_args), ("--configfile", "--configfiles"), overlays)
    if slurm:
        named = {"slurm_account": account, "slurm_partition": partition}
        # Quoted twice, because Snakemake evaluates a resource as Python where it can.
        defaults = [f"{key}={value!r}" for key, value in named.items() if value]
        defaults = _default_resources(arguments) + defaults
        arguments = _extended(arguments, ("--default-resources", "--default-res"), defaults)
    command = [
        *(sys.executable, "-m", "snakemake"),
        *("--snakefile", str(ROOT / "Snakefile")),
        *("--directory", str(directory)),
        *("--workflow-profile", str(_PROFILES / ("slurm" if slurm else "local"))),
        *(() if verbose else ("--logger", "alphaloc")),
        "--force-use-threads",  # as in those profiles, which the arguments may replace
        *arguments,
    ]
    # Snakemake needs a cache folder, and a cluster's nodes often cannot write to the home folder.
    if slurm or not os.access(Path.home(), os.W_OK):
        os.environ.setdefault("XDG_CACHE_HOME", str(directory.resolve() / ".snakemake" / "cache"))
        os.environ.setdefault("MPLCONFIGDIR", str(Path(os.environ["XDG_CACHE_HOME"], "matplotlib")))
    # Become Snakemake, so that a signal to this process stops the run.
    os.execv(sys.executable, command)


def config_overlays(directory: Path, preset: str | None) -> list[Path]:
    """The files that override the shipped config, each over the one before."""
    overlays = []
    own_config = directory.resolve() / "config.yaml"
    if own_config.is_file() and own_config != ROOT / "config.yaml":
        click.echo(f"Using {own_config}", err=True)
        overlays.append(own_config)
    if preset:
        overlays.append(_PRESETS / f"{preset}.yaml")
    return overlays


def _has_slurm_plugin() -> bool:
    from importlib.util import find_spec

    return find_spec("snakemake_executor_plugin_slurm") is not None


def _default_resources(arguments: list[str]) -> list[str]:
    """Those of all the profiles in use, where a later one counts. Snakemake would keep one list."""
    from snakemake.cli import get_profile_dir
    from snakemake.profiles import ProfileConfigFileParser

    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--profile", action="append")
    parser.add_argument("--workflow-profile")
    given = parser.parse_known_args(arguments)[0]
    sites = given.profile or [os.environ.get("SNAKEMAKE_PROFILE")]
    defaults: list[str] = []
    for profile in filter(None, [str(_PROFILES / "slurm"), *sites, given.workflow_profile]):
        # Snakemake itself reports a profile that is missing or broken.
        if found := get_profile_dir(profile):
            with suppress(Exception), found[1].open() as stream:
                listed = ProfileConfigFileParser().parse(stream).get("default-resources", [])
                defaults += [listed] if isinstance(listed, str) else listed
    return defaults


def _extended(arguments: list[str], spellings: tuple[str, ...], values: list[str]) -> list[str]:
    """Put `values` first in a list option. Given twice, Snakemake would keep only one list."""
    if not values:
        return arguments
    for position in reversed(range(len(arguments))):
        option, equals, value = arguments[position].partition("=")
        if option in spellings:
            merged = [option, *values, *([value] if equals else [])]
            return arguments[:position] + merged + arguments[position + 1 :]
    end = arguments.index("--") if "--" in arguments else len(arguments)
    return [*arguments[:end], spellings[0], *values, *arguments[end:]]
