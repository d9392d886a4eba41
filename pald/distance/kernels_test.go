package distance

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/internal/testutil/guard"
	"github.com/fastpald/fastpald/pald"
)

// guardedArgs gives a kernel slices that are no longer than it may touch.
func guardedArgs(t *testing.T, rows, dim, count int, atEnd bool) *kernel.DistanceArgs {
	r := rand.New(rand.NewPCG(uint64(dim), uint64(count)))
	filled := func(n int) []float64 {
		s := guard.Slice[float64](t, n, atEnd)
		for i := range s {
			s[i] = float64(r.IntN(9)-4) / 7
		}
		return s
	}
	a := &kernel.DistanceArgs{Dim: dim, Count: count, PanelStride: (dim + 1) * lanes, SumStride: count*lanes + 3}
	a.Rows = filled((dim-1)*lanes + rows)
	a.Panels = filled((count-1)*a.PanelStride + dim*lanes)
	a.Sums = filled((rows-1)*a.SumStride + count*lanes)
	return a
}

func TestKernelsMatchGoBetweenGuardPages(t *testing.T) {
	for _, set := range dispatch.Available() {
		for op := range kernel.DistanceOps {
			for _, shape := range [][3]int{{1, 1, 1}, {1, 37, 3}, {tileRows, 1, 1}, {tileRows, 2, 5}, {tileRows, 37, 2}} {
				for _, atEnd := range []bool{false, true} {
					got := guardedArgs(t, shape[0], shape[1], shape[2], atEnd)
					want := *got
					want.Sums = slices.Clone(got.Sums)
					set.Distance[op].Run(shape[0], got)
					kernel.DistanceTile(op, shape[0], &want)
					require.Equal(t, want.Sums, got.Sums, "%s, op %d, shape %v", set.Name, op, shape)
				}
			}
		}
	}
}

func TestShortSlicesNeverReachAKernel(t *testing.T) {
	for k := range 3 {
		a := guardedArgs(t, tileRows, 3, 2, true)
		s := []*[]float64{&a.Rows, &a.Panels, &a.Sums}[k]
		*s = (*s)[:len(*s)-1]
		assert.Panics(t, func() { dispatch.Available()[0].Distance[kernel.DistanceSquares].Run(tileRows, a) })
	}
}

func TestTheOptionAndThenTheEnvironmentChooseTheKernels(t *testing.T) {
	chosen := func(isa pald.ISA) *kernel.Set {
		m, err := OnDemand(randomPoints(3, 2), Options{ISA: isa})
		require.NoError(t, err)
		return m.(onDemand).space.(*packed).kernels
	}
	for _, set := range dispatch.Available() {
		t.Setenv("PALD_ISA", set.Name)
		assert.Same(t, set, chosen(""))
		t.Setenv("PALD_ISA", "go")
		assert.Same(t, set, chosen(pald.ISA(set.Name)))
	}
	t.Setenv("PALD_ISA", "auto")
	assert.Same(t, dispatch.Available()[0], chosen(pald.AutoISA))
	_, err := Compute(t.Context(), randomPoints(3, 2), Options{ISA: "sse"})
	assert.ErrorIs(t, err, pald.ErrUnavailable)
}

func BenchmarkCompute(b *testing.B) {
	for _, size := range [][2]int{{2712, 300}, {4096, 2}} {
		p := randomPoints(size[0], size[1])
		for _, set := range dispatch.Available() {
			b.Run(fmt.Sprintf("n=%d/dim=%d/isa=%s", p.N, p.Dim, set.Name), func(b *testing.B) {
				b.Setenv("PALD_ISA", set.Name)
				for b.Loop() {
					_, err := Compute(b.Context(), p, Options{Threads: 1})
					require.NoError(b, err)
				}
			})
		}
	}
}

func BenchmarkFillRow(b *testing.B) {
	for _, size := range [][2]int{{2712, 300}, {4096, 2}} {
		b.Run(fmt.Sprintf("n=%d/dim=%d", size[0], size[1]), func(b *testing.B) {
			m, err := OnDemand(randomPoints(size[0], size[1]), Options{})
			require.NoError(b, err)
			row := make([]float64, size[0])
			for b.Loop() {
				m.(onDemand).FillRow(7, 0, row)
			}
		})
	}
}
