PYTHON ?= python3
BIN := .venv/bin

.PHONY: run quick test lint bench lower-bounds

run: .venv/.installed
	$(BIN)/bowknot

quick: .venv/.installed
	$(BIN)/pytest -n 2 --dist worksteal tests/browser/test_whole_product.py::test_every_page \
		tests/checks tests/models tests/store tests/suggest tests/web tests/test_api.py tests/test_outbox.py

test: .venv/.installed
	$(BIN)/pytest -n 2 --dist worksteal

lint: .venv/.installed node_modules/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	node_modules/.bin/eslint .

lower-bounds:
	PYTHON=$(PYTHON) bash .ci/check-lower-bounds

bench: .venv/.installed
	$(BIN)/python -m tests.benchmarks.sample_trials
	$(BIN)/python -m tests.benchmarks.distributions
	$(BIN)/python -m tests.benchmarks.default_trials
	$(BIN)/python -m tests.benchmarks.editing
	$(BIN)/python -m tests.benchmarks.rows
	$(BIN)/python -m tests.benchmarks.pages
	$(BIN)/python -m tests.benchmarks.reports
	$(BIN)/python -m tests.benchmarks.budget
	$(BIN)/python -m tests.benchmarks.fuzzy_cuts
	$(BIN)/python -m tests.benchmarks.pipeline_trials
	$(BIN)/python -m tests.benchmarks.fitting
	$(BIN)/python -m tests.benchmarks.against_scram
	$(BIN)/python -m tests.benchmarks.large_trees

.venv/.installed: requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@

node_modules/.installed: package.json
	npm install --silent --no-audit --no-fund
	touch $@
