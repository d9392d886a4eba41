//go:build linux || darwin

package whole

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func mode(t *testing.T, path string) fs.FileMode {
	info, err := os.Lstat(path)
	require.NoError(t, err)
	return info.Mode()
}

func TestPermissions(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o027))
	path := filepath.Join(t.TempDir(), "out.csv")
	require.NoError(t, begun(t, path, "new").Commit())
	assert.Equal(t, fs.FileMode(0o640), mode(t, path))

	require.NoError(t, os.Chmod(path, 0o606))
	require.NoError(t, begun(t, path, "newer").Commit())
	assert.Equal(t, fs.FileMode(0o606), mode(t, path))

	if os.Geteuid() != 0 {
		require.NoError(t, os.Chmod(path, 0o400))
		_, err := Create(path)
		assert.ErrorIs(t, err, fs.ErrPermission)
	}
}

func TestLinksAreFollowed(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.MkdirAll("real/deep", 0o755))
	for link, target := range map[string]string{"short": "real/deep", "real/deep/link": "../out.csv", "first": "short/link", "loop": "loop"} {
		require.NoError(t, os.Symlink(target, link))
	}
	for _, text := range []string{"made", "replaced"} {
		require.NoError(t, begun(t, "first", text).Commit())
		assert.Equal(t, text, contents(t, "real/out.csv"))
		assert.Equal(t, fs.ModeSymlink, mode(t, "first").Type())
	}
	_, err := Create("loop")
	assert.ErrorContains(t, err, "go round")
}

func TestPipeIsWrittenInPlace(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	require.NoError(t, syscall.Mkfifo(path, 0o600))
	reader, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	require.NoError(t, err)
	f := begun(t, path, "through")
	assert.True(t, f.InPlace())
	require.NoError(t, f.Truncate(100))
	require.NoError(t, f.Commit())
	text, err := io.ReadAll(reader)
	require.NoError(t, err)
	require.NoError(t, reader.Close())
	assert.Equal(t, "through", string(text))
	assert.Equal(t, fs.ModeNamedPipe, mode(t, path).Type())
}

func TestDeviceIsWrittenInPlace(t *testing.T) {
	f := begun(t, os.DevNull, "gone")
	require.True(t, f.InPlace())
	assert.NoError(t, f.Commit())
}

func TestRedirectedDescriptorsAreAddedTo(t *testing.T) {
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	require.NoError(t, err)
	defer func(was *os.File) { os.Stdout = was }(os.Stdout)
	os.Stdout = log
	for _, path := range []string{"/dev/stdout", "/dev/fd/1", fmt.Sprint("/dev/fd/", log.Fd())} {
		f := begun(t, path, "x")
		require.True(t, f.InPlace())
		require.NoError(t, f.Commit())
	}
	require.NoError(t, log.Close())
	assertAlone(t, log.Name(), "xxx")
}

func TestFullDiskIsAClearError(t *testing.T) {
	err := fileError("write", "out.npy", &fs.PathError{Op: "write", Path: ".pald-1.tmp", Err: syscall.ENOSPC})
	assert.ErrorIs(t, err, syscall.ENOSPC)
	assert.EqualError(t, err, "output: write out.npy: no space left on device; free some space, or write to another disk")
}
