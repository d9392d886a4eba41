//go:build linux

package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

func TestControlCharactersAreEscapedWhereverAWriteEnds(t *testing.T) {
	const text = "é語👩‍🔬\t\x1b[2J\r\a\x00\x7f\u009b\x9b\u202e\u2066\u2028\xe8\n"
	const want = "é語👩‍🔬\t" + `\x1b[2J\r\a\x00\x7f\u009b\x9b\u202e\u2066\u2028\xe8` + "\n"
	for cut := range len(text) {
		var shown bytes.Buffer
		e := &escaper{to: &shown}
		for _, part := range []string{text[:cut], text[cut:]} {
			n, err := io.WriteString(e, part)
			require.NoError(t, err)
			require.Equal(t, len(part), n)
		}
		assert.Equal(t, want, shown.String(), "cut at %d", cut)
	}
}

// onTerminal returns what the command writes to a terminal that is its standard output.
func onTerminal(t *testing.T, args ...string) string {
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	require.NoError(t, err)
	defer func() { assert.NoError(t, screen.Close()) }()
	require.NoError(t, unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetUint32(int(screen.Fd()), unix.TIOCGPTN)
	require.NoError(t, err)
	terminal, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
	require.NoError(t, err)
	p := start(t, terminal, os.Args[0], args...)
	require.NoError(t, terminal.Close())
	shown, _ := io.ReadAll(screen) // it ends with EIO
	code, stderr := p.wait()
	require.Zero(t, code, stderr)
	return strings.ReplaceAll(string(shown), "\r\n", "\n")
}

func TestAFileCannotCommandTheTerminal(t *testing.T) {
	const name, escaped = "a\u009b2J\u202e\x7fz", `a\u009b2J\u202e\x7fz`
	in := filepath.Join(t.TempDir(), "\x1b[2J.csv")
	require.NoError(t, os.WriteFile(in, []byte("name,x,y\n"+name+",1,2\nb,1,3\nc,7,7\nd,7,9\n"), 0o600))
	for _, args := range [][]string{{"depths"}, {"ties", "--format", "tsv"}, {"cohesion", "-o", "/dev/stdout"}, {"neighbors", "b"}} {
		args = append([]string{args[0], in}, args[1:]...)
		shown := onTerminal(t, args...)
		assert.Contains(t, shown, escaped, args)
		assert.NotContains(t, shown, name, args)
	}

	piped := succeed(t, "depths", in)
	assert.Contains(t, piped.stdout, name)
	assert.Contains(t, piped.stderr, `\x1b[2J.csv`)
	assert.Contains(t, invoke(t.Context(), "", "depths", in+".absent").stderr, `\x1b[2J.csv.absent`)
	t.Setenv(openMPISize, "1")
	t.Setenv("PALD_MPI", "off")
	assert.Equal(t, piped.stdout, onTerminal(t, "depths", in), "mpirun may pass it on to a file")
}

func TestAJoinedErrorIsGivenOnce(t *testing.T) {
	full, other := errors.New("no space left"), errors.New("pald: another fault")
	assert.Equal(t, "writing: no space left\nanother fault", message(errors.Join(fmt.Errorf("writing: %w", errors.Join(full, full)), other, other)))
}
