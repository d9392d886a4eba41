// Package large keeps the tests at large sizes out of a plain go test.
package large

import (
	"os"
	"testing"
)

// Wanted reports whether they are to run.
func Wanted() bool { return os.Getenv("PALD_TEST_LARGE") == "1" && !testing.Short() }

// Only skips a test unless they are.
func Only(t *testing.T) {
	t.Helper()
	if !Wanted() {
		t.Skip("slow; PALD_TEST_LARGE=1 runs it")
	}
}
