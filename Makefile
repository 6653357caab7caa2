PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
unexport PYTHONDONTWRITEBYTECODE  # or every process of the tests compiles the package again

.PHONY: run test soak lint format wheel-check peers tex browser bench figure clean

run: $(VENV)/.run  ## Solve the balcony
	@$(BIN)/trusssolve run decks/balcony.yaml

test: $(VENV)/.dev  ## Run the tests
	$(BIN)/python -m pytest -q -n auto

soak: $(VENV)/.dev  ## Run the rest of the seeds, and the largest models
	$(BIN)/python -m pytest -q -n auto -m soak

lint: $(VENV)/.dev  ## Check style, types and the direction of imports
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

format: $(VENV)/.dev  ## Mend what ruff can
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

wheel-check: $(VENV)/.dev  ## Build the wheel and use it outside the checkout
	bash .ci/check-wheel $(BIN)/python

peers: $(VENV)/.peers  ## Compare results with OpenSeesPy and CalculiX
	$(BIN)/python -m pytest -q -m peers

tex: $(VENV)/.dev  ## Compile the worked solutions with pdflatex
	bash .ci/need-debian texlive-latex-base texlive-latex-recommended
	$(BIN)/python -m pytest -q -n auto -m tex

browser: $(VENV)/.dev  ## Open the HTML report in Chromium
	bash .ci/need-debian chromium
	$(BIN)/python -m pytest -q -m browser

figure: $(VENV)/.dev  ## Redraw the pictures of the docs
	$(BIN)/trusssolve plot decks/balcony.yaml -o docs/balcony.svg
	$(BIN)/trusssolve plot decks/footbridge.yaml --view problem -o docs/footbridge.svg

bench: $(VENV)/.peers  ## Time trusssolve beside its peers
	$(BIN)/python -m benchmarks $(ROWS)

clean:
	rm -rf $(VENV) build dist .mypy_cache .pytest_cache .ruff_cache .import_linter_cache .hypothesis

$(VENV)/.run: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(PIP) -e .
	@touch $@

$(VENV)/.dev: $(VENV)/.run
	$(PIP) -e ".[all,dev]"
	@touch $@

$(VENV)/.peers: $(VENV)/.dev
	bash .ci/need-debian calculix-ccx libblas3 liblapack3 libopenblas0-pthread time
	$(PIP) openseespy PyNiteFEA
	@touch $@
