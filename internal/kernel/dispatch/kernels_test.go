package dispatch_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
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
			testRows(t, set)
			testBalls(t, set)
			testMarks(t, set)
			testTiles(t, set)
			if set.Sort != nil {
				testSort(t, set)
			}
			if set.Lookup != nil {
				testLookup(t, set)
			}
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
	agree(t, "Slice", byValue(set.Slice), byValue(kernel.SliceGo), func(m maker) *kernel.Slice {
		return &kernel.Slice{Values: (*[32]kernel.Vector)(vectors(m, 32)), Planes: (*[16]kernel.Vector)(vectors(m, 16)), Shift: 16 * m.r.IntN(2)}
	})
	reals := func(m maker, groups int) []float64 { return filled(m, groups*kernel.WeightGroup, m.r.Float64) }
	group := func(m maker) *[kernel.WeightGroup]float64 { return (*[kernel.WeightGroup]float64)(reals(m, 1)) }
	agree(t, "Invert", byValue(set.Invert), byValue(kernel.InvertGo), func(m maker) *kernel.Invert {
		return &kernel.Invert{Sizes: small[uint32](m, 3*kernel.WeightGroup, 20), Weights: reals(m, 3)}
	})
	agree(t, "Total", byValue(set.Total), byValue(kernel.TotalGo), func(m maker) *kernel.Total {
		return &kernel.Total{Values: reals(m, 1+m.r.IntN(5)), Sums: group(m)}
	})
	agree(t, "Quantize", byValue(set.Quantize), byValue(kernel.QuantizeGo), func(m maker) *kernel.Quantize {
		return &kernel.Quantize{Weights: reals(m, 3), Ints: small[int32](m, 3*kernel.WeightGroup, 9), Scale: 1e9, Offset: 0.5}
	})
	agree(t, "Scale", byValue(set.Scale), byValue(kernel.ScaleGo), func(m maker) *kernel.Scale {
		return &kernel.Scale{Values: reals(m, 1+m.r.IntN(5)), By: 0.7, Centre: 0.3, Nearest: group(m)}
	})
}

func testBalls(t *testing.T, set *kernel.Set) {
	for count := 1; count <= kernel.BallDigits; count++ {
		table := func(m maker, rows int) (a kernel.BallTable) {
			for a.Digits.Count = 0; a.Digits.Count < count; a.Digits.Count++ {
				a.Digits.Bits[a.Digits.Count] = kernel.BallMinBits + m.r.IntN(6)
			}
			a.Planes, a.Table = vectors(m, rows*a.Digits.Planes()), vectors(m, a.Digits.TableLen())
			return a
		}
		radii := func(m maker, d kernel.Digits, groups int) *kernel.BallRadii {
			a := kernel.NewBallRadii(d)
			a.XZ, a.ZX = small[uint32](m, groups*kernel.BallGroup, 1<<d.Planes()), small[uint32](m, groups*kernel.BallGroup, 1<<d.Planes())
			a.Places = guard.Slice[kernel.BallPlaces](m.t, groups*d.Count, m.atEnd)
			return &a
		}
		pairs := func(m maker) kernel.BallPairs {
			p := kernel.BallPairs{NX: 1 + m.r.IntN(4), Groups: 1 + m.r.IntN(3)}
			p.X = table(m, p.NX)
			places := radii(m, p.X.Digits, p.NX*p.Groups)
			kernel.BallRadiiGo(places)
			p.Z, p.Places = vectors(m, p.Groups*kernel.BallGroup*len(p.X.Table)), places.Places
			return p
		}
		agree(t, fmt.Sprint("BallTable", count), set.BallTable, kernel.BallTableGo, func(m maker) *kernel.BallTable { return new(table(m, 1)) })
		agree(t, fmt.Sprint("BallRadii", count), set.BallRadii, kernel.BallRadiiGo, func(m maker) *kernel.BallRadii {
			return radii(m, table(m, 1).Digits, 1+m.r.IntN(4))
		})
		agree(t, fmt.Sprint("Balls", count), set.Balls, kernel.BallsGo, func(m maker) *kernel.Balls {
			p := pairs(m)
			return &kernel.Balls{BallPairs: p, Visits: small[uint8](m, 3, p.Groups), Outside: small[uint32](m, p.NX*p.Groups*kernel.BallGroup, 1<<20)}
		})
		if set.BallSums == nil {
			continue
		}
		spare := guard.Slice[kernel.Vector](t, kernel.BallSpare, true)
		agree(t, fmt.Sprint("BallSums", count), set.BallSums, kernel.BallSumsGo, func(m maker) *kernel.BallSums {
			p, strict := pairs(m), m.r.IntN(3)
			visits, cols := small[uint8](m, 2, p.Groups), p.Groups*kernel.BallGroup
			return &kernel.BallSums{
				BallPairs: p, Strict: visits[:strict], Tied: visits[strict:], Stride: cols + 3, Spare: spare,
				Weights: small[int32](m, p.NX*kernel.BallPanel, 1<<22), Sums: small[float64](m, (p.NX-1)*(cols+3)+cols, 99),
				Halves: filled(m, 2*p.NX, func() float64 { return float64(1 + m.r.IntN(9)) }),
			}
		})
	}
}

func testMarks(t *testing.T, set *kernel.Set) {
	agree(t, "AtMost", byValue(set.AtMost), byValue(kernel.AtMostGo), func(m maker) *kernel.AtMost {
		panels := 1 + m.r.IntN(4)
		return &kernel.AtMost{Ranks: small[uint32](m, panels*kernel.MarkPanel, 6), Marks: vectors(m, panels), Limit: m.r.Uint32N(6)}
	})
	if set.MarkedSum != nil {
		agree(t, "MarkedSum", set.MarkedSum, kernel.MarkedSumGo, func(m maker) *kernel.MarkedSum {
			panels := 1 + m.r.IntN(4)
			a := &kernel.MarkedSum{Weights: small[uint32](m, panels*kernel.MarkPanel, 1<<20), Marks: vectors(m, panels), Next: vectors(m, panels), Sum: 1}
			clear(a.Marks[m.r.IntN(panels)][m.r.IntN(2):])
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

func testLookup(t *testing.T, set *kernel.Set) {
	const slab, rows, blocks, stride = kernel.LookupSlab, kernel.LookupRows, 3, 53
	for bits := kernel.LookupMinBits; bits <= kernel.LookupMaxBits; bits++ {
		size := slab * kernel.LookupTableLen(bits)
		agree(t, fmt.Sprint("LookupTable", bits), set.LookupTable, kernel.LookupTableGo, func(m maker) *kernel.LookupTable {
			return &kernel.LookupTable{
				Planes: vectors(m, slab*bits), Lane: m.r.IntN(16), Weights: small[int32](m, slab*kernel.LookupChunk, 1<<22),
				Table: vectors(m, size), Chunks: small[uint8](m, 1+m.r.IntN(slab), slab), Bits: bits,
			}
		})
		spare := vectors(maker{t, rand.New(rand.NewPCG(1, 1)), true}, rows*kernel.LookupMaxBits)
		for _, tied := range []bool{false, true} {
			agree(t, fmt.Sprint("Lookup", bits, "tied=", tied), set.Lookup, kernel.LookupGo, func(m maker) *kernel.Lookup {
				cells := func(limit int) []uint32 { return small[uint32](m, (rows-1)*stride+16*blocks, limit) }
				a := &kernel.Lookup{
					Tables: vectors(m, rows*size), Planes: vectors(m, blocks*slab*bits),
					XZ: cells(1 << bits), ZX: cells(1 << bits), Sums: cells(1 << 30), Stride: stride,
					Visits:  filled(m, 5, func() uint32 { return m.r.Uint32N(blocks)<<8 + 1 + m.r.Uint32N(255) }),
					Offsets: kernel.NewLookupOffsets(bits), Bits: bits, Tied: tied, Spare: spare,
				}
				// Wide random ranks are never equal, so a y of each chunk is given each x's radius itself.
				for i := range a.Planes {
					for z := range a.Planes[i] {
						at := i/(slab*bits)*16 + z
						a.Planes[i][z] = a.Planes[i][z]&^3 | a.ZX[at]>>(i%bits)&1 | a.ZX[at+stride]>>(i%bits)&1<<1
					}
				}
				return a
			})
		}
	}
	agree(t, "LookupFlush", set.LookupFlush, kernel.LookupFlushGo, func(m maker) *kernel.LookupFlush {
		n := 16 * (1 + m.r.IntN(5))
		return &kernel.LookupFlush{Sums: small[uint32](m, n, 1<<31-1), Row: small[float64](m, n, 9), Unit: 3}
	})
}
