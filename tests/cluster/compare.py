"""Check a cluster run against the local one beside it."""

import sys
from collections import Counter
from pathlib import Path

work = Path(sys.argv[1])
lines = (work / "completed").read_text().splitlines()
jobs = [dict(field.split("=", 1) for field in line.split() if "=" in field) for line in lines]
nodes = Counter(job["NodeList"] for job in jobs)
assert {job["JobState"] for job in jobs} == {"COMPLETED"}, jobs
assert set(nodes) == {"n1", "n2"}, f"Not both nodes ran jobs: {nodes}"


def products(run):
    folder = work / run / "quick"
    suffixes = (".h5", ".csv", ".png", ".pdf")
    return {
        p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.suffix in suffixes
    }


local, cluster = products("local"), products("cluster")
kernel_jobs = sum(path.parts[1] == "fluctuations" for path in local)
assert 0 < len(jobs) < kernel_jobs / 3, f"{len(jobs)} submissions for {kernel_jobs} kernel jobs"
assert local.keys() == cluster.keys(), local.keys() ^ cluster.keys()
assert not (different := [path for path in local if local[path] != cluster[path]]), different
print(f"Slurm ran {len(jobs)} jobs, {dict(nodes)}; all {len(local)} files equal the local run's.")
