//go:build unix

package mapped

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/read/fault"
)

func mapContent(t *testing.T, content []byte) (*File, string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "data")
	require.NoError(t, os.WriteFile(path, content, 0o600))
	f, err := os.Open(path)
	require.NoError(t, err)
	m, err := Map(f, len(content))
	require.NoError(t, errors.Join(err, f.Close()))
	t.Cleanup(func() { assert.NoError(t, m.Close()) })
	return m, path
}

func TestContentLastsUntilClose(t *testing.T) {
	m, _ := mapContent(t, []byte("distances"))
	require.NoError(t, m.Evict())
	assert.Equal(t, "distances", string(m.Bytes))
	require.NoError(t, m.Close())
	assert.Nil(t, m.Bytes)
}

func TestGuardReportsAFileThatShrank(t *testing.T) {
	m, path := mapContent(t, make([]byte, 2*os.Getpagesize()))
	require.NoError(t, os.Truncate(path, 0))
	err := m.Guard(func() error { return fmt.Errorf("read %d", m.Bytes[len(m.Bytes)-1]) })
	assert.ErrorIs(t, err, fault.ErrTruncated)
}

func TestGuardPassesOtherFailuresOn(t *testing.T) {
	for _, m := range []*File{nil, {}} {
		assert.ErrorIs(t, m.Guard(func() error { return io.EOF }), io.EOF)
		assert.PanicsWithValue(t, "bug", func() { _ = m.Guard(func() error { panic("bug") }) })
	}
}
