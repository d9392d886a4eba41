package lookup

import (
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
)

// Shape is the rows of a task, and how many columns it works on at a time. Both are multiples
// of 16, and neither affects the result.
type Shape struct{ Rows, Cols int }

// Accuracy is how finely the weights are turned into integers.
type Accuracy struct {
	double bool
	span   int // the points y whose weights share a scale
}

// AccuracyFor returns the longest span, which is flushed least often, whose Error is at most the given one.
func AccuracyFor(allowed float64, double bool) Accuracy {
	q := Accuracy{double, 16 * slab * chunk}
	for q.span > slab*chunk && (double || q.Error() > allowed) {
		q.span /= 2
	}
	return q
}

// Error returns the most by which an entry can be off, as a share of all its row's weights.
func (q Accuracy) Error() float64 { return focus.Error(q.span, q.double) }

// Work is the units by which the whole pass advances.
func Work(n int) int { return ceilDiv(n, edge) * ceilDiv(n, edge) * slabs(n) }

// WorkerBytes is the memory that a worker takes.
func WorkerBytes(n int, s Shape, double bool) int {
	return s.Rows*(n*(8+4*focus.Limbs(double))+n/chunk*8+12*s.Cols) + 4*edge*focus.Stride(n)
}

// Pass is the workers' state.
type Pass struct {
	pool   *sched.Pool
	shape  Shape
	owners *sched.Scratch[owner]
}

// New returns a pass for n points whose ranks have the given width.
func New(p *sched.Pool, kernels *kernel.Set, n, bits int, s Shape, q Accuracy) *Pass {
	bits = max(bits, kernel.LookupMinBits)
	offsets := kernel.NewLookupOffsets(bits)
	return &Pass{pool: p, shape: s, owners: sched.NewScratch(p, func(a *sched.Arena) *owner {
		o := newOwner(a, kernels, n, bits, s, q)
		o.args.Offsets = offsets
		return o
	})}
}

// Free gives the workers' memory back.
func (p *Pass) Free() { p.owners.Free() }

// Rows gives out the sums C[x,z]*(n-1), but for the diagonal, for the x from lo to hi-1 of xs and every z of the sides.
func (p *Pass) Rows(xs *Side, sides []*Side, sizes focus.Rows, lo, hi int, out sink.Sink) {
	p.pool.Tapered(hi-lo, p.shape.Rows, edge, func(w *sched.Worker, from, to int) {
		o := p.owners.Of(w)
		o.weights.load(w, sizes, lo+from, lo+to)
		for _, zs := range sides {
			o.compute(w, xs, zs, lo+from, lo+to, out)
		}
	})
}
