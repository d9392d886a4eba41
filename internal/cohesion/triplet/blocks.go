// Package triplet is the triplet algorithm of Devarakonda and Ballard: each triple of points
// is visited once a pass, and updates all three of its pairs. It needs symmetric distances.
package triplet

import (
	"slices"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// Pass is what both passes need. T is the type of the lanes, at least as wide as the distances.
type Pass[T matrix.Float] struct {
	Pool    *sched.Pool
	Src     matrix.Source
	Kernels *kernel.Paper[T]
	// Edge is the number of points in a block, a multiple of kernel.TripletLanes.
	Edge int
}

// Work is the units by which either pass advances.
func Work(n int) int { return n * n / 6 * n }

// Bytes is the memory of one upper triangle of blocks.
func Bytes(n, edge, laneBytes int) int {
	m := (n + edge - 1) / edge
	return m * (m + 1) / 2 * edge * edge * laneBytes
}

// triangle is the blocks (i, j), i <= j, of a matrix, each stored row by row.
type triangle[T any] struct {
	data    []T
	m, edge int
}

func newTriangle[E any, T matrix.Float](p Pass[T], a *sched.Arena) triangle[E] {
	return triangle[E]{sched.Make[E](a, Bytes(p.Src.Len(), p.Edge, 1)), p.blocks(), p.Edge}
}

func (t triangle[T]) block(i, j int) []T {
	return t.rows(i, j, 0, t.edge)
}

// rows returns some rows of a block.
func (t triangle[T]) rows(i, j, first, count int) []T {
	return t.data[((i*(2*t.m-i+1)/2+j-i)*t.edge+first)*t.edge:][:count*t.edge]
}

func (p Pass[T]) blocks() int { return (p.Src.Len() + p.Edge - 1) / p.Edge }

// extent returns the number of real points in block i.
func (p Pass[T]) extent(i int) int { return min(p.Edge, p.Src.Len()-i*p.Edge) }

// eachBlock runs a task for each block (i, j), i <= j.
func (p Pass[T]) eachBlock(visit func(w *sched.Worker, i, j int)) {
	m := p.blocks()
	p.Pool.Each(m*m, func(w *sched.Worker, task int) {
		if i, j := task/m, task%m; i <= j {
			visit(w, i, j)
		}
	})
}

// unused is the distance given to each entry that is not a pair x < y of real points. It is
// closer than any true pair, so a triple that has one adds only to such entries, which nobody
// reads. The kernels thus need no special case for the diagonal or the last block.
const unused = -1

func (p Pass[T]) packDistances(a *sched.Arena) triangle[T] {
	d := newTriangle[T](p, a)
	p.eachBlock(func(_ *sched.Worker, i, j int) {
		for x := range p.Edge {
			row := d.rows(i, j, x, 1)
			first, end := 0, p.extent(j)
			if i == j {
				first = min(x+1, end)
			}
			for y := range row {
				row[y] = unused
			}
			if part := row[first:end]; x < p.extent(i) && len(part) > 0 {
				copy(part, matrix.Row(p.Src, i*p.Edge+x, j*p.Edge+first, part))
			}
		}
	})
	return d
}

// triple is three blocks, i <= j <= k.
type triple struct{ i, j, k int }

// round returns the triples with i+j+k = r, modulo m. Two blocks and r determine the third,
// so no two triples of a round share a pair of blocks: they run together without locks, and
// every entry gets its terms in the order of the rounds, whatever the number of workers.
func round(m, r int) []triple {
	var triples []triple
	for i := range m {
		for j := i; j < m; j++ {
			if k := (r - i - j + 2*m) % m; k >= j {
				triples = append(triples, triple{i, j, k})
			}
		}
	}
	return triples
}

// repeats returns how many of the blocks are the same as the one before. Each about halves the work.
func (t triple) repeats() int { return 3 - len(slices.Compact([]int{t.i, t.j, t.k})) }

func (p Pass[T]) eachTriple(visit func(w *sched.Worker, t triple)) {
	for r := range p.blocks() {
		triples := round(p.blocks(), r)
		slices.SortStableFunc(triples, func(a, b triple) int { return a.repeats() - b.repeats() })
		p.Pool.InOrder(len(triples), func(w *sched.Worker, task int) { visit(w, triples[task]) })
	}
}

// call is the points of one kernel call, within the blocks of a triple: nx from x, a group from y, and all from z.
type call struct {
	triple
	x, nx, y, z int
}

// call leaves out the x that come after the whole group and the z that come before it. It reports whether any x is left.
func (t triple) call(x, nx, y int) (call, bool) {
	c := call{triple: t, x: x, nx: nx, y: y}
	if t.i == t.j {
		c.nx = min(nx, y+kernel.TripletRows-1-x)
	}
	if t.j == t.k {
		c.z = y &^ (kernel.TripletLanes - 1)
	}
	return c, c.nx > 0
}

// xy, xz and yz return the entries that a call has in a matrix.
func (t triangle[T]) xy(c call) []T { return t.rows(c.i, c.j, c.x, c.nx)[c.y:] }
func (t triangle[T]) xz(c call) []T { return t.rows(c.i, c.k, c.x, c.nx)[c.z:] }
func (t triangle[T]) yz(c call) []T { return t.rows(c.j, c.k, c.y, kernel.TripletRows)[c.z:] }

func (p Pass[T]) triplets(d triangle[T], c call, spare []T) kernel.Triplets[T] {
	nz := (p.extent(c.k)+kernel.TripletLanes-1)&^(kernel.TripletLanes-1) - c.z
	return kernel.Triplets[T]{XY: d.xy(c), XZ: d.xz(c), YZ: d.yz(c), NX: c.nx, NZ: nz, Edge: p.Edge, Spare: spare}
}

func (p Pass[T]) newSpare(a *sched.Arena) []T { return sched.Make[T](a, 4*kernel.TripletRows*p.Edge) }
