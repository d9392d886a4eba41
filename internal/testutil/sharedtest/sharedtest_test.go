package sharedtest_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/testutil/sharedtest"
)

// stopper ends a call by panicking with the way that a test would have ended.
type stopper struct{ testing.TB }

func (stopper) Skip(...any)           { panic("skipped") }
func (stopper) Fatalf(string, ...any) { panic("failed") }

func TestOnlyOurOwnVariableDemandsTheFolder(t *testing.T) {
	top := t.TempDir()
	inside := filepath.Join(top, "clone", "pald")
	require.NoError(t, os.MkdirAll(inside, 0o700))
	require.NoError(t, os.WriteFile(filepath.Join(top, "clone", "go.mod"), nil, 0o600))
	t.Chdir(inside)
	find := func() { sharedtest.Path(stopper{t}, "data/x") }

	t.Setenv("CI", "true")
	t.Setenv("PALD_TEST_NEED_SHARED", "")
	assert.PanicsWithValue(t, "skipped", find)
	require.NoError(t, os.Mkdir(filepath.Join(top, "shared"), 0o700))
	assert.PanicsWithValue(t, "skipped", find, "another folder of the same name")

	t.Setenv("PALD_TEST_NEED_SHARED", "1")
	assert.PanicsWithValue(t, "failed", find)
	require.NoError(t, os.MkdirAll(filepath.Join(top, "shared", "data", "rpald"), 0o700))
	assert.Equal(t, filepath.Join(top, "shared", "data", "x"), sharedtest.Path(stopper{t}, "data/x"))
}
