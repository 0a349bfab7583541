PYTHON ?= python3
CORES ?= all
# More arguments for Snakemake or pytest: make run ARGS="--configfile config/paper.yaml"
ARGS ?=

BIN := .venv/bin
COMPILE := $(BIN)/uv pip compile pyproject.toml --universal --fork-strategy fewest --python-version 3.11 --no-header --no-annotate --quiet
USABLE = $(shell $(PYTHON) -c 'import ensurepip, sys; print("yes" * ((3, 11) <= sys.version_info[:2] <= (3, 13)))' 2>/dev/null)

.PHONY: run test lint docs wheel-test slurm-test lowest-test wheels-check pins

run: .venv/run.stamp
	@$(BIN)/multibay run --cores $(CORES) $(ARGS)

test: .venv/dev.stamp
	$(BIN)/pytest --numprocesses 2 --dist worksteal $(ARGS)

lint: .venv/dev.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

docs: .venv/dev.stamp
	@{ sed '/^## /,$$d' docs/methods.md && $(BIN)/multibay methods; } >.venv/methods.md && cp .venv/methods.md docs/
	$(BIN)/mkdocs build --strict --quiet
	@echo "The manual: site/index.html"

wheel-test: .venv/dev.stamp
	.ci/wheel

slurm-test: .venv/dev.stamp
	.ci/slurm $(BIN)/pytest tests/workflow/test_slurm.py $(ARGS)

lowest-test: .venv/dev.stamp
	.ci/lowest $(ARGS)

wheels-check: .venv/dev.stamp
	.ci/platforms

pins: .venv/dev.stamp
	$(COMPILE) --output-file requirements.txt
	$(COMPILE) --all-extras --constraint requirements.txt --output-file requirements-dev.txt

$(BIN)/python:
	$(if $(USABLE),,$(error multibay needs Python 3.11, 3.12 or 3.13 with venv, and `$(PYTHON)` is not that. Install one, and name it: make PYTHON=python3.12))
	@$(PYTHON) -m venv .venv

# An environment that another tool made may lack pip.
$(BIN)/pip3: | $(BIN)/python
	@$(BIN)/python -m ensurepip >/dev/null

.venv/run.stamp: requirements.txt pyproject.toml | $(BIN)/pip3
	@echo "Installing multibay into .venv"
	@.ci/install .venv --requirement requirements.txt --editable .
	@touch $@

.venv/dev.stamp: requirements-dev.txt .venv/run.stamp
	@echo "Installing the tools for tests into .venv"
	@.ci/install .venv --requirement requirements-dev.txt
	@touch $@
