package dispatch_test

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/testutil/guard"
)

// The kernels over balls and their Go loops are both held against what they mean in terms of ranks.

const edge, tiles = kernel.Edge, 3

func testBalls(t *testing.T, set *kernel.Set) {
	eachScene(t, "FocusOutside", set.Focus.Panel, func(s *scene) { s.checkOutside(set.FocusOutside) })
	eachScene(t, "Count", set.Focus.Panel, func(s *scene) { s.checkCount(set.Count) })
	eachScene(t, "CohesionOutside", set.Cohesion.Panel, func(s *scene) { s.checkOutside(set.CohesionOutside) })
	eachScene(t, "Sums", set.Cohesion.Panel, func(s *scene) { s.checkSums(set.SumTable, set.Sums) })
}

func TestGoLoopsMeanWhatRanksSay(t *testing.T) {
	t.Run("256", testGoLoops[[4]uint64])
	t.Run("512", testGoLoops[[8]uint64])
}

func testGoLoops[W kernel.Words](t *testing.T) {
	panel := 64 * len(*new(W))
	eachScene(t, "Slice", panel, (*scene).checkPlanes)
	eachScene(t, "Outside", panel, func(s *scene) { s.checkOutside(kernel.OutsideGo[W]) })
	eachScene(t, "Count", panel, func(s *scene) { s.checkCount(kernel.CountGo[W]) })
	eachScene(t, "Sums", panel, func(s *scene) { s.checkSums(kernel.SumTableGo, kernel.SumsGo[W]) })
}

func TestDigitsHoldARankAndFitTheirSlots(t *testing.T) {
	for width := kernel.MinDigitBits; width <= kernel.MaxRankBits; width++ {
		for _, widest := range []int{5, 6} {
			d := kernel.DigitsOf(width, widest)
			require.Equal(t, width, d.Planes())
			require.Contains(t, everyDigits(d.Count), d)
			require.True(t, slices.Max(d.Bits[:]) <= widest || d.Count == 1)
		}
	}
}

// everyDigits returns so many digits in every combination of widths that a table has room for.
func everyDigits(count int) []kernel.Digits {
	all, widest := []kernel.Digits{{Count: count}}, 5
	if count <= 2 {
		widest = 6
	}
	for digit := range count {
		var longer []kernel.Digits
		for _, d := range all {
			for d.Bits[digit] = kernel.MinDigitBits; d.Bits[digit] <= widest; d.Bits[digit]++ {
				longer = append(longer, d)
			}
		}
		all = longer
	}
	return all
}

// scene is some centres, their ranks of a panel's points, and their radii.
type scene struct {
	maker
	kernel.Balls
	words int
	ranks [][]uint32 // [centre][y]
	radii [tiles][edge * edge]uint32
	fromZ [tiles][edge * edge]uint32 // for one digit: the ranks that pick Sets[z][x]
}

func eachScene(t *testing.T, name string, panel int, check func(*scene)) {
	t.Run(name, func(t *testing.T) {
		for count := 1; count <= kernel.MaxDigits; count++ {
			for i, d := range everyDigits(count) {
				t.Run(fmt.Sprint(d.Bits[:count]), func(t *testing.T) {
					for end := range 2 {
						centres := 1 + (i+end)%3
						if i%16 == end {
							centres = edge
						}
						check(newScene(maker{t, rand.New(rand.NewPCG(uint64(i), uint64(end))), end == 1}, d, panel, centres))
					}
				})
			}
		}
	})
}

func newScene(m maker, d kernel.Digits, panel, centres int) *scene {
	s := &scene{maker: m, words: panel / 64}
	s.Digits, s.Table, s.Places = d, &guard.Slice[kernel.Table](m.t, 1, m.atEnd)[0], guard.Slice[kernel.Places](m.t, tiles, m.atEnd)
	s.Table.Reset(d, s.words)
	s.Ahead = uintptr(m.r.IntN(2)) << 12 // where nothing is mapped

	// Wide random ranks would hardly ever be equal, or differ in a low digit alone.
	top := uint32(1)<<d.Planes() - 1
	common := []uint32{0, top, m.r.Uint32() & top, m.r.Uint32() & top}
	draw := func() uint32 {
		return common[m.r.IntN(len(common))] ^ m.r.Uint32()&top>>min(m.r.IntN(3*d.Planes()/2), 31)
	}
	size := d.Planes() * s.words
	s.Planes = guard.Slice[uint64](m.t, centres*size, m.atEnd)
	for centre := range centres {
		row := make([]uint32, panel)
		for y := range row {
			row[y] = draw()
		}
		s.ranks = append(s.ranks, row)
		kernel.SliceGo(kernel.Slice{Ranks: row, Planes: s.Planes[centre*size:], Bits: d.Planes()})
	}
	s.Visits = guard.Slice[kernel.Visit](m.t, tiles, m.atEnd)
	for i, tile := range m.r.Perm(tiles) {
		for at := range s.radii[tile] {
			s.radii[tile][at] = draw()
		}
		copy(s.radii[tile][edge-len(common):], common)
		s.Visits[i] = kernel.Visit{Tile: int32(tile), Margin: int32(i % 2 * s.words), Column: int32(tile * edge), Share: 1 / float64(1+i%2)}
	}
	s.Visits[tiles-1].Tile, s.Visits[tiles-1].Column = s.Visits[1].Tile, s.Visits[1].Column // as for a tile that counts in halves
	clear(s.radii[s.Visits[0].Tile][:edge/2])                                               // from which every point is at or beyond
	for i, at := range m.r.Perm(tiles) {
		s.Visits[i].Sets = int32(at * s.tileWords())
		kernel.RadiiGo(&kernel.Radii[uint32]{Ranks: s.radii[i][:], Stride: edge, Top: top, Fields: d.Fields(s.words), Places: &s.Places[i]})
		if d.Count == 1 {
			var places kernel.Places
			for k := range s.fromZ[i] {
				s.fromZ[i][k] = draw()
			}
			kernel.RadiiGo(&kernel.Radii[uint32]{Ranks: s.fromZ[i][:], Stride: edge, Top: top, Fields: d.Fields(s.words), Places: &places})
			s.Places[i].Join(&places, d, s.words)
		}
	}
	return s
}

func (s *scene) tileWords() int { return edge * s.Digits.TileStride() * s.words }

// sets returns random tiles of sets, with every point in those of the first visit.
func (s *scene) sets() []uint64 {
	size := s.tileWords()
	sets := filled(s.maker, tiles*size-(kernel.SetStride-edge)*s.words, s.r.Uint64)
	for i := int(s.Visits[0].Sets); i < min(len(sets), int(s.Visits[0].Sets)+size); i++ {
		sets[i] = math.MaxUint64
	}
	return sets
}

func (s *scene) setOf(sets []uint64, v kernel.Visit, z, x int) []uint64 {
	if s.Digits.Count == 1 {
		x = int(s.fromZ[v.Tile][z*edge+x])
	}
	return sets[int(v.Sets)+(z*s.Digits.TileStride()+x)*s.words:][:s.words]
}

// beyond is {y : R[centre,y] >= R[centre,other] + margin}.
func (s *scene) beyond(v kernel.Visit, centre, other int, margin uint32) (set [8]uint64) {
	least := s.radii[v.Tile][centre*edge+other] + margin
	for y, rank := range s.ranks[centre] {
		if rank >= least {
			set[y/64] |= 1 << (y % 64)
		}
	}
	return set
}

// eachOutsideBoth visits, for each z, the points that are beyond it from x and in their set.
func (s *scene) eachOutsideBoth(sets []uint64, v kernel.Visit, x int, margin uint32, visit func(z, y int)) {
	for z := range edge {
		own := s.beyond(v, x, z, margin)
		for i, word := range s.setOf(sets, v, z, x) {
			for word &= own[i]; word != 0; word &= word - 1 {
				visit(z, 64*i+bits.TrailingZeros64(word))
			}
		}
	}
}

func (s *scene) checkPlanes() {
	want := make([]uint64, len(s.Planes))
	for centre, row := range s.ranks {
		for y, rank := range row {
			for p := range s.Digits.Planes() {
				want[(centre*s.Digits.Planes()+p)*s.words+y/64] |= uint64(rank>>p&1) << (y % 64)
			}
		}
	}
	requireSame(s.t, want, s.Planes)
}

// checkTables is checkOutside for one digit.
func (s *scene) checkTables(run func(*kernel.Outside)) {
	a := &kernel.Outside{Balls: s.Balls, Centres: len(s.ranks), Sets: guard.Slice[uint64](s.t, tiles*s.tileWords(), s.atEnd)}
	kernel.ResetTiles(a.Sets, s.Digits, s.words)
	want := slices.Clone(a.Sets)
	for z, row := range s.ranks {
		for y, rank := range row {
			for r := range int(rank) + 1 {
				want[int(s.Visits[0].Sets)+(z*s.Digits.TileStride()+r)*s.words+y/64] |= 1 << (y % 64)
			}
		}
	}
	for range 2 { // what it left does not matter to the next call
		run(a)
		requireSame(s.t, want, a.Sets)
	}
}

func (s *scene) checkOutside(run func(*kernel.Outside)) {
	if s.Digits.Count == 1 {
		s.checkTables(run)
		return
	}
	a := &kernel.Outside{Balls: s.Balls, Centres: len(s.ranks), Sets: s.sets()}
	want := slices.Clone(a.Sets)
	for _, v := range s.Visits {
		for z := range s.ranks {
			for x := range edge {
				set := s.beyond(v, z, x, uint32(min(v.Margin, 1)))
				copy(s.setOf(want, v, z, x), set[:])
			}
		}
	}
	run(a)
	requireSame(s.t, want, a.Sets)
}

func (s *scene) checkCount(run func(*kernel.Count)) {
	a := &kernel.Count{Balls: s.Balls, Centres: len(s.ranks), Sets: s.sets()}
	a.Counts = filled(s.maker, tiles, func() (c [edge][edge]uint32) {
		for i := range edge * edge {
			c[i/edge][i%edge] = s.r.Uint32N(1 << 20)
		}
		return c
	})
	want := slices.Clone(a.Counts)
	for _, v := range s.Visits {
		for x := range s.ranks {
			s.eachOutsideBoth(a.Sets, v, x, 1, func(z, _ int) { want[v.Tile][x][z]++ })
		}
	}
	run(a)
	requireSame(s.t, want, a.Counts)
}

// weights returns a panel's, of which each nibble's add up to the greatest sum allowed if heavy is set.
func (s *scene) weights(heavy bool) []int32 {
	const greatest = 1<<kernel.SumBits - 1
	weights := small[int32](s.maker, 64*s.words, greatest/4)
	for nibble := range slices.Chunk(weights, 4) {
		if heavy {
			clear(nibble[:s.r.IntN(5)])
			nibble[s.r.IntN(4)] += greatest - nibble[0] - nibble[1] - nibble[2] - nibble[3]
		}
	}
	return weights
}

func (s *scene) checkSums(table func(kernel.SumTable), run func(*kernel.Sums)) {
	centres, size := len(s.ranks), 64*s.words*kernel.SumBytes
	a := &kernel.Sums{Balls: s.Balls, Sets: s.sets(), Stride: tiles*edge + 3, Spare: filled(s.maker, kernel.SumSpare, s.r.Uint64)}
	a.Sums = small[float64](s.maker, (centres-1)*a.Stride+tiles*edge, 99)
	a.Lookups, a.Tables = guard.Slice[kernel.Lookup](s.t, centres+1, s.atEnd), guard.Slice[uint8](s.t, (centres+1)*size, s.atEnd)
	want := slices.Clone(a.Sums)
	for i, at := range s.r.Perm(len(a.Lookups)) {
		x, weights := i%centres, s.weights(i%2 == 0)
		l := kernel.Lookup{Centre: int32(x), Table: int32(at * size), Unit: float64(1+s.r.IntN(9)) / 8}
		a.Lookups[i] = l
		table(kernel.SumTable{Weights: weights, Table: a.Tables[l.Table:][:size]})
		for _, v := range s.Visits {
			s.eachOutsideBoth(a.Sets, v, x, 0, func(z, y int) { want[x*a.Stride+int(v.Column)+z] += v.Share * l.Unit * float64(weights[y]) })
		}
	}
	run(a)
	requireSame(s.t, want, a.Sums)
}

func requireSame[T comparable](t *testing.T, want, got []T) {
	t.Helper()
	for i := range want {
		if got[i] != want[i] {
			t.Fatalf("element %d is %v, and should be %v", i, got[i], want[i])
		}
	}
}
