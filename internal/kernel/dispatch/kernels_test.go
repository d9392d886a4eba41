package dispatch_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/internal/testutil/guard"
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
func small[T float32 | float64 | int32 | uint32 | uint16](m maker, n, limit int) []T {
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
			testRows(t, set)
			testBalls(t, set)
			testMarks(t, set)
			testDistances(t, set)
			testSearch(t, set)
			testLists(t, set)
			testPlace(t, set)
			assembly := set.Name == "avx512" || set.Name == "avx2"
			require.Equal(t, []bool{assembly, assembly, assembly}, []bool{set.Prefixes != nil, set.Sort != nil, set.Spin != nil})
			if assembly {
				testSort(t, set)
				spin := kernel.Spin{Rounds: 3}
				set.Spin(&spin)
				require.Positive(t, spin.Lanes)
			}
		})
	}
}

func testDistances(t *testing.T, set *kernel.Set) {
	const lanes = kernel.DistanceLanes
	for op := range kernel.DistanceOps {
		for rows, run := range map[int]func(*kernel.DistanceArgs){1: set.Distance[op].Row, kernel.DistanceRows: set.Distance[op].Tile} {
			want := func(a *kernel.DistanceArgs) { kernel.DistanceTile(op, rows, a) }
			agree(t, fmt.Sprint("Distance op=", op, " rows=", rows), run, want, func(m maker) *kernel.DistanceArgs {
				dim, count := 1+m.r.IntN(9), 1+m.r.IntN(5)
				a := &kernel.DistanceArgs{Dim: dim, Count: count, PanelStride: (dim + 1) * lanes, SumStride: count*lanes + 3}
				a.Rows, a.Panels = small[float64](m, (dim-1)*lanes+rows, 9), small[float64](m, (count-1)*a.PanelStride+dim*lanes, 9)
				a.Sums = small[float64](m, (rows-1)*a.SumStride+count*lanes, 3)
				return a
			})
		}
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

	spare := guard.Slice[T](t, 4*kernel.TripletRows*64, true)
	triplets := func(m maker) (k kernel.Triplets[T], xy, xz, yz int) {
		k.NX, k.Edge = 1+m.r.IntN(20), 16+16*m.r.IntN(4)
		k.NZ = 16 + 16*m.r.IntN(k.Edge/16)
		xy, xz, yz = (k.NX-1)*k.Edge+kernel.TripletRows, k.NX*k.Edge, kernel.TripletRows*k.Edge
		k.XY, k.XZ, k.YZ = distances[T](m, xy), distances[T](m, xz), distances[T](m, yz)
		k.Spare = spare[len(spare)-4*yz:]
		return k, xy, xz, yz
	}
	agree(t, "TripletFocus", k.TripletFocus, kernel.TripletFocusGo[T], func(m maker) *kernel.TripletFocus[T] {
		k, xy, xz, yz := triplets(m)
		return &kernel.TripletFocus[T]{Triplets: k, OutXY: small[T](m, xy, 9), OutXZ: small[T](m, xz, 9), OutYZ: small[T](m, yz, 9)}
	})
	for _, strict := range []bool{false, true} {
		agree(t, fmt.Sprint("TripletCohesion strict=", strict), k.TripletCohesion, kernel.TripletCohesionGo[T], func(m maker) *kernel.TripletCohesion[T] {
			k, xy, xz, yz := triplets(m)
			some, wide := func(n int) []T { return small[T](m, n, 99) }, func(n int) []float64 { return small[float64](m, n, 99) }
			return &kernel.TripletCohesion[T]{
				Triplets: k, Strict: strict, WXY: some(xy), WXZ: some(xz), WYZ: some(yz),
				CXY: wide(xy), CYX: wide(xy), CXZ: some(xz), CZX: some(xz), CYZ: wide(yz), CZY: wide(yz),
			}
		})
	}
}

func vectors(m maker, n int) []kernel.Vector {
	return filled(m, n, func() (v kernel.Vector) {
		for i := range v {
			v[i] = m.r.Uint32()
		}
		return v
	})
}

// byValue adapts a kernel that takes its argument by value.
func byValue[A any](run func(A)) func(*A) { return func(a *A) { run(*a) } }

func testSort(t *testing.T, set *kernel.Set) {
	agree(t, "Prefixes", set.Prefixes, kernel.PrefixesGo, func(m maker) *kernel.Prefixes {
		n, width := kernel.PrefixGroup*(1+m.r.IntN(60)), 1+m.r.Uint32N(1<<30)
		return &kernel.Prefixes{
			Keys: filled(m, n, m.r.Uint32), Items: small[uint32](m, n, 9),
			Least: m.r.Uint32N(1 << 30), Width: width, Scale: 1e6 / float32(width), Shift: 10, First: kernel.SortLeast,
		}
	})
	for _, blocks := range []int{1, 2, 3, 4, 5, 7, 8, 9, 21, 33, 64} {
		agree(t, fmt.Sprint("Sort blocks=", blocks), byValue(set.Sort), byValue(kernel.SortGo), func(m maker) *kernel.Sort {
			values := []uint32{2, 300, kernel.SortGreatest - kernel.SortLeast}[m.r.IntN(3)]
			return &kernel.Sort{Items: filled(m, blocks*kernel.SortBlock, func() uint32 { return kernel.SortLeast + m.r.Uint32N(values) })}
		})
	}
}

func testMovers[C kernel.Code](t *testing.T, k kernel.Movers[C]) {
	codes := func(m maker, n int) []C { return filled(m, n, func() C { return C(m.r.Uint32()) }) }
	top := uint32(^C(0) / 4 * 3)
	agree(t, fmt.Sprintf("Widen %T", C(0)), byValue(k.Widen), byValue(kernel.WidenGo[C]), func(m maker) *kernel.Widen[C] {
		n := kernel.MoveGroup + m.r.IntN(30)
		return &kernel.Widen[C]{From: codes(m, n), To: small[uint32](m, n, 9), Top: top}
	})
	agree(t, fmt.Sprintf("Turn %T", C(0)), byValue(k.Turn), byValue(kernel.TurnGo[C]), func(m maker) *kernel.Turn[C] {
		cols, a := kernel.MoveGroup*(1+m.r.IntN(3)), &kernel.Turn[C]{Stride: kernel.MoveGroup + m.r.IntN(9), Top: top}
		for r := range a.Rows {
			a.Rows[r] = codes(m, cols)
		}
		a.To = small[uint32](m, (cols-1)*a.Stride+kernel.MoveGroup, 9)
		return a
	})
	agree(t, fmt.Sprintf("Radii %T", C(0)), k.Radii, kernel.RadiiGo[C], func(m maker) *kernel.Radii[C] {
		d := kernel.DigitsOf(kernel.MinDigitBits+m.r.IntN(kernel.MaxRankBits-kernel.MinDigitBits+1), 5+m.r.IntN(2))
		a := &kernel.Radii[C]{Stride: edge + m.r.IntN(9), Ahead: m.r.IntN(1 << 20), Top: min(top, 1<<d.Planes()-1), Fields: d.Fields(4 << m.r.IntN(2))}
		a.Ranks, a.Places = codes(m, (edge-1)*a.Stride+edge), &guard.Slice[kernel.Places](m.t, 1, m.atEnd)[0]
		for i := range a.Ranks {
			if m.r.IntN(4) > 0 {
				a.Ranks[i] = C(1 + m.r.Uint32N(a.Top))
			}
		}
		return a
	})
}

func testRows(t *testing.T, set *kernel.Set) {
	testMovers(t, set.Move8)
	testMovers(t, set.Move16)
	testMovers(t, set.Move32)
	bounds := func(run func(kernel.Range) kernel.Bounds) func(*kernel.RangeResult) {
		return func(a *kernel.RangeResult) { a.Bounds = run(a.Range) }
	}
	agree(t, "Range", bounds(set.Range), bounds(kernel.RangeGo), func(m maker) *kernel.RangeResult {
		a := kernel.Range{Rows: 1 + m.r.IntN(4), Cols: kernel.MoveGroup * (1 + m.r.IntN(3)), Stride: 29}
		a.Values = filled(m, (a.Rows-1)*a.Stride+a.Cols, m.r.Uint32)
		return &kernel.RangeResult{Range: a}
	})
	for bits := kernel.MinDigitBits; bits <= kernel.MaxRankBits; bits++ {
		for _, panel := range slices.Compact([]int{set.Focus.Panel, set.Cohesion.Panel}) {
			agree(t, fmt.Sprint("Slice bits=", bits, " panel=", panel), byValue(set.Slice), byValue(kernel.SliceGo), func(m maker) *kernel.Slice {
				return &kernel.Slice{Ranks: small[uint32](m, panel, 1<<bits), Planes: filled(m, bits*panel/64, m.r.Uint64), Bits: bits}
			})
		}
	}
	reals := func(m maker, groups int) []float64 { return filled(m, groups*kernel.WeightGroup, m.r.Float64) }
	group := func(m maker) *[kernel.WeightGroup]float64 { return (*[kernel.WeightGroup]float64)(reals(m, 1)) }
	agree(t, "Invert", byValue(set.Invert), byValue(kernel.InvertGo), func(m maker) *kernel.Invert {
		return &kernel.Invert{Sizes: small[uint32](m, 3*kernel.WeightGroup, 20), Weights: reals(m, 3)}
	})
	agree(t, "Total", byValue(set.Total), byValue(kernel.TotalGo), func(m maker) *kernel.Total {
		return &kernel.Total{Values: reals(m, 1+m.r.IntN(5)), Sums: group(m)}
	})
	agree(t, "Heaviest", set.Heaviest, kernel.HeaviestGo, func(m maker) *kernel.Heaviest {
		return &kernel.Heaviest{Weights: reals(m, 1+m.r.IntN(5)), Sum: 9}
	})
	for _, inPlace := range []bool{false, true} {
		agree(t, fmt.Sprint("Quantize inPlace=", inPlace), byValue(set.Quantize), byValue(kernel.QuantizeGo), func(m maker) *kernel.Quantize {
			n := 1 + m.r.IntN(5)
			a := &kernel.Quantize{Weights: reals(m, n), Ints: small[int32](m, n*kernel.WeightGroup, 9), Rest: reals(m, n), Scale: 1e9, Offset: float64(m.r.IntN(2)) / 2}
			if inPlace {
				a.Rest = a.Weights
			}
			return a
		})
	}
	agree(t, "Deviation", set.Deviation, kernel.DeviationGo, func(m maker) *kernel.Deviation {
		values := filled(m, (1+m.r.IntN(5))*kernel.WeightGroup, m.r.NormFloat64)
		return &kernel.Deviation{Values: values, Above: [4]float64{1, 2, 3, 4}, Below: [4]float64{5, 6, 7, 8}}
	})
	agree(t, "Scale", byValue(set.Scale), byValue(kernel.ScaleGo), func(m maker) *kernel.Scale {
		return &kernel.Scale{Values: reals(m, 1+m.r.IntN(5)), By: 0.7, Centre: 0.3, Nearest: group(m)}
	})
}

func testMarks(t *testing.T, set *kernel.Set) {
	agree(t, "AtMost", byValue(set.AtMost), byValue(kernel.AtMostGo), func(m maker) *kernel.AtMost {
		panels := 1 + m.r.IntN(4)
		return &kernel.AtMost{Ranks: small[uint32](m, panels*kernel.MarkPanel, 6), Marks: vectors(m, panels), Limit: m.r.Uint32N(6)}
	})
	for _, n := range []int{0, 1, 3, 7, 8, 9, 15, 16, 17, 31, 32, 33, 100} {
		for _, weights := range []int{50, kernel.Unchecked}[:1+n/100] {
			agree(t, fmt.Sprint("ListedSum of ", n, " in ", weights), set.ListedSum, kernel.ListedSumGo, func(m maker) *kernel.ListedSum {
				return &kernel.ListedSum{Weights: small[uint32](m, weights, 1<<20), Points: small[uint16](m, n, weights), Next: small[uint16](m, n, 9), Sum: 1}
			})
		}
	}
	require.Equal(t, set.Name == "avx512", set.MarkedSum != nil)
	if set.MarkedSum != nil {
		agree(t, "MarkedSum", set.MarkedSum, kernel.MarkedSumGo, func(m maker) *kernel.MarkedSum {
			panels := 1 + m.r.IntN(4)
			a := &kernel.MarkedSum{Weights: small[uint32](m, panels*kernel.MarkPanel, 1<<20), Marks: vectors(m, panels), Next: vectors(m, panels), Sum: 1}
			clear(a.Marks[m.r.IntN(panels)][m.r.IntN(2):])
			return a
		})
	}
}
