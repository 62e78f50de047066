# Every target sets up .venv first, and compiles again when compiled source has changed.
PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
COMPILED := $(shell grep -rl '^. cython:' --include='*.py' pipeline workers) \
	$(shell find pipeline workers -name '*.pxd')

.PHONY: install test lint test-slow test-slurm tables counted-tables bench clean

install: $(READY)

$(READY): pyproject.toml setup.py $(COMPILED)
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "Python 3.11 or later is needed. Name one: make PYTHON=python3.12"; exit 2; }
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --no-compile --editable '.[dev]'
	$(BIN)/python -m compileall -qq -j 0 -x '/tests/' pipeline workers .venv/lib || true
	touch $@

test: $(READY)
	$(BIN)/pytest -q -n auto --maxprocesses 8 --dist worksteal

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

test-slow: $(READY)
	$(BIN)/pytest -q -m slow --timeout 3600

# As root, with Slurm and munge installed: see tests/one-node-slurm.
test-slurm: $(READY)
	$(BIN)/pytest -q -m slurm --timeout 900

tables: $(READY)
	$(BIN)/python results/paper_tables.py

counted-tables: $(READY)
	$(BIN)/python results/counted_tables.py

bench: $(READY) build/orderly
	$(BIN)/python benchmarks/bench.py $(BENCH)

build/orderly: benchmarks/orderly.cpp
	mkdir -p build
	$(CXX) -O3 -march=native -std=c++17 -o $@ $<

# Leaves runs/ alone.
clean:
	rm -rf .venv build dist
	find pipeline workers -name '*.so' -delete
