// Package rank replaces each distance by its rank among the distinct values of its row.
//
// For symmetric distances, every comparison in the definition is between two entries of one
// row, so ranks decide it exactly, whatever the type of the input. They are also small: a few
// bits for a graph, and log2(n) at most.
package rank

import (
	"math"
	"math/bits"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/sched"
)

// Matrix is rows Lo to Hi-1 of the ranks, by position. Rank 0 is distance 0.
type Matrix struct {
	N, Lo, Hi int
	// Top is the greatest rank. Every +Inf has it, so that unreachable points look alike from all rows.
	Top    uint32
	Equals []Equals // from Lo

	Extent Extent

	kernels *kernel.Set
	planes  *Planes
	width   int // of a rank, in bytes
	// One of these holds the ranks, with the greatest value of its type for +Inf.
	bytes  []uint8
	narrow []uint16
	wide   []uint32
}

// Bits returns the number of bits in Top, and at least those of a digit.
func (m *Matrix) Bits() int { return max(bits.Len32(m.Top), kernel.MinDigitBits) }

// Row fills dst with the ranks from (x, y0) on.
func (m *Matrix) Row(x, y0 int, dst []uint32) {
	switch at := (x-m.Lo)*m.N + y0; {
	case m.narrow != nil:
		m.kernels.Move16.Copy(dst, m.narrow[at:], m.Top)
	case m.bytes != nil:
		m.kernels.Move8.Copy(dst, m.bytes[at:], m.Top)
	default:
		m.kernels.Move32.Copy(dst, m.wide[at:], m.Top)
	}
}

// Column sets dst[i] to the rank of y in row xs[i]. The loop does nothing else, so that its cache misses overlap.
func Column[P uint16 | uint32](m *Matrix, xs []P, y int, dst []uint32) {
	switch {
	case m.narrow != nil:
		column(m.narrow, m, xs, y, dst)
	case m.bytes != nil:
		column(m.bytes, m, xs, y, dst)
	default:
		column(m.wide, m, xs, y, dst)
	}
}

func column[C kernel.Code, P uint16 | uint32](codes []C, m *Matrix, xs []P, y int, dst []uint32) {
	n, first, top, dst := m.N, y-m.Lo*m.N, m.Top, dst[:len(xs)]
	for i, x := range xs {
		dst[i] = min(uint32(codes[int(x)*n+first]), top)
	}
}

// At returns the rank of y in row x.
func (m *Matrix) At(x, y int) uint32 {
	switch at := (x-m.Lo)*m.N + y; {
	case m.narrow != nil:
		return min(uint32(m.narrow[at]), m.Top)
	case m.bytes != nil:
		return min(uint32(m.bytes[at]), m.Top)
	default:
		return min(m.wide[at], m.Top)
	}
}

// Extent is what some rows need of Top.
type Extent struct {
	finite   uint32
	infinite bool
}

// Include makes Top serve other rows too.
func (m *Matrix) Include(e Extent) {
	m.Extent = Extent{max(m.Extent.finite, e.finite), m.Extent.infinite || e.infinite}
	m.Top = m.Extent.finite
	if m.Extent.infinite {
		m.Top++
	}
}

// Compute ranks the rows at positions lo to hi-1, and lists up to so many pairs of equal distances in each.
// Hop counts are their own ranks, and in the identity order are not even copied,
// unless they are in a file that is read by parts.
func Compute(p *sched.Pool, a *sched.Arena, kernels *kernel.Set, src matrix.Source, o order.Order, lo, hi, pairs int, wide bool) *Matrix {
	n := src.Len()
	m := &Matrix{N: n, Lo: lo, Hi: hi, Equals: make([]Equals, hi-lo), kernels: kernels}
	paged, isPaged := src.(matrix.Paged)
	hops, isHops := src.(matrix.Hops)
	if isPaged {
		hops, isHops = paged.Source.(matrix.Hops)
	}
	var fill func(r *ranker, point, x int) Extent
	switch {
	case isHops:
		copied := isPaged || !o.IsIdentity()
		m.width, m.bytes = 1, hops.Data[lo*n:hi*n]
		if copied {
			m.bytes = sched.Make[uint8](a, (hi-lo)*n)
		}
		fill = func(r *ranker, point, x int) Extent {
			r.equals.Many = true
			if copied {
				order.Arrange(o, m.bytes[x*n:][:n], hops.Data[point*n:][:n])
			}
			return hopExtent(m.bytes[x*n:][:n])
		}
	case wide:
		m.width, m.wide = 4, sched.Make[uint32](a, (hi-lo)*n)
		fill = func(r *ranker, point, x int) Extent { return rankRow(r, point, m.wide[x*n:][:n]) }
	default:
		m.width, m.narrow = 2, sched.Make[uint16](a, (hi-lo)*n)
		fill = func(r *ranker, point, x int) Extent { return rankRow(r, point, m.narrow[x*n:][:n]) }
	}

	rankers := sched.NewScratch(p, func(*sched.Arena) *ranker { return newRanker(kernels, src, o, pairs) })
	extents := make([]Extent, hi-lo)
	// Rows go in the caller's order, in which a condensed matrix or a file is quickest to read.
	for first, end := range matrix.Windows(src, rowsPerTask) {
		p.Ranges(end-first, rowsPerTask, func(w *sched.Worker, from, to int) {
			for point := first + from; point < first+to; point++ {
				if x := o.Position(point); lo <= x && x < hi {
					r := rankers.Of(w)
					extents[x-lo] = fill(r, point, x-lo)
					m.Equals[x-lo] = r.equals.take()
					w.Advance(1)
				}
			}
		})
	}
	for _, e := range extents {
		m.Include(e)
	}
	return m
}

const rowsPerTask = 16

func hopExtent(row []uint8) Extent {
	var greatest, shifted uint32 // adding 1 turns Unreachable into the least
	for _, v := range row {
		greatest, shifted = max(greatest, uint32(v)), max(shifted, uint32(v+1))
	}
	return Extent{shifted - 1, greatest == math.MaxUint8}
}
