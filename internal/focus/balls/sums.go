package balls

import (
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
)

// SumWork is the units by which Rows advances over all pairs.
func SumWork(n int) int { return n * n * panels(n) }

// SumBytes is the memory that a worker of a Summer takes.
func (s Shape) SumBytes(n, bits int, double bool) int {
	return s.walkBytes(bits) + s.Rows*(panels(n)*panel*4*focus.Limbs(double)+8*n) + 4*block*n
}

// SumError returns the most by which an entry can be off, as a share of all its row's weights.
func SumError(double bool) float64 { return focus.Error(kernel.BallSpan, double) }

// Summer is a cohesion pass. C[x,z] is the weight of the points that are outside two balls,
// so it finds them as a Counter does, and looks their weights up in place of counting them.
type Summer struct {
	pool    *sched.Pool
	shape   Shape
	scratch *sched.Scratch[summing]
}

// summing is a worker that computes some rows of C, a window of columns at a time.
type summing struct {
	walk
	weights weights
	sums    []float64        // by row, args.Stride apart
	settled [][block]float64 // by tile and row: the weight of the panels that bounds settle
	tied    []bool           // by group: some row has many ties
	args    kernel.BallSums
}

// NewSummer returns a Summer for n points whose ranks have the given width. The shape does not affect the result.
func NewSummer(p *sched.Pool, kernels *kernel.Set, n, bits int, s Shape, double bool) *Summer {
	return &Summer{p, s, sched.NewScratch(p, func(a *sched.Arena) *summing {
		return &summing{
			walk: newWalk(a, kernels, bits, s), weights: newWeights(a, kernels, n, s.Rows, double),
			sums: sched.Make[float64](a, s.Rows*focus.Stride(n)), settled: make([][block]float64, s.tiles()), tied: make([]bool, s.Cols/group),
			args: kernel.BallSums{Stride: focus.Stride(n), Spare: sched.Make[kernel.Vector](a, kernel.BallSpare)},
		}
	})}
}

// Free gives the workers' memory back.
func (s *Summer) Free() { s.scratch.Free() }

// Rows gives out the sums C[x,z]*(n-1), but for the diagonal, for the x from lo to hi-1 of xs and every z of the sides.
func (s *Summer) Rows(xs *Planes, sides []*Planes, sizes focus.Rows, lo, hi int, out sink.Sink) {
	s.pool.Tapered(hi-lo, s.shape.Rows, block, func(w *sched.Worker, from, to int) {
		s.scratch.Of(w).weights.load(w, sizes, lo+from, lo+to)
		for _, zs := range sides {
			s.against(w, xs, zs, sizes, lo+from, lo+to, out)
		}
	})
}

// against needs the weights of its rows loaded.
func (s *Summer) against(w *sched.Worker, xs, zs *Planes, sizes focus.Rows, lo, hi int, out sink.Sink) {
	t, first, end := s.scratch.Of(w), zs.Ranks.Lo, zs.Ranks.Hi
	for z0 := first; z0 < end; z0 += s.shape.Cols {
		t.start(xs, zs, matrix.Band{RowLo: lo, RowHi: hi, ColLo: z0, ColHi: min(z0+s.shape.Cols, end)})
		t.addWindow(w)
	}
	// The strict kernel left out half of W[x,y] where x and y are equally far from z.
	rank.EachTie(xs.Ranks, lo, hi, zs.Ranks, group, func(x, y, z int) {
		t.row(x - lo)[z-first] += focus.Weight(sizes.At(x, y)) / 2
	})
	for x := lo; x < hi; x++ {
		out.Put(w, x, first, t.row(x - lo)[:end-first])
	}
}

func (t *summing) row(x int) []float64 { return t.sums[x*t.args.Stride:] }

// window returns a row from the window's first column on.
func (t *summing) window(x int) []float64 { return t.row(x)[t.ColLo-t.zs.Ranks.Lo:] }

func (t *summing) addWindow(w *sched.Worker) {
	for g := range t.groups {
		t.tied[g] = t.zs.Ranks.ManyTies(t.ColLo+g*group, group)
	}
	clear(t.settled)
	for x := range t.rows() {
		clear(t.window(x)[:t.groups*group])
	}
	t.eachBlock(w, t.addBlock)
	for x := range t.rows() {
		for g := range t.groups {
			if settled := t.settled[x/block*t.groups+g][x%block]; settled != 0 {
				sums := (*[group]float64)(t.window(x)[g*group:])
				for z := range sums {
					sums[z] += settled
				}
			}
		}
	}
}

// addBlock adds the current panel. It counts for no pair of a tile if on either side it is short
// of every radius. If it reaches every radius on the side of x, it counts in full where it is beyond
// every radius of z, and by half where it is exactly at them. Only other tiles need the kernel.
func (t *summing) addBlock(x, nx int) {
	a, fromX := &t.args, t.xs.around(t.panel, t.RowLo+x, nx)
	a.Strict, a.Tied = a.Strict[:0], a.Tied[:0]
	for g, fromZ := range t.around[:t.groups] {
		at := x/block*t.groups + g
		switch tile := &t.tiles[at]; {
		case fromX.Greatest < tile.x.Least || fromZ.Greatest < tile.z.Least:
		case fromX.Least >= tile.x.Greatest && fromZ.Least > tile.z.Greatest:
			t.weights.addTotals(&t.settled[at], t.panel, x, 1)
		case !t.tied[g]:
			a.Strict = t.visit(a.Strict, g)
		case fromX.Least >= tile.x.Greatest && fromZ == tile.z && fromZ.Least == fromZ.Greatest:
			t.weights.addTotals(&t.settled[at], t.panel, x, 0.5)
		default:
			a.Tied = t.visit(a.Tied, g)
		}
	}
	if len(a.Strict)+len(a.Tied) == 0 {
		return
	}
	t.aim(&a.BallPairs, x, nx)
	a.Sums = t.window(x)[:(nx-1)*a.Stride+t.groups*group]
	for limb := range t.weights.limbs {
		a.Weights, a.Halves = t.weights.of(t.panel, limb, x, nx)
		t.kernels.BallSums(a)
	}
}
