"""A finished run, the references that ship, and the settings in which two of them differ."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from alphaloc.plugins.places import SHIPPED

REFERENCES = SHIPPED / "reference"
# Each folder in there, and what it is the reference of. It is laid out as a results folder.
STUDIES = {"full": "the full study", "quick": "the quick preset"}
PROVENANCE = "provenance.json"
# The config keys that change no number of the paper's figures and claims. All others count.
_WITHOUT_EFFECT = (
    *("results_dir", "figures_dir", "methods_dir", "signals_dir", "plots_dir", "user_rules_dir"),
    *("user", "keep_signals", "banner", "batch_size", "experiments", "robustness", "cascades"),
    *("recordings", "recording_options", "multifractal_options", "comparison_options"),
    *("validation", "accuracy_validation", "memory_validation"),
)


class NoRunError(ValueError):
    """The folder holds nothing that can be compared."""


@dataclass(frozen=True)
class Run:
    folder: Path
    config: dict[str, Any]
    numpy_versions: list[str]  # those that made its signals

    @classmethod
    def at(cls, folder: Path) -> "Run":
        path = folder / PROVENANCE
        try:
            record = json.loads(path.read_bytes())
            return cls(folder, dict(record["config"]), _numpy_versions(record))
        except (FileNotFoundError, NotADirectoryError):
            raise NoRunError(
                f"{folder} holds no finished run of the whole study: it has no {PROVENANCE}."
            ) from None
        except OSError as error:
            raise NoRunError(f"Cannot read {path}: {error.strerror}.") from None
        except (ValueError, KeyError, TypeError):
            raise NoRunError(
                f"{path} is damaged. A run writes it again if it is deleted."
            ) from None


class OtherSetting(NamedTuple):
    key: str  # such as "seed" or "figures.fig07_probability.methods"
    found: Any  # None where the config has no such key
    expected: Any


def nearest_reference(run: Run) -> Run:
    """The one whose settings differ in the fewest keys. In a tie it is the full study."""
    references = [Run.at(REFERENCES / name) for name in STUDIES]
    return min(references, key=lambda reference: len(other_settings(run, reference)))


def other_settings(run: Run, reference: Run) -> list[OtherSetting]:
    return [
        setting
        for setting in _unequal(run.config, reference.config)
        if setting.key.partition(".")[0] not in _WITHOUT_EFFECT
    ]


def _unequal(
    found: Mapping[str, Any], expected: Mapping[str, Any], prefix: str = ""
) -> Iterator[OtherSetting]:
    for key in {**expected, **found}:
        value, reference = found.get(key), expected.get(key)
        if isinstance(value, Mapping) and isinstance(reference, Mapping):
            yield from _unequal(value, reference, f"{prefix}{key}.")
        elif value != reference:
            yield OtherSetting(prefix + key, value, reference)


def _numpy_versions(record: dict[str, Any]) -> list[str]:
    """Signals that were not kept were made by the jobs that measured them."""
    of_files = [
        maker["version"]
        for maker in record["files_made_by"]
        if maker["name"] == "numpy" and {"signals", "fluctuations"} & set(maker["files"])
    ]
    return of_files or [record["libraries"]["numpy"]]
