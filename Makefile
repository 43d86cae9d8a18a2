# Every target sets up .venv by itself. ARGS goes to Snakemake: make figures ARGS="--dry-run"
# VERBOSE=1 shows Snakemake's usual output instead of the progress bar.
PYTHON ?= python3
BIN := .venv/bin
REPRODUCE := $(BIN)/alphaloc reproduce$(if $(VERBOSE), --verbose)
# The pinned numba has no wheels for Intel Macs, which get the last versions that do.
PINS := $(if $(findstring Darwin x86_64,$(shell uname -sm)),--prefer-binary,--constraint constraints.txt)
INSTALL := $(BIN)/pip install --quiet --only-binary numba,llvmlite $(PINS) --editable
OR_EXPLAIN := || { echo "The install failed, for the reason above. On Python 3.14 and newer, Snakemake's \
	dependency immutables has no wheel, and needs a C compiler and Python's headers. Install them, or: \
	rm -r .venv; make PYTHON=python3.13" >&2; exit 1; }

.PHONY: figures quick verify reference mutants report experiments robustness recordings cascades multifractal validate cluster bench docs test test-cluster test-lowest test-conda lint

figures: .venv/has-workflow
	$(REPRODUCE) -- $(ARGS)

# One figure and only what it needs: make figure-07
figure-%: .venv/has-workflow
	$(REPRODUCE) -- figures/$(or $(shell grep -oE 'fig0?$*_[a-z_]*' config.yaml),$(error Choose from figure-01 to figure-16)).pdf $(ARGS)

quick: .venv/has-workflow
	$(REPRODUCE) --preset quick -- $(ARGS)

# Of the quick run: make verify ARGS="--preset quick"
verify: .venv/has-workflow
	@$(BIN)/alphaloc verify $(ARGS)

# CONTRIBUTING.md says when this is allowed.
reference: .venv/has-workflow
	$(BIN)/python tools/renew_reference.py

report: figures
	$(REPRODUCE) -- $(ARGS) --report report.html

experiments: .venv/has-workflow
	$(REPRODUCE) -- experiments $(ARGS)

robustness: .venv/has-workflow
	$(REPRODUCE) -- robustness $(ARGS)

recordings: .venv/has-workflow
	$(REPRODUCE) -- recordings $(ARGS)

# `multifractal` is an older name for the same.
cascades multifractal: .venv/has-workflow
	$(REPRODUCE) -- cascades $(ARGS)

validate: .venv/has-peers
	$(REPRODUCE) -- validate_estimator validate_accuracy validate_memory $(ARGS)

cluster: .venv/has-slurm
	$(REPRODUCE) --slurm $(ACCOUNT:%=--account %) $(PARTITION:%=--partition %) -- $(ARGS)

bench: .venv/has-peers
	$(BIN)/python -m benchmarks $(ARGS)

docs: .venv/has-docs
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env --conf-dir docs . site
	@echo The manual is at site/index.html

test: .venv/has-test .venv/has-peers .venv/has-slurm
	$(BIN)/pytest --numprocesses auto --dist loadgroup

mutants: .venv/has-test .venv/has-mutants
	$(BIN)/python -m tools.mutation $(ARGS)

test-cluster: .venv/has-slurm
	tests/cluster/run $(BIN)

test-lowest:
	tests/lowest_versions $(PYTHON)

test-conda:
	tests/conda_environment

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint --directory .snakemake/lint

.venv/has-workflow: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("alphaloc needs Python 3.11 or newer: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	@echo Installing into .venv
	@$(INSTALL) . $(OR_EXPLAIN)
	@touch $@

.PRECIOUS: .venv/has-%
.venv/has-%: .venv/has-workflow
	@echo Installing the extra $* into .venv
	@$(INSTALL) '.[$*]' $(OR_EXPLAIN)
	@touch $@
