cores: all
scheduler: greedy
# The workflow takes a lock of its own, which a killed run cannot leave behind.
nolock: true
rerun-incomplete: true
# Parameters, code and input lists are in the jobs' settings files, whose times Snakemake compares.
rerun-triggers: [mtime]
