GO ?= go
GOLANGCI_LINT ?= $(GO) run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

.PHONY: build dist test test-all test-avx2 test-purego test-race test-tags test-emulated test-cback test-mpi test-browser test-numa test-exhaustive generate check-generated lint bench clean

build:
	$(GO) build -o build/pald ./cmd/pald

# The archives of a release, and their checksums.
SYSTEMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
dist:
	rm -rf build/dist
	$(GO) run ./scripts/dist build/dist $(SYSTEMS)

# Needs only Go.
test:
	$(GO) test -timeout 30m ./...

# docs/development.md lists what these need.
# Without AVX-512, test is already what test-avx2 would be.
test-all: export PALD_TEST_LARGE = 1
test-all: test $(shell grep -qsw avx512bw /proc/cpuinfo && echo test-avx2) test-purego test-race test-tags test-emulated test-cback test-mpi test-browser test-c test-python test-r test-consumer

test-avx2:
	scripts/test-path.sh avx2 noavx512 ./...

test-purego:
	scripts/test-path.sh go purego -short ./cmd/pald ./pald

# The two tests that are skipped cannot be made small. Package input starts no goroutine, and its libraries are slow to compile.
test-race:
	$(GO) test -timeout 30m -race ./internal/sched ./internal/affinity
	$(GO) test -timeout 30m -race -short -skip 'TestEveryStepOfTheReleaseIsUsed|TestTooManyTies' $$($(GO) list ./pald/... | grep -v /input)
	scripts/passes.sh TestManyWorkersGiveTheSameBits -race ./internal/engine

test-tags:
	scripts/test-builds.sh

test-emulated:
	scripts/test-emulated.sh

test-cback:
	scripts/test-cback.sh

test-mpi:
	scripts/test-tagged.sh mpi ./pald/mpi ./cmd/pald

test-browser:
	scripts/test-tagged.sh browser ./pald/report

test-exhaustive:
	PALD_TEST_LARGE=1 $(GO) test -timeout 0 ./internal/engine -exhaustive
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
	unformatted=$$(gofmt -l .) && test -z "$$unformatted" || { echo "gofmt: $$unformatted"; exit 1; }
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
