"""The accuracy of `estimate` and of the installed peers, for one case and length."""

import json

from alphaloc.study.job import Job, run
from alphaloc.study.validation import PEERS, trials
from alphaloc.tables import write_text


def main(job: Job) -> None:
    case, peers = job.settings["case"], list(job.settings["peers"])
    if case["peers"] and (absent := sorted(set(PEERS) - set(peers))):
        print(f"Leaving out {', '.join(absent)}. The extra 'peers' installs them.")
    rows = trials(case, job.settings["length"], job.settings["seed"], peers)
    write_text(job.outputs[0], json.dumps([{"case": job.settings["name"]} | row for row in rows]))


if __name__ == "__main__":
    run(main)
