# The first Python on the path that is new enough. Name another with `make PYTHON=...`.
PYTHON ?= $(shell for p in python3 python3.13 python3.12 python3.11; do \
	$$p -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 14))' 2>/dev/null && echo $$p && break; done)
BIN := .venv/bin

.PHONY: install demo test lint

install: .venv/installed

demo: install
	$(BIN)/gridres demo --out out/demo
	$(BIN)/gridres run --config out/demo/gridres.yml --out out

test: .venv/installed-dev .venv-bi/installed
	$(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/sqlfluff lint --processes 2 models tests/dbt

$(BIN)/python:
	@test -n "$(PYTHON)" || { echo "Python 3.11, 3.12 or 3.13 is needed. Install one, or name it: make PYTHON=..."; exit 2; }
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@echo "Compiling the numeric kernels with a small trial run, so that your first run need not."
	@$(BIN)/gridres demo --out .venv/trial --size 3000 --stations 1 --years 2 >/dev/null
	@cd .venv/trial && ../bin/gridres run --event-link-km 10 --no-report >log.txt 2>&1 || { tail log.txt; exit 1; }
	@rm -r .venv/trial
	@touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	@touch $@ .venv/installed

# What a BI tool has: an older DuckDB and SQLAlchemy, and none of this package.
.venv-bi/installed: | $(BIN)/python
	$(BIN)/python -m venv .venv-bi
	.venv-bi/bin/python -m pip install --quiet 'duckdb==1.4.*' duckdb-engine sqlalchemy
	@touch $@
