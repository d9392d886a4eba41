package input_test

import (
	"bytes"
	"compress/gzip"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/input"
)

var (
	inf  = math.Inf(1)
	abcd = []string{"a", "b", "c", "d"}
	// four is the matrix that most tests spell in one way or another.
	four = [][]float64{{0, 1.5, 2, 3}, {1.5, 0, 4, 5.25}, {2, 4, 0, 6}, {3, 5.25, 6, 0}}
)

const fourCSV = ",a,b,c,d\na,0,1.5,2,3\nb,1.5,0,4,5.25\nc,2,4,0,6\nd,3,5.25,6,0\n"

func read(t testing.TB, content string, o input.Options) (*input.Data, error) {
	return input.Read(t.Context(), strings.NewReader(content), "file", o)
}

func mustRead(t testing.TB, content string, o input.Options) *input.Data {
	t.Helper()
	d, err := read(t, content, o)
	require.NoError(t, err)
	return d
}

func mustOpen(t testing.TB, path string, o input.Options) *input.Data {
	t.Helper()
	d, err := input.Open(t.Context(), path, o)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, d.Close()) })
	return d
}

func write(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func distances(t testing.TB, d *input.Data) [][]float64 {
	t.Helper()
	m, err := d.Distances(t.Context())
	require.NoError(t, err)
	return entries(m)
}

func entries(m pald.Matrix) [][]float64 {
	n, _ := m.Dims()
	rows := make([][]float64, n)
	for i := range rows {
		for j := range n {
			rows[i] = append(rows[i], m.At(i, j))
		}
	}
	return rows
}

func coordinates(d *input.Data) []float64 {
	points, _ := d.Coordinates()
	return points.Data
}

func notes(d *input.Data) string { return strings.Join(d.Notes(), "\n") }

func gzipped(t testing.TB, content string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte(content))
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.String()
}

// refused asserts the cause of a failure, and that its message has all the given parts.
func refused(t testing.TB, err, cause error, parts ...string) *input.Error {
	t.Helper()
	require.ErrorIs(t, err, cause)
	var e *input.Error
	require.ErrorAs(t, err, &e)
	for _, part := range parts {
		require.ErrorContains(t, err, part)
	}
	return e
}
