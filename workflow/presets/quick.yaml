# The same rules, small.
results_dir: quick/results
figures_dir: quick/figures
length: 16384
realizations: 10
alpha0: [0.2, 0.5, 0.8, 1.3]
steep_alpha0: [2.5, 3.5]
steep_realizations: 2
integrated_alpha0: [0.2]
fit_range: [30, 1000]
robustness:
  lengths: [256, 1024]
  realizations: 10
