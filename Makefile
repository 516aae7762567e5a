PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
LOWEST := .venv/lowest/.ready
# Tests and chapters run side by side, and the threads of BLAS would only compete with them.
export OPENBLAS_NUM_THREADS := 1

.PHONY: book test built refresh lint lowest bench sweep mutants setup

book: $(READY)
	$(BIN)/stuessi book

test: $(READY)
	$(BIN)/pytest -n 2 --dist loadfile
	$(BIN)/stuessi check

# What needs the built book or a browser, beside the installations from a wheel and from git.
built: $(READY)
	$(BIN)/pytest -n 2 --dist loadfile -m "browser or install"

refresh: $(READY)
	$(BIN)/stuessi check --update
	$(BIN)/python -m stuessi.publish.reference

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(BIN)/deptry stuessi

# The solver, the command line and the pipeline with the oldest versions that they claim to work with.
lowest: $(LOWEST)
	STUESSI_REQUIRE_CHECKS= .venv/lowest/bin/pytest -n 2 --dist loadfile tests/core tests/cli tests/releases \
		tests/publish/test_any_book.py tests/publish/printing/test_their_book.py \
		tests/publish/test_authors.py tests/publish/test_preview.py \
		tests/publish/test_kept_stage.py::test_new_prose_gives_the_book_of_a_plain_build

bench: $(READY)
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[checks]"
	$(BIN)/python -m benchmarks.run
	$(BIN)/python -m benchmarks.against

sweep: $(READY)
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[checks]"
	$(BIN)/python -m tests.sweeps

mutants: $(READY)
	$(BIN)/python -m tests.mutants

setup: $(READY)

$(LOWEST): pyproject.toml .ci/lowest.py
	$(PYTHON) -m venv .venv/lowest
	$(PYTHON) .ci/lowest.py > .venv/lowest/constraints.txt
	.venv/lowest/bin/python -m pip install --quiet -c .venv/lowest/constraints.txt -e ".[book,test]"
	touch $@

$(READY): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Stuessi needs Python 3.11 or later; try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[book,test,lint]"
	touch $@
