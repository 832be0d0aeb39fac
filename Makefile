PYTHON ?= python3
BIN := .venv/bin

.PHONY: example test lint verified benchmarks fuzz-readers deep-proofs mutation

example: .venv/installed
	$(BIN)/python -m reference solve examples/triangle.wcnf --algorithm above-matching -o result.json
	$(BIN)/python -m verifier check result.json

test: .venv/installed-test
	$(BIN)/python -m pytest -q -n 2

lint: .venv/installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

verified:
	@$(MAKE) --no-print-directory -C proofs/coq

benchmarks: .venv/installed-bench
	$(BIN)/python -m benchmarks $(if $(INSTANCES),--instances $(INSTANCES))

SECONDS ?= 600
fuzz-readers: .venv/installed-coverage
	mkdir -p build/readers
	$(BIN)/python tests/verifier/formats/readers.py build/readers tests/verifier/formats/stored examples \
		-max_total_time=$(SECONDS) -max_len=2000 -artifact_prefix=build/

deep-proofs: .venv/installed
	$(BIN)/python -m proofs --deep

mutation: .venv/installed-test
	$(BIN)/python -m proofs.mutation kernel
	$(BIN)/python -m proofs.mutation rules

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	touch $@
