package input_test

import (
	"bufio"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/testutil/sharedtest"
	"github.com/fastpald/fastpald/pald/input"
)

// csvMatrix writes a symmetric matrix with names, as pandas would, and returns its path and size.
func csvMatrix(t testing.TB, n int, format func([]byte, float64) []byte) (string, int64) {
	path := filepath.Join(t.TempDir(), "d.csv")
	f, err := os.Create(path)
	require.NoError(t, err)
	w := bufio.NewWriter(f)
	var row []byte
	for j := range n {
		row = strconv.AppendInt(append(row, ",p"...), int64(j), 10)
	}
	for i := 0; i <= n; i++ {
		_, err = w.Write(append(row, '\n'))
		require.NoError(t, err)
		row = strconv.AppendInt(append(row[:0], 'p'), int64(i), 10)
		for j := range n {
			row = format(append(row, ','), entry(i, j))
		}
	}
	require.NoError(t, w.Flush())
	info, err := f.Stat()
	require.NoError(t, err)
	require.NoError(t, f.Close())
	return path, info.Size()
}

func entry(i, j int) float64 {
	if i == j {
		return 0
	}
	var source rand.PCG
	source.Seed(uint64(min(i, j)), uint64(max(i, j)))
	return float64(source.Uint64()>>11) / (1 << 53)
}

func shortest(b []byte, v float64) []byte { return strconv.AppendFloat(b, v, 'g', -1, 64) }

// BenchmarkCSVMatrix reads and checks 4,096 points. allocated-MB is what it takes beyond the matrix.
func BenchmarkCSVMatrix(b *testing.B) {
	const n = 4096
	for _, c := range []struct {
		name   string
		format func([]byte, float64) []byte
	}{
		{"17 digits", shortest},
		{"savetxt", func(b []byte, v float64) []byte { return strconv.AppendFloat(b, v, 'e', 18, 64) }},
		{"6 decimals", func(b []byte, v float64) []byte { return strconv.AppendFloat(b, v, 'f', 6, 64) }},
		{"counts", func(b []byte, v float64) []byte { return strconv.AppendInt(b, int64(1000*v), 10) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			path, size := csvMatrix(b, n, c.format)
			b.SetBytes(size)
			var extra int64
			for b.Loop() {
				extra = allocated(func() {
					_, err := input.Open(b.Context(), path, input.Options{})
					require.NoError(b, err)
				}) - 8*n*n
			}
			b.ReportMetric(float64(extra)/1e6, "allocated-MB")
		})
	}
}

func BenchmarkOpenMapped(b *testing.B) {
	path := line(b, 4096, func([]float32) {})
	for b.Loop() {
		d, err := input.Open(b.Context(), path, input.Options{DeferCheck: true})
		require.NoError(b, err)
		require.NoError(b, d.Close())
	}
}

func BenchmarkEdgeList(b *testing.B) {
	path := sharedtest.Path(b, "data/snap/ca-GrQc.txt")
	for b.Loop() {
		_, err := input.Open(b.Context(), path, input.Options{})
		require.NoError(b, err)
	}
}

// allocated counts garbage too, so it bounds the peak.
func allocated(work func()) int64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return int64(after.TotalAlloc - before.TotalAlloc)
}

func TestLargeMatrixIsExactAndLean(t *testing.T) {
	const n = 1000
	path, _ := csvMatrix(t, n, shortest)
	var d *input.Data
	assert.Less(t, allocated(func() { d = mustOpen(t, path, input.Options{}) }), int64(8*n*n+32<<20))
	for i, row := range distances(t, d) {
		for j, v := range row {
			if v != entry(i, j) {
				t.Fatalf("[%d, %d] = %v, not %v", i, j, v, entry(i, j))
			}
		}
	}
}
