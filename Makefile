GO ?= go

# The linter is built on first use, outside go.mod. Set GOLANGCI_LINT to use another copy.
LINT_VERSION := v2.15.0
PINNED_LINT := bin/golangci-lint-$(LINT_VERSION)/golangci-lint
GOLANGCI_LINT ?= $(PINNED_LINT)

# The soak test compares all exact engines on this many generated models, from this seed on.
SOAK_MODELS ?= 100000
SOAK_FIRST ?= 0

.PHONY: build install dist test test-slurm vet lint bench soak clean

build:
	CGO_ENABLED=0 $(GO) build -trimpath -o bin/xsdd ./cmd/xsdd

install:
	CGO_ENABLED=0 $(GO) install -trimpath ./cmd/xsdd

dist:
	$(GO) run ./internal/tools/dist -go "$(GO)"

test:
	$(GO) test ./...

# Needs root and the packages slurm-wlm, munge and iproute2.
test-slurm: build
	internal/cluster/slurm/test.sh bin/xsdd

vet:
	$(GO) build ./...
	$(GO) vet ./...

lint: $(filter $(PINNED_LINT),$(GOLANGCI_LINT))
	$(GOLANGCI_LINT) run ./...

bench:
	$(GO) test -run '^$$' -bench . -timeout 2h ./...

soak:
	$(GO) run ./internal/testing/soak/run -models $(SOAK_MODELS) -first $(SOAK_FIRST)

clean:
	rm -rf bin dist

$(PINNED_LINT):
	CGO_ENABLED=0 GOBIN="$(CURDIR)/$(@D)" $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
