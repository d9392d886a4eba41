// Package sharedtest finds the reference data that lies beside the checkout, in ../shared.
package sharedtest

import (
	"os"
	"path/filepath"
	"testing"
)

// Path returns the path of a file under ../shared. If that folder is absent the test is
// skipped, or fails when PALD_TEST_NEED_SHARED is 1.
func Path(t testing.TB, name string) string {
	t.Helper()
	shared := filepath.Join(Root(t), "..", "shared")
	// A clone may lie beside some other folder named shared.
	if _, err := os.Stat(filepath.Join(shared, "data", "rpald")); err != nil {
		if os.Getenv("PALD_TEST_NEED_SHARED") == "1" {
			t.Fatalf("PALD_TEST_NEED_SHARED is 1, and the reference data is missing: %v", err)
		}
		t.Skip("the reference data in ../shared is absent")
	}
	return filepath.Join(shared, filepath.FromSlash(name))
}

// Root returns the top of the checkout.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			t.Fatal("no go.mod above the working directory")
		}
		dir = parent
	}
}
