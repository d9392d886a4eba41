//go:build mpi

package mpi

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/testutil/mpitest"
)

// Messages of over 2^31 bytes go in pieces. Here the pieces are made tiny instead.
func TestLongMessagesGoInPieces(t *testing.T) {
	path := os.Getenv("PALD_TEST_SHARED_FILE")
	if path == "" {
		path = filepath.Join(t.TempDir(), "12:30") // ROMIO would take that for a prefix
		require.NoError(t, os.WriteFile(path, nil, 0o600))
		job := exec.CommandContext(t.Context(), mpitest.Launcher(), mpitest.Arguments(3, os.Args[0], "-test.run", t.Name())...)
		job.Env = append(os.Environ(), "PALD_TEST_SHARED_FILE="+path, "OMPI_MCA_io=^ompio")
		said, err := job.CombinedOutput()
		require.NoError(t, err, "%s", said)
		written, err := os.ReadFile(path)
		require.NoError(t, err)
		require.Equal(t, bytes.Join([][]byte{message(0, 20), message(1, 20), message(2, 20)}, nil), written)
		return
	}

	piece = 7
	runtime.LockOSThread() // so that Finish is called on another thread
	w, err := Start()
	require.NoError(t, err)
	require.Equal(t, [2]int{3, 3}, [2]int{w.Size(), w.Neighbors()})
	to, from := (w.Rank()+1)%3, (w.Rank()+2)%3
	got := make([]byte, 25*from) // of three lengths, one of them 0
	require.NoError(t, w.Exchange(message(w.Rank(), 25*w.Rank()), to, got, from))
	require.Equal(t, message(from, 25*from), got)
	got = message(w.Rank(), 20)
	require.NoError(t, w.Broadcast(got, 1))
	require.Equal(t, message(1, 20), got)

	f, err := w.OpenFile(path)
	require.NoError(t, err)
	_, err = f.WriteAt(message(w.Rank(), 20), int64(20*w.Rank()))
	require.NoError(t, err)
	_, err = f.ReadAt(got, int64(20*w.Rank()))
	require.NoError(t, err)
	require.Equal(t, message(w.Rank(), 20), got)
	_, err = f.ReadAt(got, 1000)
	require.ErrorIs(t, err, io.EOF)
	require.NoError(t, f.Close())
	finished := make(chan error)
	go func() { finished <- w.Finish() }()
	require.NoError(t, <-finished)
	w.Exit(0)
}

// One reference that is not weak would link a second MPI library.
func TestEveryFunctionThatIsCalledCanBeWeak(t *testing.T) {
	header, err := os.ReadFile("library.h")
	require.NoError(t, err)
	sources, err := filepath.Glob("*.go")
	require.NoError(t, err)
	var calls [][]string
	for _, source := range sources {
		text, err := os.ReadFile(source)
		require.NoError(t, err)
		calls = append(calls, regexp.MustCompile(`(MPI_[A-Z][a-z_]+)\(`).FindAllStringSubmatch(string(text), -1)...)
	}
	require.NotEmpty(t, calls)
	for _, call := range calls {
		if call[1] != "MPI_Offset" { // a type
			require.Contains(t, string(header), "#pragma weak "+call[1]+"\n")
		}
	}
}

func message(rank, length int) []byte {
	m := make([]byte, length)
	for i := range m {
		m[i] = byte(64*rank + i)
	}
	return m
}
