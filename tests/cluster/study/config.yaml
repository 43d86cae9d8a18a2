# One method for each kernel: on Slurm, every job starts Snakemake twice more.
methods: [cdma, wdma-1, wcdma, dfa-1]
extra_methods: [fragile]
recordings: ["my data/*-noise.csv", "my data/*-heartbeats.csv", "absent.txt"]
