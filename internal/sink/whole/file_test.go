package whole

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func begun(t *testing.T, path, text string) *File {
	t.Helper()
	f, err := Create(path)
	require.NoError(t, err)
	t.Cleanup(f.Abort)
	_, err = io.WriteString(f, text)
	require.NoError(t, err)
	return f
}

func contents(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(text)
}

func assertAlone(t *testing.T, path, text string) {
	t.Helper()
	assert.Equal(t, text, contents(t, path))
	all, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	assert.Len(t, all, 1)
}

func TestOldFileLastsUntilCommit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.csv")
	first := begun(t, path, "old")
	assert.NoFileExists(t, path)
	require.NoError(t, first.Commit())

	aborted := begun(t, path, "never")
	aborted.Abort()
	assert.ErrorIs(t, aborted.Commit(), fs.ErrClosed)
	assertAlone(t, path, "old")

	f := begun(t, path, "new")
	assert.Equal(t, "old", contents(t, path))
	require.NoError(t, f.Commit())
	f.Abort()
	assertAlone(t, path, "new")
}

func TestRandomAccess(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.npy")
	f := begun(t, path, "ab")
	assert.False(t, f.InPlace())
	require.NoError(t, f.Truncate(0))
	require.NoError(t, f.Truncate(5))
	_, err := f.WriteAt([]byte("yz"), 3)
	require.NoError(t, err)
	back := make([]byte, 3)
	n, err := f.ReadAt(back, 3)
	assert.Equal(t, io.EOF, err)
	assert.Equal(t, "yz", string(back[:n]))
	require.NoError(t, f.Commit())
	assertAlone(t, path, "\x00\x00\x00yz")
}

func TestFailedWriteIsNeverCommitted(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.csv")
	require.NoError(t, begun(t, path, "old").Commit())
	f := begun(t, path, "new")
	_, err := f.WriteAt([]byte("x"), -1)
	assert.ErrorContains(t, err, path)
	assert.Equal(t, err, f.Commit())
	assertAlone(t, path, "old")
}

func TestCreateNamesThePathAndTheWayOut(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "absent", "out.csv")
	_, err := Create(path)
	assert.ErrorIs(t, err, fs.ErrNotExist)
	assert.ErrorContains(t, err, path)
	assert.ErrorContains(t, err, "create its folder")
	_, err = Create(folder)
	assert.ErrorContains(t, err, "it is a folder")
	_, err = Create("")
	assert.ErrorContains(t, err, "empty")
}
