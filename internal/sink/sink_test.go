package sink_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
)

const n = 37

// cohesion differs for each pair of points, is exact in float32, and has rows that add up to less than 1.
func cohesion(x, z int) float64 { return float64(1+x*n+z) / (1 << 16) }

// pass is a way to give out the matrix.
type pass struct {
	order order.Order
	steps [][]matrix.Band
	piece int // the most entries in a Put
	long  bool
}

func intoMemory[T matrix.Float](t *testing.T, c pass, data []T) error {
	return c.run(t, func(p *sched.Pool) sink.Sink { return sink.NewMemory(p, c.order, data) })
}

func intoFile[T matrix.Float](t *testing.T, c pass, to sink.Storage) error {
	return c.run(t, func(p *sched.Pool) sink.Sink { return sink.NewFile[T](p, c.order, to, c.long, 0, n) })
}

func intoDepths(t *testing.T, c pass) []float64 {
	depths := sink.NewDepths(c.order)
	require.NoError(t, c.run(t, func(*sched.Pool) sink.Sink { return depths }))
	return depths.Values()
}

func (c pass) run(t *testing.T, open func(*sched.Pool) sink.Sink) error {
	return sched.Run(t.Context(), sched.Config{Threads: 2, Heap: true}, func(p *sched.Pool) {
		out := open(p)
		put := func(b matrix.Band) {
			p.Each(b.RowHi-b.RowLo, func(w *sched.Worker, i int) {
				for z0 := b.ColLo; z0 < b.ColHi; z0 += c.piece {
					values := make([]float64, min(c.piece, b.ColHi-z0))
					for k := range values {
						values[k] = cohesion(c.order.Point(b.RowLo+i), c.order.Point(z0+k))
					}
					out.Put(w, b.RowLo+i, z0, values)
				}
			})
		}
		for _, bands := range c.steps {
			out.Step(func() {
				for _, b := range bands {
					put(b)
				}
			}, bands...)
		}
		out.Finish()
	})
}

func passes() map[string]pass {
	band := func(rowLo, rowHi, colLo, colHi int) matrix.Band {
		return matrix.Band{RowLo: rowLo, RowHi: rowHi, ColLo: colLo, ColHi: colHi}
	}
	points := make([]int32, n)
	for i := range points {
		points[i] = int32((5*i + 3) % n)
	}
	rows := [][]matrix.Band{{band(0, 16, 0, n)}, {band(16, n, 0, n)}}
	columns := [][]matrix.Band{{band(0, n, 0, 16)}, {band(0, n, 16, n)}}
	stripes := [][]matrix.Band{{band(0, 16, 0, 16)}, {band(0, 16, 16, n), band(16, n, 0, 16)}, {band(16, n, 16, n)}}
	all := map[string]pass{}
	for name, o := range map[string]order.Order{"in order": order.Identity(n), "reordered": order.Of(points)} {
		all["whole rows "+name] = pass{o, rows, n, true}
		all["long parts of rows "+name] = pass{o, columns, n, true}
		all["pieces of rows "+name] = pass{o, rows, 8, false}
		all["columns "+name] = pass{o, columns, 8, false}
		all["pairs of stripes "+name] = pass{o, stripes, 8, false}
	}
	return all
}

// storage is a file in memory, which can fail.
type storage struct {
	data              []byte
	readErr, writeErr error
}

func (s storage) ReadAt(p []byte, at int64) (int, error) {
	if s.readErr != nil {
		return 0, s.readErr
	}
	return copy(p, s.data[at:]), nil
}

func (s storage) WriteAt(p []byte, at int64) (int, error) {
	if s.writeErr != nil {
		return 0, s.writeErr
	}
	return copy(s.data[at:], p), nil
}

func TestMemoryAndFileHoldTheMatrixInTheCallersOrder(t *testing.T) {
	holdTheMatrix[float32](t)
	holdTheMatrix[float64](t)
}

func holdTheMatrix[T matrix.Float](t *testing.T) {
	want := make([]T, n*n)
	for at := range want {
		want[at] = T(cohesion(at/n, at%n))
	}
	require.NotEmpty(t, passes())
	for name, c := range passes() {
		t.Run(fmt.Sprintf("%s as %T", name, T(0)), func(t *testing.T) {
			got := slices.Repeat([]T{-1}, n*n)
			require.NoError(t, intoMemory(t, c, got))
			assert.Equal(t, want, got, "in memory")

			file := storage{data: make([]byte, binary.Size(want))}
			require.NoError(t, intoFile[T](t, c, file))
			_, err := binary.Decode(file.data, binary.LittleEndian, got)
			require.NoError(t, err)
			assert.Equal(t, want, got, "in the file")
		})
	}
}

func TestDepthsAreTheSumsOfTheRows(t *testing.T) {
	want := make([]float64, n)
	for at := range n * n {
		want[at/n] += cohesion(at/n, at%n)
	}
	require.NotEmpty(t, passes())
	for name, c := range passes() {
		assert.Equal(t, want, intoDepths(t, c), name)
	}
}

func TestAFileReadsBackOnlyToPutColumnsInOrder(t *testing.T) {
	failure := errors.New("no reading")
	file := storage{data: make([]byte, 4*n*n), readErr: failure}
	assert.ErrorIs(t, intoFile[float32](t, passes()["columns reordered"], file), failure)
	for _, name := range []string{"columns in order", "whole rows reordered", "pieces of rows reordered"} {
		require.Contains(t, passes(), name)
		assert.NoError(t, intoFile[float32](t, passes()[name], file), name)
	}
}

func TestAFailedWriteEndsTheRun(t *testing.T) {
	failure := errors.New("no room")
	for _, name := range []string{"whole rows in order", "columns reordered"} {
		err := intoFile[float32](t, passes()[name], storage{writeErr: failure})
		assert.ErrorIs(t, err, failure, name)
		assert.ErrorContains(t, err, "writing row", name)
	}
}
