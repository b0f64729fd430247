GO ?= go
PYTHON ?= python3

# The Python tools are installed here on first use. Go does not look into a folder that starts with a dot.
VENV := bin/.venv

# The linter is built on first use, outside go.mod. Set GOLANGCI_LINT to use another copy.
LINT_VERSION := v2.15.0
PINNED_LINT := bin/golangci-lint-$(LINT_VERSION)/golangci-lint
GOLANGCI_LINT ?= $(PINNED_LINT)

# A program written against any of these commits must keep working. Spaces separate them.
RELEASES := d5f87af8583b8d7ac86e129fbb5b53b6c256365c

# apidiff is built like the linter. Set APIDIFF to use another copy.
APIDIFF_VERSION := v0.0.0-20261121134650-e1094eeca1b5
PINNED_APIDIFF := bin/apidiff-$(APIDIFF_VERSION)/apidiff
APIDIFF ?= $(PINNED_APIDIFF)

# The soak test compares all exact engines on this many generated models, from this seed on.
SOAK_MODELS ?= 100000
SOAK_FIRST ?= 0

.PHONY: build install dist test test-go test-python test-slurm vet lint compat bench compare soak clean python-engine

build:
	CGO_ENABLED=0 $(GO) build -trimpath -o bin/xsdd ./cmd/xsdd

install:
	CGO_ENABLED=0 $(GO) install -trimpath ./cmd/xsdd

dist: $(VENV)/installed
	$(GO) run ./internal/tools/dist -go "$(GO)" -python $(VENV)/bin/python

test: test-go test-python

test-go:
	$(GO) test ./...

python-engine: $(VENV)/installed
	CGO_ENABLED=0 $(GO) build -trimpath -o python/xsdd/_bin/ ./cmd/xsdd

test-python: python-engine
	GO="$(GO)" $(VENV)/bin/python -m pytest -q

# Needs root and the packages slurm-wlm, munge and iproute2.
test-slurm: build
	internal/cluster/slurm/test.sh bin/xsdd

vet: $(VENV)/installed
	$(GO) build ./...
	$(GO) vet ./...
	$(VENV)/bin/mypy

lint: $(filter $(PINNED_LINT),$(GOLANGCI_LINT)) $(VENV)/installed
	$(GOLANGCI_LINT) run ./...
	$(VENV)/bin/ruff check
	$(VENV)/bin/ruff format --check

compat: $(filter $(PINNED_APIDIFF),$(APIDIFF))
	GO="$(GO)" .ci/compat "$(APIDIFF)" $(RELEASES)

bench:
	$(GO) test -run '^$$' -bench . -timeout 2h ./...

compare: python-engine
	PYTHONPATH=python $(VENV)/bin/python python/benchmarks/compare.py

soak:
	$(GO) run ./internal/testing/soak/run -models $(SOAK_MODELS) -first $(SOAK_FIRST)

clean:
	rm -rf bin dist python/xsdd/_bin

$(VENV)/installed: python/requirements.txt
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/python -m pip install --quiet --disable-pip-version-check -r $<
	touch $@

$(PINNED_LINT):
	CGO_ENABLED=0 GOBIN="$(CURDIR)/$(@D)" $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

$(PINNED_APIDIFF):
	CGO_ENABLED=0 GOBIN="$(CURDIR)/$(@D)" $(GO) install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)
