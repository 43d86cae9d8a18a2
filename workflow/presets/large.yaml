# A study for a cluster. Its signals would take 2.3 TB, so they are not kept.
results_dir: large/results
figures_dir: large/figures
keep_signals: false
length: 16777216
realizations: 1000
batch_size: 250
steep_realizations: 20
