PYTHON ?= python3
VENV ?= .venv
PORT ?= 8000
DATA ?= annograph-data
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: install run test lint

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

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable .
	touch $@

$(VENV)/.installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable '.[test,lint]'
	touch $@ $(VENV)/.installed
