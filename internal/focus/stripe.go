package focus

import (
	"math"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// Stripe is some whole rows of focus sizes: one process's share.
type Stripe[C Counter] struct {
	N, Lo int
	Data  []C
	Move  kernel.Movers[C]
}

// Rows returns the rows from lo to hi-1.
func (s Stripe[C]) Rows(lo, hi int) []C { return s.Data[(lo-s.Lo)*s.N : (hi-s.Lo)*s.N] }

// Read implements Rows.
func (s Stripe[C]) Read(lo, hi int, dst []uint32, stride int) {
	for x := lo; x < hi; x++ {
		s.Move.Copy(dst[(x-lo)*stride:][:s.N], s.Rows(x, x+1), math.MaxUint32)
	}
}

// At implements Rows.
func (s Stripe[C]) At(x, y int) int { return int(s.Data[(x-s.Lo)*s.N+y]) }

// PutOutside stores that outside[k] points lie outside U(x, z0+k).
func (s Stripe[C]) PutOutside(x, z0 int, outside []uint32) {
	complement(s.Rows(x, x+1)[z0:], outside, s.N)
}

const stripeRowsPerTask = 32

// Mirror fills in the diagonal and what is below it, in the square of the rows up to hi.
func (s Stripe[C]) Mirror(p *sched.Pool, hi int) {
	p.Ranges(hi-s.Lo, stripeRowsPerTask, func(_ *sched.Worker, from, to int) {
		for z := range to {
			for x := max(from, z+1); x < to; x++ {
				s.Data[x*s.N+s.Lo+z] = s.Data[z*s.N+s.Lo+x]
			}
		}
		for x := from; x < to; x++ {
			s.Data[x*s.N+s.Lo+x] = 0
		}
	})
}

// Transposed copies a band to dst, column by column.
func (s Stripe[C]) Transposed(p *sched.Pool, b matrix.Band, dst []C) {
	p.Ranges(b.ColHi-b.ColLo, stripeRowsPerTask, func(_ *sched.Worker, from, to int) {
		for x := b.RowLo; x < b.RowHi; x++ {
			for z, u := range s.Rows(x, x+1)[b.ColLo+from : b.ColLo+to] {
				dst[(from+z)*(b.RowHi-b.RowLo)+x-b.RowLo] = u
			}
		}
	})
}

// Paste fills a band from src, row by row.
func (s Stripe[C]) Paste(b matrix.Band, src []C) {
	for x := b.RowLo; x < b.RowHi; x++ {
		copy(s.Rows(x, x+1)[b.ColLo:b.ColHi], src[(x-b.RowLo)*(b.ColHi-b.ColLo):])
	}
}
