"""Say what made the run: as provenance.json, and with the run times as a section of the report."""

import json
import re
from html import escape
from pathlib import Path
from typing import Any

import yaml

from alphaloc import tables
from alphaloc.study.job import Job, run
from alphaloc.study.provenance import Provenance, describe_run


def main(job: Job) -> None:
    page, record = job.outputs
    figures = [path for path in job.inputs if path.suffix == ".png"]
    made = describe_run(job.settings["config"], job.settings["added"], job.results, figures)
    tables.write_text(record, json.dumps(made._asdict(), indent=1) + "\n")

    costs = stage_costs(job.results / "logs")
    config = yaml.safe_dump(made.config, sort_keys=False, default_flow_style=None)
    tables.write_text(
        page,
        f"<h2>What made this run</h2>{tables.html(origin_rows(made))}"
        f"<h2>Run times</h2>{tables.html(costs) if costs else ''}"
        "<p>Statistics, in the menu, has the run time of every job.</p>"
        f"<h2>Versions</h2>{tables.html(maker_rows(made))}"
        f"<h2>Config</h2><pre>{escape(config)}</pre>",
    )


def origin_rows(made: Provenance) -> list[dict[str, str]]:
    parts = {
        "alphaloc": made.version,
        "Commit": (made.commit or "unknown") + (", with edits" if made.edited else ""),
        "Python": made.python,
        **made.libraries,
        "System": made.system,
        "Processor": f"{made.processor} ({', '.join(made.instruction_sets)})",
        **{name: json.dumps(plugin) for name, plugin in made.added.items()},
    }
    return [{"Part": part, "Used": used} for part, used in parts.items()]


def maker_rows(made: Provenance) -> list[dict[str, str]]:
    return [
        {
            "Library": maker["name"],
            "Version": maker["version"],
            "Files that it made": ", ".join(f"{kind}: {n}" for kind, n in maker["files"].items()),
        }
        for maker in made.files_made_by
    ]


def stage_costs(logs: Path) -> list[dict[str, Any]]:
    rows = []
    for stage in [*logs.glob("signals"), *sorted(logs.glob("fluctuations/*"))]:
        texts = (log.read_text(errors="replace") for log in stage.rglob("*.log"))
        costs = [cost for text in texts for cost in re.findall(r": ([\d.]+) s, (\d+) MB$", text)]
        rows.append(
            {
                "Stage": stage.name,
                "Jobs": len(costs),
                "Seconds, without start-up": round(sum(float(seconds) for seconds, _ in costs)),
                "Largest process, MB": max((int(megabytes) for _, megabytes in costs), default=0),
            }
        )
    return rows


if __name__ == "__main__":
    run(main)
