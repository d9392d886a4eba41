package matrix_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

func scan(t *testing.T, kernels *kernel.Set, src matrix.Source, part, parts int) (facts matrix.Facts) {
	require.NoError(t, sched.Run(t.Context(), sched.Config{Threads: 2, Heap: true}, func(p *sched.Pool) {
		facts = matrix.Scan(p, kernels, src, part, parts)
	}))
	return facts
}

// entry is symmetric, fits a byte among 9 points, and is +Inf for one pair.
func entry(i, j int) float64 {
	switch {
	case i == j:
		return 0
	case min(i, j) == 2 && max(i, j) == 5:
		return math.Inf(1)
	}
	return float64(min(i, j)*10 + max(i, j))
}

func dense[T matrix.Float](n, stride int) matrix.Dense[T] {
	d := matrix.Dense[T]{Data: slices.Repeat([]T{-1}, n*stride), N: n, Stride: stride}
	for at := range n * n {
		d.Data[at/n*stride+at%n] = T(entry(at/n, at%n))
	}
	return d
}

func condensed[T matrix.Float](n int) matrix.Condensed[T] {
	c := matrix.Condensed[T]{N: n}
	for i := range n {
		for j := i + 1; j < n; j++ {
			c.Data = append(c.Data, T(entry(i, j)))
		}
	}
	return c
}

func TestEveryLayoutGivesEveryPartOfEveryRow(t *testing.T) {
	const n = 9
	hops := matrix.Hops{N: n}
	for _, v := range dense[float64](n, n).Data {
		hops.Data = append(hops.Data, uint8(min(v, matrix.Unreachable)))
	}
	fill := func(i, j int, dst []float64) {
		for k := range dst {
			dst[k] = entry(i, j+k)
		}
	}
	for name, c := range map[string]struct {
		src      matrix.Source
		elem     matrix.Elem
		mirrored bool
	}{
		"dense":       {dense[float32](n, n), matrix.Float32, false},
		"strided":     {dense[float64](n, n+3), matrix.Float64, false},
		"rows":        {matrix.Rows[float32](slices.Collect(slices.Chunk(dense[float32](n, n).Data, n))), matrix.Float32, false},
		"condensed32": {condensed[float32](n), matrix.Float32, true},
		"condensed64": {condensed[float64](n), matrix.Float64, true},
		"hops":        {hops, matrix.Byte, false},
		"entries":     {matrix.Func{N: n, Entry: entry}, matrix.Float64, false},
		"fills":       {matrix.Func{N: n, Symmetric: true, Entry: entry, Fill: fill}, matrix.Float64, true},
	} {
		t.Run(name, func(t *testing.T) {
			require.Equal(t, []any{n, c.elem, c.mirrored}, []any{c.src.Len(), c.src.Elem(), c.src.Mirrored()})
			for at := range n * n {
				i, j := at/n, at%n
				require.Equal(t, entry(i, j), c.src.At(i, j))
				for length := 1; j+length <= n; length++ {
					want := make([]float64, length)
					fill(i, j, want)
					require.Equal(t, want, matrix.Row(c.src, i, j, slices.Repeat([]float64{-1}, length)), "from (%d, %d)", i, j)
					narrow := matrix.Row(c.src, i, j, slices.Repeat([]float32{-1}, length))
					require.Equal(t, want, matrix.As(narrow, make([]float64, length)), "from (%d, %d)", i, j)
				}
			}
		})
	}
}

func TestScanFindsTheFirstFault(t *testing.T) {
	t.Run("float32", scanFaults[float32])
	t.Run("float64", scanFaults[float64])
}

func scanFaults[T matrix.Float](t *testing.T) {
	const n = 270 // whole tiles off the diagonal, and ragged ones
	type cells = map[matrix.Cell]float64
	cell := func(row, col int) matrix.Cell { return matrix.Cell{Row: row, Col: col} }
	require.NotEmpty(t, dispatch.Available())
	for name, c := range map[string]struct {
		set                 cells
		invalid, asymmetric *matrix.Cell
		twins               []int
	}{
		"none":           {},
		"-0 equals 0":    {set: cells{cell(3, 200): math.Copysign(0, -1), cell(200, 3): 0}, twins: []int{3, 200}},
		"a one-way zero": {set: cells{cell(269, 1): 0}, asymmetric: new(cell(1, 269)), twins: []int{269}},
		"asymmetry":      {set: cells{cell(140, 9): 0.5, cell(20, 21): 0.5}, asymmetric: new(cell(9, 140))},
		"the diagonal":   {set: cells{cell(131, 131): 1}, invalid: new(cell(131, 131))},
		"negative":       {set: cells{cell(7, 130): -1, cell(130, 7): -1, cell(8, 9): -2, cell(9, 8): -2}, invalid: new(cell(7, 130))},
		"NaN":            {set: cells{cell(7, 130): math.NaN(), cell(130, 7): math.NaN()}, invalid: new(cell(7, 130)), asymmetric: new(cell(7, 130))},
	} {
		d := dense[T](n, n+1)
		for at, v := range c.set {
			d.Data[at.Row*d.Stride+at.Col] = T(v)
		}
		want := matrix.Facts{Invalid: c.invalid, Asymmetric: c.asymmetric, Twin: make([]bool, n)}
		for _, i := range c.twins {
			want.Twin[i] = true
		}
		for _, kernels := range dispatch.Available() {
			assert.Equal(t, want, scan(t, kernels, d, 0, 1), "%s, on %s", name, kernels.Name)
		}
	}
}

func TestScanOfACondensedMatrixMarksBothTwins(t *testing.T) {
	const n = 140
	c, want := condensed[float32](n), make([]bool, n)
	c.Data[n-2], want[0], want[n-1] = 0, true, true
	assert.Equal(t, matrix.Facts{Twin: want}, scan(t, dispatch.Available()[0], c, 0, 1))
}

func TestExactlyOnePartOfAScanSeesAFault(t *testing.T) {
	const n, parts = 270, 3
	for _, at := range []matrix.Cell{{Row: 1, Col: 0}, {Row: 5, Col: 130}, {Row: 260, Col: 5}, {Row: 130, Col: 269}, {Row: 268, Col: 269}} {
		d := dense[float32](n, n)
		d.Data[at.Row*n+at.Col] = -1
		var found []matrix.Cell
		for part := range parts {
			facts := scan(t, dispatch.Available()[0], d, part, parts)
			if facts.Invalid != nil {
				found = append(found, *facts.Invalid)
			}
		}
		assert.Equal(t, []matrix.Cell{at}, found)
	}
}

func TestAPagedMatrixIsReadByParts(t *testing.T) {
	evictions, whole := 0, matrix.Func{N: 50}
	paged := matrix.Paged{Source: whole, Rows: 20, Evict: func() { evictions++ }}
	windows := func(src matrix.Source, unit int) (all [][2]int) {
		for lo, hi := range matrix.Windows(src, unit) {
			all = append(all, [2]int{lo, hi})
		}
		return all
	}
	assert.Equal(t, [][2]int{{0, 50}}, windows(whole, 8))
	assert.Equal(t, [][2]int{{0, 16}, {16, 32}, {32, 48}, {48, 50}}, windows(paged, 8))
	assert.Equal(t, 4, evictions)
	assert.Equal(t, [][2]int{{0, 32}, {32, 50}}, windows(paged, 32), "a window has at least one unit")

	area := 0
	for b := range matrix.Bands(paged, 4) {
		assert.LessOrEqual(t, b.RowHi-b.RowLo+b.ColHi-b.ColLo, paged.Rows)
		assert.LessOrEqual(t, b.RowLo, b.ColLo)
		area += b.Area()
		if b != b.Mirror() {
			area += b.Mirror().Area()
		}
	}
	assert.Equal(t, 50*50, area)

	evictions = 0
	for i := range 3*matrix.WalkRows - 1 {
		matrix.Walked(paged, i)
	}
	assert.Equal(t, 2, evictions)
}

func TestOverlaps(t *testing.T) {
	data := make([]float32, 20)
	strided := matrix.Dense[float32]{Data: data, N: 3, Stride: 5}
	assert.True(t, matrix.Overlaps(strided, data[12:]))
	assert.True(t, matrix.Overlaps(strided, data[3:6]))
	assert.False(t, matrix.Overlaps(strided, data[3:5]), "between two rows")
	assert.False(t, matrix.Overlaps(strided, data[13:]))
	assert.True(t, matrix.Overlaps(matrix.Condensed[float32]{Data: data[:3], N: 3}, data[2:]))
	assert.False(t, matrix.Overlaps(matrix.Condensed[float32]{Data: data[:3], N: 3}, data[3:]))
	assert.True(t, matrix.Overlaps(matrix.Rows[float32]{data[:2], data[8:10]}, data[9:]))
	assert.False(t, matrix.Overlaps(matrix.Rows[float32]{data[:2], data[8:10]}, data[2:8]))
}
