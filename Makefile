PYTHON ?= python3
BIN := .venv/bin

.PHONY: example test test-system-python lint verified benchmarks fuzz-readers veripb-campaign deep-proofs mutation

example: .venv/installed
	$(BIN)/python -m reference solve examples/triangle.wcnf --algorithm above-matching -o result.json
	$(BIN)/python -m verifier check result.json

test: .venv/installed-test
	$(BIN)/python -m pytest -q -n 2

# Python's own releases differ, as in how `re` matches, so the trusted code is tested on two.
SYSTEM_PYTHON ?= /usr/bin/python3
TRUSTED_TESTS := $(addprefix tests/verifier/,formats kernel judge test_valid_types.py)
test-system-python: .venv/installed-test
	@if [ ! -x $(SYSTEM_PYTHON) ] || [ "$$($(SYSTEM_PYTHON) -V)" = "$$($(BIN)/python -V)" ]; then \
		echo "skipped: $(SYSTEM_PYTHON) is not another version of Python"; \
	elif ! $(SYSTEM_PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then \
		echo "skipped: $(SYSTEM_PYTHON) is older than 3.11"; \
	else \
		$(MAKE) --no-print-directory build/system/installed && $(SYSTEM_PYTHON) -V && \
		build/system/bin/python -m pytest -q -n 2 $(TRUSTED_TESTS); \
	fi

build/system/installed: pyproject.toml
	$(SYSTEM_PYTHON) -m venv --without-pip build/system
	$(BIN)/python -m pip --python build/system/bin/python install --quiet \
		--disable-pip-version-check --editable '.[test]'
	touch $@

lint: .venv/installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

verified:
	@$(MAKE) --no-print-directory -C proofs/coq

benchmarks: .venv/installed-bench
	-@$(MAKE) --no-print-directory verified  # without Coq, that experiment is left out
	$(BIN)/python -m benchmarks $(EXPERIMENTS) $(if $(INSTANCES),--instances $(INSTANCES)) \
		$(if $(COVERING),--covering $(COVERING)) $(if $(JOBS),--jobs $(JOBS))

SECONDS ?= 600
fuzz-readers: .venv/installed-coverage
	mkdir -p build/readers
	$(BIN)/python tests/verifier/formats/readers.py build/readers tests/verifier/formats/stored examples \
		-max_total_time=$(SECONDS) -max_len=2000 -artifact_prefix=build/

veripb-campaign: .venv/installed-test
	$(BIN)/python -m tests.cake_pb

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
