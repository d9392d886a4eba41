package pca

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/internal/read/compressed"
)

// sample has columns of falling spread that are mostly zero, but for one with a large offset and a constant one.
// Its last row repeats the first.
func sample(rows, columns int) block {
	r, b := rand.New(rand.NewPCG(uint64(rows), uint64(columns))), newBlock(rows, columns)
	for i := range rows {
		for k := range columns {
			if r.IntN(4) == 0 {
				b.row(i)[k] = (1 + r.NormFloat64()) / float64(1+k)
			}
		}
		b.row(i)[1] += 1e6
		b.row(i)[columns-1] = 0.1
	}
	copy(b.row(rows-1), b.row(0))
	return b
}

func compress(b block) compressed.Rows {
	rows := compressed.Rows{Starts: []int{0}, Dim: b.columns}
	for i := range b.rows {
		for k, v := range b.row(i) {
			if v != 0 {
				rows.Columns, rows.Values = append(rows.Columns, uint32(k)), append(rows.Values, v)
			}
		}
		rows.Starts = append(rows.Starts, len(rows.Values))
	}
	return rows
}

func bySVD(t *testing.T, b block, components int) []float64 {
	centred := mat.NewDense(b.rows, b.columns, slices.Clone(b.data))
	for k := range b.columns {
		column := mat.Col(nil, k, centred)
		for range 2 {
			floats.AddConst(-floats.Sum(column)/float64(b.rows), column)
		}
		centred.SetCol(k, column)
	}
	var svd mat.SVD
	var v, scores mat.Dense
	require.True(t, svd.Factorize(centred, mat.SVDThinV))
	svd.VTo(&v)
	for k := range components {
		axis := mat.Col(nil, k, &v)
		floats.Scale(math.Copysign(1, floats.Max(axis)+floats.Min(axis)), axis)
		v.SetCol(k, axis)
	}
	scores.Mul(centred, v.Slice(0, b.columns, 0, components))
	return scores.RawMatrix().Data
}

// routes reduces a table in each way, whatever its shape would choose.
var routes = map[string]func(r *run, b block) ([]float64, error){
	"dense, formed":   func(r *run, b block) ([]float64, error) { return r.dense(b.data, b.columns, true) },
	"dense, applied":  func(r *run, b block) ([]float64, error) { return r.dense(b.data, b.columns, false) },
	"sparse, formed":  func(r *run, b block) ([]float64, error) { return r.sparse(compress(b), true) },
	"sparse, applied": func(r *run, b block) ([]float64, error) { return r.sparse(compress(b), false) },
}

func newRun(ctx context.Context, components, threads int) *run {
	return &run{Job: Job{Components: components, Threads: threads, Kernels: dispatch.Available()[0]}, ctx: ctx}
}

func TestEveryRouteAgreesWithAnSVD(t *testing.T) {
	const components = 5
	for _, b := range []block{sample(300, 70), sample(70, 300), sample(2200, 12)} {
		want := bySVD(t, b, components)
		for name, route := range routes {
			got, err := route(newRun(t.Context(), components, 1), b)
			require.NoError(t, err)
			tolerance := 1e-3
			if name == "dense, formed" || name == "sparse, formed" {
				tolerance = 1e-7
			}
			assert.Less(t, floats.Distance(want, got, math.Inf(1)), tolerance, "%s, %d rows", name, b.rows)
			assert.Equal(t, got[:components], got[len(got)-components:], "%s: identical rows", name)
			again, err := route(newRun(t.Context(), components, 3), b)
			require.NoError(t, err)
			assert.True(t, slices.Equal(got, again), "%s: threads", name)
		}
	}
}

func TestIteratingOnAFormedMatrixFindsItsEigenvectors(t *testing.T) {
	const n = 270
	g := newBlock(n, n)
	for i := range n {
		g.row(i)[i] = 1 / float64(1+(i+n-100)%n)
	}
	vectors := newRun(t.Context(), 4, 2).leading(g)
	for k := range 4 {
		assert.InDelta(t, 1, math.Abs(vectors.row(100 + k)[k]), 1e-12)
	}
}

func TestComponentsBeyondTheRankAreZero(t *testing.T) {
	for _, shape := range [][2]int{{90, 70}, {70, 90}} {
		for rank := range 3 {
			b := newBlock(shape[0], shape[1])
			for i := range b.rows {
				for k := range 9 * rank {
					b.row(i)[k] = float64(i % (2 + k%rank))
				}
			}
			for name, route := range routes {
				got, err := route(newRun(t.Context(), 4, 2), b)
				require.NoError(t, err)
				var squares [4]float64
				for k, v := range got {
					squares[k%4] += v * v
				}
				assert.Less(t, floats.Sum(squares[rank:]), 1e-8, "%s, %v, rank %d", name, shape, rank)
				assert.InDelta(t, floats.Norm(bySVD(t, b, 4), 2), floats.Norm(got, 2), 1e-6, "%s, %v, rank %d", name, shape, rank)
			}
		}
	}
}

// countdown ends after it has been asked so many times.
type countdown struct {
	context.Context
	left *atomic.Int64
}

func (c countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationAtAnyStep(t *testing.T) {
	b := sample(66, 80)
	for name, route := range routes {
		ctx := countdown{t.Context(), new(atomic.Int64)}
		ctx.left.Store(math.MaxInt32)
		_, err := route(newRun(ctx, 2, 1), b)
		require.NoError(t, err)
		for asked, step := math.MaxInt32-ctx.left.Load(), int64(0); step < 10; step++ {
			ctx.left.Store(asked * step / 10)
			_, err = route(newRun(ctx, 2, 1), b)
			assert.ErrorIs(t, err, context.Canceled, name)
		}
	}
}

func BenchmarkDense(b *testing.B) {
	table := sample(70000, 784)
	for b.Loop() {
		_, _, err := newRun(b.Context(), 50, 0).Dense(b.Context(), table.data, table.columns)
		require.NoError(b, err)
	}
}

func BenchmarkSparse(b *testing.B) {
	for _, each := range []int{100, 500} {
		b.Run(fmt.Sprintf("entries=%d", each), func(b *testing.B) {
			r, rows := rand.New(rand.NewPCG(1, 1)), compressed.Rows{Starts: []int{0}, Dim: 20000}
			for i := range 100000 {
				for k := range each {
					column := k*rows.Dim/each + r.IntN(rows.Dim/each)
					rows.Columns, rows.Values = append(rows.Columns, uint32(column)), append(rows.Values, float64(1+r.IntN(2+4*max(0, 1-(column+i)%30))))
				}
				rows.Starts = append(rows.Starts, len(rows.Values))
			}
			for b.Loop() {
				_, _, err := newRun(b.Context(), 50, 0).Sparse(b.Context(), rows)
				require.NoError(b, err)
			}
		})
	}
}
