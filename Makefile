# Every target sets up .venv by itself. ARGS goes to Snakemake: make figures ARGS="--dry-run"
PYTHON ?= python3
BIN := .venv/bin
REPRODUCE := $(BIN)/alphaloc reproduce
INSTALL := $(BIN)/pip install --quiet --constraint constraints.txt --editable

.PHONY: figures quick report robustness recordings validate cluster bench test test-cluster lint

figures: .venv/has-workflow
	$(REPRODUCE) -- $(ARGS)

# One figure and only what it needs: make figure-07
figure-%: .venv/has-workflow
	$(REPRODUCE) -- figures/$(shell grep -o 'fig$*_[a-z_]*' config.yaml).pdf $(ARGS)

quick: .venv/has-workflow
	$(REPRODUCE) --preset quick -- $(ARGS)

report: figures
	$(REPRODUCE) -- $(ARGS) --report report.html

robustness: .venv/has-workflow
	$(REPRODUCE) -- robustness $(ARGS)

recordings: .venv/has-workflow
	$(REPRODUCE) -- recordings $(ARGS)

validate: .venv/has-peers
	$(REPRODUCE) -- validate_estimator $(ARGS)

cluster: .venv/has-slurm
	$(REPRODUCE) --slurm $(ACCOUNT:%=--account %) $(PARTITION:%=--partition %) -- $(ARGS)

bench: .venv/has-peers
	$(BIN)/python -m benchmarks $(ARGS)

test: .venv/has-test .venv/has-peers
	$(BIN)/pytest --numprocesses auto --dist loadgroup

test-cluster: .venv/has-slurm
	tests/cluster/run $(BIN)

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow

.venv/has-workflow: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("alphaloc needs Python 3.11 or newer: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(INSTALL) .
	@touch $@

.PRECIOUS: .venv/has-%
.venv/has-%: .venv/has-workflow
	$(INSTALL) '.[$*]'
	@touch $@
