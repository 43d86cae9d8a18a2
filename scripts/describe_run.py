"""The report's section on run times, versions and the config."""

import re
from html import escape
from pathlib import Path
from typing import Any

import yaml

from alphaloc import tables
from alphaloc.study.job import Job, run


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


def main(job: Job) -> None:
    costs = stage_costs(job.results / "logs")
    versions = [{"Package": name, "Version": v} for name, v in job.settings["versions"].items()]
    config = yaml.safe_dump(job.settings["config"], sort_keys=False, default_flow_style=None)
    tables.write_text(
        job.outputs[0],
        f"<h2>Run times</h2>{tables.html(costs) if costs else ''}"
        "<p>Statistics, in the menu, has the run time of every job.</p>"
        f"<h2>Versions</h2>{tables.html(versions)}"
        f"<h2>Config</h2><pre>{escape(config)}</pre>",
    )


if __name__ == "__main__":
    run(main)
