package triplet

import (
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/sched"
)

// callRows is the most points x in one call of the focus kernel.
const callRows = 128

// fill fills sizes. A third point is outside a pair's focus just when that pair is strictly
// the closest of the three, which is exact on equal distances.
func (p Pass[T]) fill(sizes *focus.Sizes) {
	arena := p.Pool.Shared()
	defer arena.Free()
	d, outside := p.PackDistances(arena), NewTriangle[T](p, arena)
	args := sched.NewScratch(p.Pool, func(a *sched.Arena) *kernel.TripletFocus[T] {
		return &kernel.TripletFocus[T]{Triplets: kernel.Triplets[T]{Spare: p.NewSpare(a)}}
	})
	defer args.Free()
	p.EachTriple(func(w *sched.Worker, t Triple) {
		a := args.Of(w)
		for x0 := 0; x0 < p.Extent(t.I); x0 += callRows {
			for y := 0; y < p.Extent(t.J); y += kernel.TripletRows {
				c, ok := t.Call(x0, min(callRows, p.Extent(t.I)-x0), y)
				if !ok {
					continue
				}
				a.Triplets = p.Triplets(d, c, a.Spare)
				a.OutXY, a.OutXZ, a.OutYZ = outside.XY(c), outside.XZ(c), outside.YZ(c)
				p.Kernels.TripletFocus(a)
				w.Advance(c.NX * kernel.TripletRows * a.NZ)
			}
		}
	})
	p.EachBlock(func(_ *sched.Worker, i, j int) {
		for x := range p.Extent(i) {
			focus.PutOutside(sizes, i*p.Edge+x, j*p.Edge, outside.Rows(i, j, x, 1))
		}
	})
}
