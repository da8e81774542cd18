# Each target sets up what it needs in .venv. It takes only Python 3.11 or newer.
PYTHON ?= python3
FIELD ?= 1e16G
BIN := .venv/bin

.PHONY: run test lint docs pictures benchmark clean

run: .venv/run-ready
	$(BIN)/magcrust heat --field $(FIELD)

test: .venv/dev-ready
	$(BIN)/pytest -q -rs -n auto --dist worksteal

lint: .venv/dev-ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: .venv/dev-ready
	$(BIN)/sphinx-build --quiet --fail-on-warning --keep-going docs build/site
	@echo "The manual is at build/site/index.html"

pictures: .venv/run-ready
	$(BIN)/python docs/_site/pictures.py

# The version stands in one place, and is copied from there.
CITATION.cff: src/magcrust/_version.py
	sed "s/^version: .*/version: $$(cut -d '"' -f 2 $<)/" $@ > $@.new && mv $@.new $@

benchmark: .venv/run-ready
	$(BIN)/python benchmarks/run.py $(ARGS)

clean:
	rm -rf .venv build dist docs/generated src/*.egg-info

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "magcrust needs Python 3.11 or newer: try make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/run-ready: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	@touch $@

.venv/dev-ready: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	@touch $@ .venv/run-ready
