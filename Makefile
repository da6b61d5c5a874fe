PYTHON ?= python3
CONSTRAINTS ?= constraints.txt
BIN := .venv/bin
INSTALL := -m pip install --quiet --no-compile
PINNED := $(if $(CONSTRAINTS),--constraint $(CONSTRAINTS))

# With it, every server that a test starts would compile Streamlit and SciPy again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-jupyter test-oldest test-newest pins check bench pictures

run: .venv/installed-app
	$(BIN)/ipm

test: .venv/installed-test
	$(BIN)/pytest -n 2

# The widget in a real JupyterLab, which the other tests do without.
test-jupyter: .venv/installed-test-jupyter
	$(BIN)/pytest -m jupyter tests/browser/test_jupyterlab.py

# The tests again, with every dependency at its lower bound in pyproject.toml.
test-oldest:
	$(PYTHON) -m venv --clear .venv/oldest
	.venv/oldest/bin/python $(INSTALL) --editable ".[test]" \
		$$(sed -n '/^dependencies/,/^]/s/^ *"\(.*\)>=\([0-9.]*\).*/\1==\2/p' pyproject.toml) \
		$$(sed -nE 's/^(cvxpy|notebook) = \["(.*)>=([0-9.]*).*/\2==\3/p' pyproject.toml)
	.venv/oldest/bin/pytest -n 2

# The tests and the Python checks again, with the newest release of everything, beyond the caps too.
test-newest:
	$(PYTHON) -m venv --clear .venv/newest
	.venv/newest/bin/python $(INSTALL) --editable ".[dev,test-jupyter]"
	.venv/newest/bin/python $(INSTALL) --upgrade --no-warn-conflicts streamlit plotly
	.venv/newest/bin/python -m pip freeze --exclude-editable | diff constraints.txt - || true
	.venv/newest/bin/pytest -n 2
	$(call check-python,.venv/newest/bin)

# Take the versions that test-newest has tried.
pins: .venv/newest
	.venv/newest/bin/python -m pip freeze --exclude-editable > constraints.txt

define check-python
$(1)/ruff check
$(1)/ruff format --check
$(1)/mypy
PYTHONPATH=. $(1)/lint-imports
endef

# Linters, type checks and the import rules. The JavaScript ones need Node.
check: .venv/installed-dev node_modules/installed
	$(call check-python,$(BIN))
	npm run --silent check

bench: .venv/installed-test
	PYTHONPATH=tests $(BIN)/python -m benchmarks $(ONLY)

pictures: .venv/installed-test
	PYTHONPATH=tests $(BIN)/python docs/make_pictures.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed-app: pyproject.toml $(CONSTRAINTS) | $(BIN)/python
	$(BIN)/python $(INSTALL) $(PINNED) --editable .
	touch $@

.venv/installed-%: pyproject.toml $(CONSTRAINTS) | $(BIN)/python
	$(BIN)/python $(INSTALL) $(PINNED) --editable ".[$*]"
	touch $@ .venv/installed-app $(if $(filter dev,$*),.venv/installed-test)

node_modules/installed: package.json
	npm install --no-package-lock --no-audit --no-fund
	touch $@
