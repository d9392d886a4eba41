package rank_test

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
)

// request is the arguments of rank.Compute.
type request struct {
	kernels       *kernel.Set
	src           matrix.Source
	order         order.Order
	lo, hi, pairs int
	wide          bool
}

// ranked calls use while the ranks' memory lasts.
func ranked(t *testing.T, r request, use func(*rank.Matrix)) {
	inPool(t, func(p *sched.Pool) { use(r.compute(p)) })
}

func shuffled(n int) order.Order {
	points := make([]int32, n)
	for i, point := range rand.New(rand.NewPCG(1, 2)).Perm(n) {
		points[i] = int32(point)
	}
	return order.Of(points)
}

// someRows draws only the rows that r ranks, so that long rows are cheap.
func someRows[T matrix.Float](r request, draw func(*rand.Rand) float64) matrix.Source {
	rows, random := make(matrix.Rows[T], r.order.Len()), rand.New(rand.NewPCG(3, 4))
	for x := r.lo; x < r.hi; x++ {
		row := make([]T, len(rows))
		for y := range row {
			row[y] = T(draw(random))
		}
		row[r.order.Point(x)], rows[r.order.Point(x)] = 0, row
	}
	return rows
}

func among(values ...float64) func(*rand.Rand) float64 {
	return func(r *rand.Rand) float64 { return values[r.IntN(len(values))] }
}

// sometimes is distinct values, with one of the given ones in every fifty.
func sometimes(values ...float64) func(*rand.Rand) float64 {
	return func(r *rand.Rand) float64 {
		if r.IntN(50) == 0 {
			return among(values...)(r)
		}
		return r.Float64()
	}
}

// checkRanks holds each row against a plain sort. Small integers may keep the gaps between them.
func checkRanks(t *testing.T, r request, m *rank.Matrix, gaps bool) {
	n, top, infinite := r.order.Len(), uint32(0), false
	for x := r.lo; x < r.hi; x++ {
		distances, got := make([]float64, n), make([]uint32, n)
		for y := range n {
			distances[y] = r.src.At(r.order.Point(x), r.order.Point(y))
		}
		distinct := slices.Compact(slices.Sorted(slices.Values(distances)))
		m.Row(x, 0, got)
		own := gaps && !slices.ContainsFunc(distances, func(d float64) bool { return !math.IsInf(d, 1) && got[slices.Index(distances, d)] != uint32(d) })
		for y, d := range distances {
			want, _ := slices.BinarySearch(distinct, d)
			switch {
			case math.IsInf(d, 1):
				want, infinite = int(m.Top), true
			case own:
				want, top = int(d), max(top, uint32(d))
			default:
				top = max(top, uint32(want))
			}
			if got[y] != uint32(want) || m.At(x, y) != got[y] {
				t.Fatalf("%g at (%d, %d) has rank %d by Row and %d by At, and should have %d", d, x, y, got[y], m.At(x, y), want)
			}
		}
	}
	if infinite {
		top++
	}
	require.Equal(t, top, m.Top)
	require.Equal(t, max(bits.Len32(top), kernel.MinDigitBits), m.Bits())

	xs := []uint16{uint16(r.hi - 1), uint16(r.lo), uint16(r.hi - 1)}
	for y := range min(n, 37) {
		narrow, wide := make([]uint32, 3), make([]uint32, 1)
		rank.Column(m, xs, y, narrow)
		rank.Column(m, []uint32{uint32(r.lo)}, y, wide)
		require.Equal(t, []uint32{m.At(r.hi-1, y), m.At(r.lo, y), m.At(r.hi-1, y), m.At(r.lo, y)}, slices.Concat(narrow, wide), "column %d", y)
	}
}

// clustered has too many values to hash, each of them several times, in groups that differ only in their last bits.
func clustered(groups, each int, step float64, others ...float64) func(*rand.Rand) float64 {
	return func(r *rand.Rand) float64 {
		if len(others) > 0 && r.IntN(20) == 0 {
			return among(others...)(r)
		}
		return float64(1+r.IntN(groups)) * (1 + step*float64(r.IntN(each)))
	}
}

func TestRanksAreThoseOfAPlainSort(t *testing.T) {
	inf, minusZero := math.Inf(1), math.Copysign(0, -1)
	require.NotEmpty(t, dispatch.Available())
	for name, draw := range map[string]func(*rand.Rand) float64{
		"distinct":                   (*rand.Rand).Float64,
		"some equal":                 func(r *rand.Rand) float64 { return float64(r.IntN(3000)) / 7 },
		"some zero or +Inf":          sometimes(0, minusZero, inf),
		"outliers":                   sometimes(0x1p-149, math.MaxFloat32),
		"equal in float32":           func(r *rand.Rand) float64 { return 1 + 0x1p-52*float64(r.IntN(1<<20)) },
		"many scales":                func(r *rand.Rand) float64 { return math.Ldexp(1+r.Float64(), r.IntN(2000)-1000) },
		"shared prefixes":            clustered(100, 3, 0x1p-23),
		"long shared prefixes":       clustered(4, 90, 0x1p-23, 0, minusZero),
		"prefixes shared in float64": clustered(70, 4, 0x1p-52, 0, inf),
		"prefixes shared with +Inf":  clustered(200, 2, 0x1p-23, math.MaxFloat32, 1e30, inf),
		"few values":                 among(0, minusZero, 0.25, 1.5, 1e30, inf),
		"all +Inf":                   among(inf),
		"small integers":             among(0, minusZero, 1, 2, 5, inf),
	} {
		t.Run(name, func(t *testing.T) {
			// The longest rows are past the sorting network, and the radix sort has other digits for each length.
			for i, n := range []int{2, 33, 300, 1025, 8200} {
				r := request{order: shuffled(n), lo: n / 2, hi: n/2 + max(min(n/2, 2000/n), 1), wide: i%2 == 1, pairs: n / 8 * (i % 3)}
				for _, r.src = range []matrix.Source{someRows[float32](r, draw), someRows[float64](r, draw)} {
					for _, r.kernels = range dispatch.Available() {
						t.Run(fmt.Sprintf("%d of %T on %s", n, r.src, r.kernels.Name), func(t *testing.T) {
							ranked(t, r, func(m *rank.Matrix) { checkRanks(t, r, m, name == "small integers") })
						})
					}
				}
			}
		})
	}
}

func TestHopCountsAreTheirOwnRanks(t *testing.T) {
	const n = 40
	hops := matrix.Hops{Data: make([]uint8, n*n), N: n}
	for at := range hops.Data {
		if at/n != at%n {
			hops.Data[at] = []uint8{1, 2, 4, 9, matrix.Unreachable}[(at/n)*(at%n)%5]
		}
	}
	before := slices.Clone(hops.Data)
	for _, src := range []matrix.Source{hops, matrix.Paged{Source: hops, Rows: 16, Evict: func() {}}} {
		for _, o := range []order.Order{order.Identity(n), shuffled(n)} {
			for _, kernels := range dispatch.Available() {
				r := request{kernels: kernels, src: src, order: o, lo: 3, hi: n}
				ranked(t, r, func(m *rank.Matrix) {
					checkRanks(t, r, m, true)
					assert.EqualValues(t, 10, m.Top)
					assert.True(t, m.ManyEqual(3, 1))
				})
			}
		}
	}
	assert.Equal(t, before, hops.Data)
}

func TestEqualDistancesAreListedUpToALimit(t *testing.T) {
	inf := math.Inf(1)
	rows := make(matrix.Rows[float64], 8)
	rows[7] = []float64{inf, 0.5, math.Copysign(0, -1), 0.75, 0.5, inf, 0.25, 0}
	reversed := order.Of([]int32{7, 6, 5, 4, 3, 2, 1, 0})
	want := []rank.Pair{{A: 0, B: 0}, {A: 0, B: 5}, {A: 2, B: 7}, {A: 3, B: 6}, {A: 5, B: 0}, {A: 5, B: 5}, {A: 6, B: 3}, {A: 7, B: 2}}
	for _, kernels := range dispatch.Available() {
		ranked(t, request{kernels: kernels, src: rows, order: reversed, hi: 1, pairs: len(want)}, func(m *rank.Matrix) {
			assert.Equal(t, []rank.Equals{{Pairs: want}}, m.Equals)
			assert.Equal(t, want[2:6], m.Equals[0].Among(1, 6))
			assert.False(t, m.ManyEqual(0, 1))
		})
		ranked(t, request{kernels: kernels, src: rows, order: reversed, hi: 1, pairs: len(want) - 1}, func(m *rank.Matrix) {
			assert.Equal(t, []rank.Equals{{Many: true}}, m.Equals)
		})
	}
}
