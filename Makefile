PYTHON ?= python3
VENV ?= .venv
PORT ?= 8000
DATA ?= annograph-data
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
# An editable install compiles nothing, and where Python may not write bytecode each start would.
COMPILE := $(BIN)/python -m compileall -q app

.PHONY: install run test lint bench

install: $(VENV)/.installed

run: install
	$(BIN)/annograph load examples --data $(DATA)
	$(BIN)/annograph serve --host 127.0.0.1 --port $(PORT) --data $(DATA)

test: $(VENV)/.installed-dev
	$(BIN)/python -m pytest --quiet --numprocesses auto --dist worksteal

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: install
	$(BIN)/python -m benchmarks $(if $(CORPUS),--corpus "$(CORPUS)") $(BENCH)

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable .
	$(COMPILE)
	touch $@

$(VENV)/.installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable '.[test,lint]'
	$(COMPILE)
	touch $@ $(VENV)/.installed
