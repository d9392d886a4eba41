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

// eachColumn calls visit with the columns of a band, in pieces that start at row x. A column
// ends at or soon after the diagonal if upper is set.
func (s Stripe[C]) eachColumn(p *sched.Pool, b matrix.Band, upper bool, visit func(x, z int, piece []uint32)) {
	const edge, stride = 64, 80
	tiles := sched.Buffers[uint32](p, edge*stride)
	p.Ranges(b.ColHi-b.ColLo, edge, func(w *sched.Worker, from, to int) {
		tile, z0, end := tiles(w), b.ColLo+from, b.RowHi
		if upper {
			end = min(end, b.ColLo+to)
		}
		for x0 := b.RowLo; x0 < end; x0 += edge {
			rows := min(edge, end-x0)
			s.Move.Transpose(tile, stride, rows, to-from, math.MaxUint32, func(i int) []C { return s.Rows(x0+i, x0+i+1)[z0:] })
			for z := range to - from {
				visit(x0, z0+z, tile[z*stride:][:rows])
			}
			w.Advance(0)
		}
	})
}

func narrow[C Counter](dst []C, src []uint32) {
	for i, u := range src {
		dst[i] = C(u)
	}
}

// Mirror fills in the diagonal and what is below it, in the square of the rows up to hi.
func (s Stripe[C]) Mirror(p *sched.Pool, hi int) {
	s.eachColumn(p, matrix.Band{RowLo: s.Lo, RowHi: hi, ColLo: s.Lo, ColHi: hi}, true, func(x, z int, piece []uint32) {
		row := s.Rows(z, z+1)
		narrow(row[x:], piece[:min(len(piece), z-x)])
		row[z] = 0
	})
}

// Transposed copies a band to dst, column by column.
func (s Stripe[C]) Transposed(p *sched.Pool, b matrix.Band, dst []C) {
	s.eachColumn(p, b, false, func(x, z int, piece []uint32) { narrow(dst[(z-b.ColLo)*(b.RowHi-b.RowLo)+x-b.RowLo:], piece) })
}

// Paste fills a band from src, row by row.
func (s Stripe[C]) Paste(b matrix.Band, src []C) {
	for x := b.RowLo; x < b.RowHi; x++ {
		copy(s.Rows(x, x+1)[b.ColLo:b.ColHi], src[(x-b.RowLo)*(b.ColHi-b.ColLo):])
	}
}
