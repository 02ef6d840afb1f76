PYTHON ?= python3
UV := .tools/bin/uv
BIN := .venv/bin
KERNEL := $(shell find solver/kernel/src -name '*pp')

.PHONY: install demo serve test lint format

install: $(UV)
	@$(UV) sync --quiet --locked --inexact --python $(PYTHON)

demo: install
	@$(BIN)/microtransit demo

serve: install
	@$(BIN)/microtransit serve

test: install
	$(BIN)/pytest -n 2

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run --Werror $(KERNEL)

format: install
	$(BIN)/ruff check --fix --select I .
	$(BIN)/ruff format .
	$(BIN)/clang-format -i $(KERNEL)

$(UV):
	@echo "Installing the dependencies and compiling the kernel. This takes a minute or two, once." >&2
	@$(PYTHON) -m venv .tools
	@.tools/bin/pip install --quiet --disable-pip-version-check uv
