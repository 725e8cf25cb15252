PYTHON ?= $(shell for name in python3 python3.14 python3.13 python3.12 python3.11; do \
	$$name -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null \
	&& echo $$name && break; done)
VENV := .venv
BIN := $(VENV)/bin

.PHONY: report test lint format system browser

report: $(VENV)/.product system
	$(BIN)/windreport build

# Many tests start a process, which must not compile the product again each time.
test: lint system browser
	@$(BIN)/python -m compileall -q windreport
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto --maxprocesses 4 --dist loadfile

# A cache for each platform, since mypy discards one that was written for another.
lint: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --platform linux --cache-dir .mypy_cache/linux
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32
	$(BIN)/mypy --platform darwin --cache-dir .mypy_cache/darwin
	$(BIN)/lint-imports

format: $(VENV)/.tools
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

system: $(BIN)/pip
	@$(BIN)/python -m windreport.system pdf

browser: $(BIN)/pip
	@$(BIN)/python -m windreport.system browser

$(BIN)/pip:
	@test -n "$(PYTHON)" || { echo "windreport needs Python 3.11 or later. Install it, or run: make PYTHON=/path/to/python" >&2; exit 1; }
	@$(PYTHON) -m windreport.system venv
	$(PYTHON) -m venv $(VENV)

$(VENV)/.product: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[farm,terrain]'
	@touch $@

$(VENV)/.tools: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev,farm,grib,terrain]'
	@touch $@ $(VENV)/.product
