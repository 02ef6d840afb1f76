PYTHON ?= python3
UV := .tools/bin/uv
BIN := .venv/bin
NPM := $(BIN)/python -m app.web.npm
KERNEL := $(shell find solver/kernel/src -name '*pp')

.PHONY: install pages demo serve test test-slow test-long lint format

install: $(UV)
	@$(UV) sync --quiet --locked --inexact --python $(PYTHON)
	@$(NPM) build

pages:
	@$(NPM) build

demo: install
	@$(BIN)/microtransit demo

serve: install
	@$(BIN)/microtransit serve

test: install
	$(BIN)/pytest -n 2

test-slow: install
	$(BIN)/pytest -n 2 --dist worksteal -m slow

test-long: install
	MICROTRANSIT_TEST_SEEDS=0:5000 $(BIN)/pytest -n 2 --timeout 0 tests/solver/kernel tests/solver/engine/bcp \
		tests/solver/engine/test_optimize.py tests/solver/test_exactness.py

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	@$(BIN)/clang-format --dry-run --Werror $(KERNEL)
	$(BIN)/python -m app.web.openapi
	$(NPM) lint

format: install
	$(BIN)/ruff check --fix --select I .
	$(BIN)/ruff format .
	@$(BIN)/clang-format -i $(KERNEL)
	$(NPM) format

$(UV):
	@echo "Installing the dependencies and compiling the kernel. This takes a minute or two, once." >&2
	@$(PYTHON) -m venv .tools
	@.tools/bin/pip install --quiet --disable-pip-version-check uv
