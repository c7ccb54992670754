# Each target makes its own virtual environment and installs the package there, compiled.
# PYTHONSAFEPATH keeps the working directory off the import path, so that this checkout, which has
# no compiled modules, does not shadow the installed copy.
PYTHON ?= python3
export PYTHONSAFEPATH := 1

SOURCES := pyproject.toml setup.py $(shell find polymat -name __pycache__ -prune -o -type f -print)

.PHONY: demo test lint bench clean

demo: .venv-demo/installed
	.venv-demo/bin/python examples/first_forms.py

test: .venv-test/installed
	.venv-test/bin/pytest -q -n auto

lint: .venv-test/installed
	.venv-test/bin/ruff check .
	.venv-test/bin/ruff format --check .
	.venv-test/bin/mypy
	.venv-test/bin/lint-imports

bench: .venv-demo/installed
	PYTHONPATH=bench .venv-demo/bin/python bench/forms.py

.venv-test/installed: EXTRAS := [test,lint]
.venv-%/installed: $(SOURCES)
	$(PYTHON) -m venv $(@D)
	rm -rf build/lib.*
	$(@D)/bin/python -m pip install --quiet --disable-pip-version-check ".$(EXTRAS)"
	touch $@

clean:
	rm -rf .venv-* build *.egg-info polymat/_ext/*.c polymat/_ext/*.so
