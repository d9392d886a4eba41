package output_test

import (
	"bytes"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/read/frame"
	"github.com/fastpald/fastpald/internal/read/parquet"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/output"
)

// viaParquet writes a file and reads it back, with the reader that the files of pyarrow test.
func viaParquet(t *testing.T, o output.Options, write func(io.Writer, output.Options) error) (*frame.Frame, string) {
	t.Helper()
	var file bytes.Buffer
	o.Format = output.Parquet
	require.NoError(t, write(&file, o))
	f, err := parquet.Read(bytes.NewReader(file.Bytes()), int64(file.Len()), frame.NewBudget(t.Context(), func(int64) error { return nil }))
	require.NoError(t, err)
	return f, file.String()
}

func TestParquetHoldsWhatCSVDoes(t *testing.T) {
	const n = 37 // more than two strips of columns
	names, labels, entries := make([]string, n), make([]int, n), make([]float64, n*n)
	for i := range entries {
		names[i%n], labels[i%n], entries[i] = "é"+strconv.Itoa(i%n), i%5, float64(i)/7
	}
	ties, matrix := []pald.Tie{{A: 0, B: 36, Cohesion: 0.1}, {A: 2, B: 3, Cohesion: 0.25}}, pald.Dense(entries, n)
	for name, write := range map[string]func(io.Writer, output.Options) error{
		"cohesion":    func(w io.Writer, o output.Options) error { return output.Cohesion(w, matrix, o) },
		"rows":        func(w io.Writer, o output.Options) error { return output.Rows(w, matrix, []int{5, 1}, o) },
		"communities": func(w io.Writer, o output.Options) error { return output.Communities(w, labels, o) },
		"clusters":    func(w io.Writer, o output.Options) error { return output.Clusters(w, labels, entries[:n], o) },
		"depths":      func(w io.Writer, o output.Options) error { return output.Depths(w, entries[:n], o) },
		"ties":        func(w io.Writer, o output.Options) error { return output.Ties(w, ties, nil, o) },
		"no ties":     func(w io.Writer, o output.Options) error { return output.Ties(w, nil, nil, o) },
		"table": func(w io.Writer, o output.Options) error {
			return output.Table(w, []string{"s", "i", "f", "b", "none"}, [][]any{{"x", nil, 1, true, nil}, {nil, uint8(7), 0.1, nil, nil}, {3, -2, nil, false, nil}}, o)
		},
	} {
		for _, single := range []bool{false, true} {
			o := output.Options{Names: names, Single: single}
			var want strings.Builder
			require.NoError(t, write(&want, o))
			f, _ := viaParquet(t, o, write)
			got, err := io.ReadAll(f.CSV())
			require.NoError(t, err)
			assert.Equal(t, want.String(), strings.ReplaceAll(string(got), `"`, ""), name)
		}
	}
}

func TestParquetOfManyPagesAndRowGroups(t *testing.T) {
	ties := make([]pald.Tie, 1<<20+3)
	for i := range ties {
		ties[i] = pald.Tie{A: i % 1000, B: 1000, Cohesion: float64(i)}
	}
	f, _ := viaParquet(t, output.Options{}, func(w io.Writer, o output.Options) error { return output.Ties(w, ties, nil, o) })
	require.Equal(t, len(ties), f.Rows)
	for i := 0; i < len(ties); i += 1 << 16 {
		assert.Equal(t, strconv.Itoa(ties[i].A+1), f.Columns[0].Word(i))
	}
	assert.Equal(t, float64(f.Rows-1), f.Columns[2].Number(f.Rows-1))
}

func TestParquetKeepsNamesAndMarksEstimates(t *testing.T) {
	o := output.Options{Names: []string{"=1", "point"}, Approximation: &pald.Approximation{Error: 0.5, ListSize: 128, Seed: 7}}
	f, file := viaParquet(t, o, func(w io.Writer, o output.Options) error { return output.Communities(w, []int{0, 1}, o) })
	assert.Equal(t, "=1", f.Columns[0].Word(0))
	assert.Contains(t, file, `{"error":0.5,"list_size":128,"seed":7}`)
	f, _ = viaParquet(t, o, func(w io.Writer, o output.Options) error {
		return output.Cohesion(w, pald.Dense(make([]float64, 4), 2), o)
	})
	assert.Equal(t, []string{"_point", "=1", "point"}, f.Header())
}
