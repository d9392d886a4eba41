//go:build cgo

package main

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fastpald/fastpald/internal/testutil/large"
)

func TestALimitOnAddressesLeavesRoomForTheInput(t *testing.T) {
	large.Only(t)
	limited := func(path string) (int, string) {
		return start(t, nil, "sh", "-c", `ulimit -v 2000000 && GOMAXPROCS=2 exec "$@"`, "sh", os.Args[0], "depths", path).wait()
	}
	code, stderr := limited(repeatedFile(t, "wide.csv", "", "p@,@.5"+strings.Repeat(",1,2", 25_000)+"\n", 200))
	assert.Zero(t, code, stderr)
	code, stderr = limited(repeatedFile(t, "line.csv", "", strings.Repeat("1,", 1<<20), 30))
	assert.Equal(t, exitFailure, code)
	assert.Contains(t, stderr, "the limit of 10000000 columns")
}
