package tiled

import (
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
)

// Pass is the workers' state.
type Pass struct {
	pool     *sched.Pool
	n, block int
	double   bool
	packers  *sched.Scratch[packer]
	owners   *sched.Scratch[owner]
}

// Work is the units by which the whole pass advances.
func Work(n int) int { return ceilDiv(n, edge) * (ceilDiv(n, edge) + 1) / 2 * ceilDiv(n, span) }

// WorkerBytes is the memory that a worker takes.
func WorkerBytes(n, block int) int { return 4*edge*focus.Stride(n) + 42*block*block }

// Error returns the most by which an entry can be off, as a share of its row's diagonal.
func Error(double bool) float64 { return focus.Error(span, double) }

// New returns a pass in which a task owns block x block pairs, a multiple of kernel.TileEdge.
// The block does not affect the result.
func New(p *sched.Pool, kernels *kernel.Set, n, block int, double bool) *Pass {
	return &Pass{
		pool: p, n: n, block: block, double: double,
		packers: sched.NewScratch(p, func(a *sched.Arena) *packer {
			return &packer{weigher: focus.Weigher{Kernels: kernels}, sizes: sched.Make[uint32](a, edge*focus.Stride(n))}
		}),
		owners: sched.NewScratch(p, func(a *sched.Arena) *owner { return newOwner(a, kernels, n, block) }),
	}
}

// Free gives the workers' memory back.
func (p *Pass) Free() {
	p.packers.Free()
	p.owners.Free()
}

// All gives out the sums C*(n-1), but for the diagonal, among the rows that ranks holds. It packs
// two stripes of the given number of rows at a time, and makes a step of each pair of stripes.
func (p *Pass) All(ranks *rank.Matrix, sizes focus.Rows, rows int, out sink.Sink) {
	arena, lo, hi := p.pool.Shared(), ranks.Lo, ranks.Hi
	defer arena.Free()
	xs, other := p.NewStripe(arena, min(rows, hi-lo)), (*Stripe)(nil)
	if rows < hi-lo {
		other = p.NewStripe(arena, rows)
	}
	// Packing waits until a step is really computed, which a resumed run may not do.
	pack := func(s *Stripe, first int) *Stripe {
		if s.Hi == 0 || s.Lo != first {
			p.Pack(s, ranks, sizes, first, min(hi, first+rows))
		}
		return s
	}
	for x0 := lo; x0 < hi; x0 += rows {
		// Going backwards ends on the stripe that the next round starts with.
		xs, other = either(other, xs, x0)
		band := matrix.Band{RowLo: x0, RowHi: min(hi, x0+rows), ColLo: x0, ColHi: min(hi, x0+rows)}
		out.Step(func() { p.Between(pack(xs, x0), xs, out) }, band)
		for band.ColLo = lo + (hi-lo-1)/rows*rows; band.ColLo > x0; band.ColLo -= rows {
			band.ColHi = min(hi, band.ColLo+rows)
			out.Step(func() { p.Between(pack(xs, x0), pack(other, band.ColLo), out) }, band, band.Mirror())
		}
	}
}

// either returns first the stripe that already holds the rows from lo, if a does.
func either(a, b *Stripe, lo int) (_, _ *Stripe) {
	if a != nil && a.Hi != 0 && a.Lo == lo {
		return a, b
	}
	return b, a
}

// Between gives out both directions of every pair of a point in xs and one in zs.
func (p *Pass) Between(xs, zs *Stripe, out sink.Sink) {
	var tasks []matrix.Band
	for x0 := xs.Lo; x0 < xs.Hi; x0 += p.block {
		for z0 := zs.Lo; z0 < zs.Hi; z0 += p.block {
			if xs != zs || x0 <= z0 {
				tasks = append(tasks, matrix.Band{RowLo: x0, RowHi: min(xs.Hi, x0+p.block), ColLo: z0, ColHi: min(zs.Hi, z0+p.block)})
			}
		}
	}
	p.pool.Each(len(tasks), func(w *sched.Worker, i int) { p.owners.Of(w).compute(w, xs, zs, tasks[i], out) })
}
