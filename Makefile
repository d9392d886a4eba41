GO ?= go
GOLANGCI_LINT ?= $(GO) run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

.PHONY: build test test-all test-race test-tags test-emulated test-cback test-mpi test-browser test-numa test-exhaustive generate check-generated lint bench clean

build:
	$(GO) build -o build/pald ./cmd/pald

# Needs only Go.
test:
	$(GO) test -timeout 30m ./...

# docs/development.md lists what these need.
test-all: test test-race test-tags test-emulated test-cback test-mpi test-browser test-c test-python test-r test-consumer

test-race:
	$(GO) test -race ./internal/sched ./internal/affinity
	$(GO) test -race -run 'ManyWorkers|ConcurrentCalls|PanicInAWorker' ./internal/engine ./pald

test-tags:
	scripts/test-builds.sh

test-emulated:
	scripts/test-emulated.sh

test-cback:
	scripts/test-cback.sh

test-mpi:
	$(GO) test -tags mpi -run 'Rank|ReportedOnce|Pieces' ./pald/mpi ./cmd/pald

test-browser:
	$(GO) test -tags browser -run Browser ./pald/report

test-exhaustive:
	$(GO) test -timeout 0 ./internal/engine -exhaustive
	$(GO) test -timeout 0 -race ./pald/...

test-numa:
	scripts/test-numa.sh

generate:
	cd gen && $(GO) run .

check-generated: generate
	git diff --exit-code -- asm
	test -z "$$(git ls-files --others --exclude-standard asm)"

OPTIONAL = mpi,cback,browser
lint: lint-python
	test -z "$$(gofmt -l .)"
	$(GO) vet -tags $(OPTIONAL) ./...
	$(GOLANGCI_LINT) run --build-tags $(OPTIONAL) ./...
	$(GOLANGCI_LINT) run ./cmd/...
	cd gen && $(GO) vet ./... && $(GOLANGCI_LINT) run ./...

# The output is for benchstat.
BENCH ?= .
COUNT ?= 6
bench:
	$(GO) test -p 1 -run '^$$' -bench '$(BENCH)' -count $(COUNT) -timeout 0 ./pald/...

clean:
	rm -rf build

include bindings/bindings.mk
