"""The study behind the Snakemake workflow: its config, its plan and what its jobs share."""
