package focus_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

const n = 150

func size(x, y int) int {
	if x == y {
		return 0
	}
	return 2 + (x*y+x+y)%(n-1)
}

func outsideOf(x, from, to int) (outside []uint32) {
	for y := from; y < to; y++ {
		outside = append(outside, uint32(n-size(x, y)))
	}
	return outside
}

func checkRows(t *testing.T, rows focus.Rows, lo, hi int) {
	stride := focus.Stride(n)
	got := slices.Repeat([]uint32{999}, (hi-lo)*stride)
	rows.Read(lo, hi, got, stride)
	for x := lo; x < hi; x++ {
		for y := range n {
			if read := int(got[(x-lo)*stride+y]); read != size(x, y) || rows.At(x, y) != read {
				t.Fatalf("(%d, %d) is %d by Read and %d by At, and should be %d", x, y, read, rows.At(x, y), size(x, y))
			}
		}
		require.Equal(t, slices.Repeat([]uint32{999}, stride-n), got[(x-lo)*stride:][n:stride], "what follows a row stays")
	}
}

func TestSizesGiveBackWholeRows(t *testing.T) {
	for _, kernels := range dispatch.Available() {
		for width, wide := range map[int]bool{2: false, 4: true} {
			s := focus.New(nil, kernels, n, wide)
			for x := range n {
				for y := 0; y < n; y += 64 {
					focus.PutOutside(s, x, y, outsideOf(x, y, y+64))
				}
			}
			for _, rows := range [][2]int{{0, n}, {16, 32}, {37, 42}, {n - 1, n}} {
				checkRows(t, s, rows[0], rows[1])
			}
			require.Len(t, s.Bytes(0, n), n*(n-1)/2*width)
			require.Len(t, s.Bytes(n-3, n-1), 3*width)

			weights := []float64{9, 9, 9, 9}
			focus.Weights(s, focus.Reciprocals[float64](n), n-3, n-3, weights)
			require.Equal(t, []float64{0, 1 / float64(size(n-3, n-2)), 1 / float64(size(n-3, n-1)), 0}, weights)
		}
	}
}

func TestStripesCompleteEachOther(t *testing.T) {
	const cut = 80
	for _, kernels := range dispatch.Available() {
		require.NoError(t, sched.Run(t.Context(), sched.Config{Threads: 2, Heap: true}, func(p *sched.Pool) {
			stripe := func(lo, hi int) focus.Stripe[uint16] {
				s := focus.Stripe[uint16]{N: n, Lo: lo, Data: slices.Repeat([]uint16{999}, (hi-lo)*n), Move: kernels.Move16}
				for x := lo; x < hi; x++ {
					s.PutOutside(x, x+1, outsideOf(x, x+1, n))
				}
				s.Mirror(p, hi)
				return s
			}
			upper, lower, passed := stripe(0, cut), stripe(cut, n), make([]uint16, cut*(n-cut))
			upper.Transposed(p, matrix.Band{RowHi: cut, ColLo: cut, ColHi: n}, passed)
			lower.Paste(matrix.Band{RowLo: cut, RowHi: n, ColHi: cut}, passed)
			checkRows(t, upper, 0, cut)
			checkRows(t, lower, cut, n)
		}))
	}
}

func TestSumsOfWeightsAreCloseAndTheSameOnEveryCPU(t *testing.T) {
	r, plain := rand.New(rand.NewPCG(1, 2)), focus.Weigher{Kernels: new(kernel.Go(1 << 20))}
	for _, count := range []int{1, 512, 513, 20000} {
		sizes, want, exact := make([]uint32, focus.Padded(count)), make([]float64, focus.Padded(count)), new(big.Float).SetPrec(200)
		for y := range count {
			sizes[y] = 2 + r.Uint32N(1000)
			want[y] = focus.Weight(int(sizes[y]))
			exact.Add(exact, big.NewFloat(want[y]))
		}
		sum, _ := exact.Float64()
		require.InEpsilon(t, sum, plain.Sum(want), 0x1p-50)
		for _, kernels := range dispatch.Available() {
			w, weights := focus.Weigher{Kernels: kernels}, make([]float64, len(sizes))
			w.Invert(weights, sizes)
			require.Equal(t, want, weights, kernels.Name)
			require.Equal(t, plain.Sum(want), w.Sum(weights), kernels.Name)
		}
	}
}
