// Package triplet is the focus pass of the triplet algorithm of Devarakonda and Ballard, and the
// walk that its cohesion pass shares: each triple of points is visited once, and updates all three of its pairs.
package triplet

import (
	"slices"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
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

// NewPass returns the Pass of a run, with blocks of the size that was asked for, or 0.
func NewPass[T matrix.Float](in *pass.Inputs, block int) Pass[T] {
	return Pass[T]{Pool: in.Pool, Src: in.Src, Kernels: kernel.PaperOf[T](in.Kernels), Edge: Edge(in.Problem, block)}
}

// Edge is the side of a block. It does not depend on the threads, since it sets the order in which an entry's terms are added.
func Edge(p pass.Problem, asked int) int {
	return p.Block(min(asked, 512), p.Largest(64, func(b int) int { return 64 * b * b }), kernel.TripletLanes)
}

// Supports reports whether the distances are symmetric, and one process has them all.
func Supports(p pass.Problem) bool { return !p.Asymmetric && p.Job != pass.Rows && p.Processes == 1 }

// Work is the units by which either pass advances.
func Work(n int) int { return n * n / 6 * n }

// Bytes is the memory of one upper triangle of blocks.
func Bytes(n, edge, laneBytes int) int {
	m := (n + edge - 1) / edge
	return m * (m + 1) / 2 * edge * edge * laneBytes
}

// Triangle is the blocks (i, j), i <= j, of a matrix, each stored row by row.
type Triangle[T any] struct {
	data    []T
	m, edge int
}

// NewTriangle returns a Triangle of zeros.
func NewTriangle[E any, T matrix.Float](p Pass[T], a *sched.Arena) Triangle[E] {
	return Triangle[E]{sched.Make[E](a, Bytes(p.Src.Len(), p.Edge, 1)), p.Blocks(), p.Edge}
}

// Block returns all rows of a block.
func (t Triangle[T]) Block(i, j int) []T {
	return t.Rows(i, j, 0, t.edge)
}

// Rows returns some rows of a block.
func (t Triangle[T]) Rows(i, j, first, count int) []T {
	return t.data[((i*(2*t.m-i+1)/2+j-i)*t.edge+first)*t.edge:][:count*t.edge]
}

// Blocks returns the number of blocks along a side.
func (p Pass[T]) Blocks() int { return (p.Src.Len() + p.Edge - 1) / p.Edge }

// Extent returns the number of real points in block i.
func (p Pass[T]) Extent(i int) int { return min(p.Edge, p.Src.Len()-i*p.Edge) }

// EachBlock runs a task for each block (i, j), i <= j.
func (p Pass[T]) EachBlock(visit func(w *sched.Worker, i, j int)) {
	m := p.Blocks()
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

// PackDistances copies the distances into blocks.
func (p Pass[T]) PackDistances(a *sched.Arena) Triangle[T] {
	d := NewTriangle[T](p, a)
	p.EachBlock(func(_ *sched.Worker, i, j int) {
		for x := range p.Edge {
			row := d.Rows(i, j, x, 1)
			first, end := 0, p.Extent(j)
			if i == j {
				first = min(x+1, end)
			}
			for y := range row {
				row[y] = unused
			}
			if part := row[first:end]; x < p.Extent(i) && len(part) > 0 {
				copy(part, matrix.Row(p.Src, i*p.Edge+x, j*p.Edge+first, part))
			}
		}
	})
	return d
}

// Triple is three blocks, i <= j <= k.
type Triple struct{ I, J, K int }

// round returns the triples with i+j+k = r, modulo m. Two blocks and r determine the third,
// so no two triples of a round share a pair of blocks: they run together without locks, and
// every entry gets its terms in the order of the rounds, whatever the number of workers.
func round(m, r int) []Triple {
	var triples []Triple
	for i := range m {
		for j := i; j < m; j++ {
			if k := (r - i - j + 2*m) % m; k >= j {
				triples = append(triples, Triple{i, j, k})
			}
		}
	}
	return triples
}

// repeats returns how many of the blocks are the same as the one before. Each about halves the work.
func (t Triple) repeats() int { return 3 - len(slices.Compact([]int{t.I, t.J, t.K})) }

// EachTriple runs a task for each triple of blocks, round by round.
func (p Pass[T]) EachTriple(visit func(w *sched.Worker, t Triple)) {
	for r := range p.Blocks() {
		triples := round(p.Blocks(), r)
		slices.SortStableFunc(triples, func(a, b Triple) int { return a.repeats() - b.repeats() })
		p.Pool.InOrder(len(triples), func(w *sched.Worker, task int) { visit(w, triples[task]) })
	}
}

// Call is the points of one kernel call, within the blocks of a triple: nx from x, a group from y, and all from z.
type Call struct {
	Triple
	X, NX, Y, Z int
}

// Call leaves out the x that come after the whole group and the z that come before it. It reports whether any x is left.
func (t Triple) Call(x, nx, y int) (Call, bool) {
	c := Call{Triple: t, X: x, NX: nx, Y: y}
	if t.I == t.J {
		c.NX = min(nx, y+kernel.TripletRows-1-x)
	}
	if t.J == t.K {
		c.Z = y &^ (kernel.TripletLanes - 1)
	}
	return c, c.NX > 0
}

// XY, XZ and YZ return the entries that a call has in a matrix.
func (t Triangle[T]) XY(c Call) []T { return t.Rows(c.I, c.J, c.X, c.NX)[c.Y:] }
func (t Triangle[T]) XZ(c Call) []T { return t.Rows(c.I, c.K, c.X, c.NX)[c.Z:] }
func (t Triangle[T]) YZ(c Call) []T { return t.Rows(c.J, c.K, c.Y, kernel.TripletRows)[c.Z:] }

// Triplets returns the distances of a call.
func (p Pass[T]) Triplets(d Triangle[T], c Call, spare []T) kernel.Triplets[T] {
	nz := (p.Extent(c.K)+kernel.TripletLanes-1)&^(kernel.TripletLanes-1) - c.Z
	return kernel.Triplets[T]{XY: d.XY(c), XZ: d.XZ(c), YZ: d.YZ(c), NX: c.NX, NZ: nz, Edge: p.Edge, Spare: spare}
}

// NewSpare returns the scratch of a kernel.
func (p Pass[T]) NewSpare(a *sched.Arena) []T { return sched.Make[T](a, 4*kernel.TripletRows*p.Edge) }
