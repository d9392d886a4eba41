package dispatch_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/dispatch"
	"github.com/fastpald/fastpald/internal/guard"
	"github.com/fastpald/fastpald/internal/kernel"
)

// maker fills slices of exactly the length that a kernel may touch, against a guard page.
type maker struct {
	t     *testing.T
	r     *rand.Rand
	atEnd bool
}

func filled[T any](m maker, n int, value func() T) []T {
	s := guard.Slice[T](m.t, n, m.atEnd)
	for i := range s {
		s[i] = value()
	}
	return s
}

// small draws integers below limit, on which all sums are exact, so that results can be compared for equality.
func small[T float32 | float64 | int32 | uint32 | uint8](m maker, n, limit int) []T {
	return filled(m, n, func() T { return T(m.r.IntN(limit)) })
}

func distances[T kernel.Float](m maker, n int) []T {
	values := []T{-1, 0, T(math.Copysign(0, -1)), 0x1p-149, 1, 2, 3, T(math.Inf(1))}
	return filled(m, n, func() T { return values[m.r.IntN(len(values))] })
}

// agree runs a kernel and its Go loop on the same arguments, and wants the same results.
func agree[A any](t *testing.T, name string, got, want func(*A), arguments func(m maker) *A) {
	t.Run(name, func(t *testing.T) {
		for seed := range uint64(8) {
			with := func() *A { return arguments(maker{t, rand.New(rand.NewPCG(seed, 1)), seed%2 == 0}) }
			a, b := with(), with()
			got(a)
			want(b)
			require.True(t, reflect.DeepEqual(a, b), "seed %d", seed)
			require.False(t, reflect.DeepEqual(a, with()), "seed %d changes nothing", seed)
		}
	})
}

func TestKernelsAgreeWithTheirGoLoops(t *testing.T) {
	for _, set := range dispatch.Available() {
		t.Run(set.Name, func(t *testing.T) {
			t.Run("float32", func(t *testing.T) { testPaper(t, &set.F32) })
			t.Run("float64", func(t *testing.T) { testPaper(t, &set.F64) })
			testBalls(t, set)
			testTiles(t, set)
		})
	}
}

func testPaper[T kernel.Float](t *testing.T, k *kernel.Paper[T]) {
	const edge, strip = kernel.PairEdge, kernel.PairStrip
	radii := func(m maker, n int, symmetric bool) (toX, toY []T) {
		if toX = distances[T](m, n); symmetric {
			return toX, toX
		}
		return toX, distances[T](m, n)
	}
	for symmetric, run := range map[bool]func(*kernel.PairFocus[T]){true: k.PairFocus, false: k.PairFocusAsymmetric} {
		agree(t, fmt.Sprint("PairFocus symmetric=", symmetric), run, kernel.PairFocusGo[T], func(m maker) *kernel.PairFocus[T] {
			a := &kernel.PairFocus[T]{NX: 4 + 4*m.r.IntN(16), NZ: 1 + m.r.IntN(64)}
			a.X, a.Y, a.Outside = distances[T](m, a.NZ*edge), distances[T](m, a.NZ*edge), small[T](m, a.NX*edge, 9)
			a.ToX, a.ToY = radii(m, a.NX*edge, symmetric)
			return a
		})
	}
	for symmetric, run := range map[bool]func(*kernel.PairCohesion[T]){true: k.PairCohesion, false: k.PairCohesionAsymmetric} {
		agree(t, fmt.Sprint("PairCohesion symmetric=", symmetric), run, kernel.PairCohesionGo[T], func(m maker) *kernel.PairCohesion[T] {
			a := &kernel.PairCohesion[T]{NX: 4 + 4*m.r.IntN(16), NY: 1 + m.r.IntN(64)}
			pairs := (a.NX-1)*edge + a.NY
			a.X, a.Y, a.W = distances[T](m, a.NX*strip), distances[T](m, a.NY*strip), small[T](m, pairs, 99)
			a.CX, a.CY = small[T](m, a.NX*strip, 9), small[T](m, a.NY*strip, 9)
			a.ToX, a.ToY = radii(m, pairs, symmetric)
			return a
		})
	}
	agree(t, "Drain", k.Drain, kernel.DrainGo[T], func(m maker) *kernel.Drain[T] {
		n := 16 + 16*m.r.IntN(9)
		return &kernel.Drain[T]{From: small[T](m, n, 99), To: small[float64](m, n, 99)}
	})

	triplets := func(m maker) (k kernel.Triplets[T], xy, xz, yz int) {
		k.NX, k.Edge = 1+m.r.IntN(20), 16+16*m.r.IntN(4)
		xy, xz, yz = (k.NX-1)*k.Edge+kernel.TripletRows, k.NX*k.Edge, kernel.TripletRows*k.Edge
		k.XY, k.XZ, k.YZ = distances[T](m, xy), distances[T](m, xz), distances[T](m, yz)
		return k, xy, xz, yz
	}
	agree(t, "TripletFocus", k.TripletFocus, kernel.TripletFocusGo[T], func(m maker) *kernel.TripletFocus[T] {
		k, xy, xz, yz := triplets(m)
		return &kernel.TripletFocus[T]{Triplets: k, OutXY: small[T](m, xy, 9), OutXZ: small[T](m, xz, 9), OutYZ: small[T](m, yz, 9)}
	})
	agree(t, "TripletCohesion", k.TripletCohesion, kernel.TripletCohesionGo[T], func(m maker) *kernel.TripletCohesion[T] {
		k, xy, xz, yz := triplets(m)
		some := func(n int) []T { return small[T](m, n, 99) }
		return &kernel.TripletCohesion[T]{
			Triplets: k, WXY: some(xy), WXZ: some(xz), WYZ: some(yz),
			CXY: some(xy), CYX: some(xy), CXZ: some(xz), CZX: some(xz), CYZ: some(yz), CZY: some(yz),
		}
	})
}

func lines(m maker, n int) []kernel.Line {
	return filled(m, n, func() (line kernel.Line) {
		for i := range line {
			line[i] = m.r.Uint64()
		}
		return line
	})
}

func testBalls(t *testing.T, set *kernel.Set) {
	for digits := 1; digits <= kernel.BallDigits; digits++ {
		table := func(m maker, rows int) (a kernel.BallTable) {
			planes, size := 0, 0
			for ; a.Digits < digits; a.Digits++ {
				b := kernel.BallMinBits + m.r.IntN(5)
				a.Bits[a.Digits], planes, size = b, planes+b, size+1<<b+1
			}
			a.Planes, a.Table = lines(m, rows*planes), lines(m, size)
			return a
		}
		agree(t, fmt.Sprint("BallTable", digits), set.BallTable, kernel.BallTableGo, func(m maker) *kernel.BallTable { return new(table(m, 1)) })
		agree(t, fmt.Sprint("Balls", digits), set.Balls, kernel.BallsGo, func(m maker) *kernel.Balls {
			a := &kernel.Balls{NX: 1 + m.r.IntN(4), NZ: kernel.BallGroup * (1 + m.r.IntN(3))}
			a.X = table(m, a.NX)
			a.Z, a.Outside = lines(m, a.NZ*len(a.X.Table)), small[uint32](m, a.NX*a.NZ, 1<<20)
			digit, first := 0, 0
			a.Radii = filled(m, a.NX*a.NZ*2*digits, func() uint16 {
				line := first + m.r.IntN(1<<a.X.Bits[digit])
				if digit, first = digit+1, first+1<<a.X.Bits[digit]+1; digit == digits {
					digit, first = 0, 0
				}
				return uint16(64 * line)
			})
			return a
		})
	}
}

func testTiles(t *testing.T, set *kernel.Set) {
	const edge, span = kernel.TileEdge, kernel.TileSpan
	columns := func(m maker) []kernel.Column {
		return filled(m, span, func() (c kernel.Column) {
			for i := range edge {
				c.Rank[i], c.Weight[i] = m.r.Int32N(5)<<15, m.r.Int32N(1<<30/span)
			}
			return c
		})
	}
	steps := func(m maker) []uint8 { return small[uint8](m, 1+m.r.IntN(span), span) }
	radii := func(m maker) []int32 { return filled(m, edge*edge, func() int32 { return m.r.Int32N(5) << 15 }) }
	tile := func(m maker) *kernel.Tile {
		return &kernel.Tile{
			X: columns(m), Z: columns(m), Steps: steps(m), XZ: radii(m), ZX: radii(m),
			UnitX: small[float64](m, edge, 9), UnitZ: small[float64](m, edge, 9),
			CXZ: small[float64](m, edge*edge, 9), CZX: small[float64](m, edge*edge, 9),
		}
	}
	agree(t, "TileStrict", set.TileStrict, kernel.TileStrictGo, tile)
	agree(t, "TileTied", set.TileTied, kernel.TileTiedGo, tile)
	agree(t, "TileSum", set.TileSum, kernel.TileSumGo, func(m maker) *kernel.TileSum {
		return &kernel.TileSum{Columns: columns(m), Steps: steps(m), Unit: small[float64](m, edge, 9), Halves: 2, Sum: small[float64](m, edge, 9)}
	})
	agree(t, "Exceeds", set.Exceeds, kernel.ExceedsGo, func(m maker) *kernel.Exceeds {
		return &kernel.Exceeds{X: small[int32](m, 2*span, 5), Z: small[int32](m, 2*span, 5), Limits: [4]int32{m.r.Int32N(5), -1, 2, m.r.Int32N(5)}}
	})
}
