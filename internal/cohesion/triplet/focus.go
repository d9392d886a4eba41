package triplet

import (
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/sched"
)

// callRows is the most points x in one call of the focus kernel.
const callRows = 128

// Focus fills sizes. A third point is outside a pair's focus just when that pair is strictly
// the closest of the three, which is exact on ties.
func (p Pass[T]) Focus(sizes *focus.Sizes) {
	arena := p.Pool.Shared()
	defer arena.Free()
	d, outside := p.packDistances(arena), newTriangle[T](p, arena)
	args := sched.NewScratch(p.Pool, func(a *sched.Arena) *kernel.TripletFocus[T] {
		return &kernel.TripletFocus[T]{Triplets: kernel.Triplets[T]{Spare: p.newSpare(a)}}
	})
	defer args.Free()
	p.eachTriple(func(w *sched.Worker, t triple) {
		a := args.Of(w)
		for x0 := 0; x0 < p.extent(t.i); x0 += callRows {
			for y := 0; y < p.extent(t.j); y += kernel.TripletRows {
				c, ok := t.call(x0, min(callRows, p.extent(t.i)-x0), y)
				if !ok {
					continue
				}
				a.Triplets = p.triplets(d, c, a.Spare)
				a.OutXY, a.OutXZ, a.OutYZ = outside.xy(c), outside.xz(c), outside.yz(c)
				p.Kernels.TripletFocus(a)
				w.Advance(c.nx * kernel.TripletRows * a.NZ)
			}
		}
	})
	p.eachBlock(func(_ *sched.Worker, i, j int) {
		for x := range p.extent(i) {
			focus.PutOutside(sizes, i*p.Edge+x, j*p.Edge, outside.rows(i, j, x, 1))
		}
	})
}
