package rank

import (
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/sched"
)

// Groups has rows' points in the order of their ranks, so that those at one distance are side by side. It serves
// the rows that have too many equal distances to list as pairs, but so few that to visit them beats a second look-up.
type Groups struct {
	n, lo, levels  int
	held           []bool   // by row
	points, starts []uint16 // [row][place], and [row][rank]
}

// SmallGroups reports whether groups pay for a row with so many ordered pairs of equal distances, each point with itself included.
func SmallGroups(cost kernel.Cost, n, pairs int) bool {
	const find, add, secondLookup = 32e3, 2e3, 0.8 // picoseconds for a group, and for a point of it; a share of the pass
	return find+add*float64(pairs)/float64(n) < secondLookup*cost.Sums*float64(n)
}

// MostGroupBytes is the memory that the Groups of so many rows can take, or 0 if there can be none.
func MostGroupBytes(rows, n int) int {
	if n > math.MaxUint16 {
		return 0
	}
	return 4 * rows * (n + 1)
}

// Groups returns those of the rows that are in one tile with a row of many equal distances, or nil.
func (m *Matrix) Groups(p *sched.Pool, a *sched.Arena) *Groups {
	rows, levels := m.Hi-m.Lo, int(m.Top)+1
	if MostGroupBytes(rows, m.N) == 0 || !SmallGroups(m.kernels.Cost, m.N, max(m.N*m.N/levels, m.N)) || !m.ManyEqual(m.Lo, rows) {
		return nil
	}
	g := &Groups{n: m.N, lo: m.Lo, levels: levels, held: make([]bool, rows), points: sched.Make[uint16](a, rows*m.N), starts: sched.Make[uint16](a, rows*(levels+1))}
	buffer := sched.Buffers[uint32](p, m.N+levels)
	p.Ranges(rows, kernel.Edge, func(w *sched.Worker, lo, hi int) {
		ranks, counts := buffer(w)[:m.N], buffer(w)[m.N:]
		for row := lo; row < hi && m.ManyEqual(m.Lo+lo, hi-lo); row++ {
			m.Row(m.Lo+row, 0, ranks)
			g.held[row] = g.sort(m.kernels.Cost, row, ranks, counts)
		}
	})
	return g
}

// sort is a counting sort, which gives up on a row with large groups.
func (g *Groups) sort(cost kernel.Cost, row int, ranks, next []uint32) bool {
	clear(next)
	for _, r := range ranks {
		next[r]++
	}
	pairs := 0
	for _, count := range next {
		pairs += int(count) * int(count)
	}
	if !SmallGroups(cost, g.n, pairs) {
		return false
	}
	starts, points, end := g.starts[row*(g.levels+1):][:g.levels+1], g.points[row*g.n:][:g.n], uint32(0)
	for r, count := range next {
		next[r], end = end, end+count
		starts[r+1] = uint16(end)
	}
	for y, r := range ranks {
		points[next[r]] = uint16(y)
		next[r]++
	}
	return true
}

// Has reports whether g, which may be nil, holds all of count rows from z on, as far as there are any.
func (g *Groups) Has(z, count int) bool {
	return g != nil && !slices.Contains(g.held[z-g.lo:min(z-g.lo+count, len(g.held))], false)
}

// Span is where a group is in its row.
type Span struct{ Lo, Hi uint16 }

// Spans finds those of the points with some ranks in row z.
func (g *Groups) Spans(z int, ranks []uint32, spans []Span) {
	starts := g.starts[(z-g.lo)*(g.levels+1):][:g.levels+1]
	for i, r := range ranks {
		spans[i] = Span{starts[r], starts[r+1]}
	}
}

// Points returns row z.
func (g *Groups) Points(z int) []uint16 { return g.points[(z-g.lo)*g.n:][:g.n] }
