package strong

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/exact"
	"github.com/fastpald/fastpald/internal/sched"
)

// slack is far more than the relative error of any sum here, and far less than matters for speed.
const slack = 1e-9

// Sparse finds the arcs of symmetric distances without the cohesion matrix. With t = R[x,z],
//
//	C[x,z] (n-1) = B(x, t) - sum over y of W[x,y] [R[x,y] >= t] ([R[z,y] < R[z,x]] + [R[z,y] = R[z,x]] / 2)
//
// where B(x, t) is the sum of W[x,y] over y with R[x,y] >= t. So z is a candidate for x only if
// B reaches the threshold. That holds just for x's nearest points, and for those the sum on the
// right runs only over z's nearest: a short list.
type Sparse struct {
	*exact.Problem
	pool      *sched.Pool
	threshold float64
	cut       float64 // of C (n-1)
	// Reach is, by position, the greatest rank whose points are candidates.
	Reach []uint32
	// Listed is, by position, the number of points up to that rank.
	Listed []int
	rows   *sched.Scratch[rowBuffers]
}

type rowBuffers struct {
	ranks  []uint32 // and then a rank beyond all, to the end of the last panel of marks
	marks  []kernel.Vector
	mass   []float64 // by rank
	counts []uint32
	guess  uint32 // at the next row's reach
}

func markPanels(n int) int { return (n + kernel.MarkPanel - 1) / kernel.MarkPanel }

func newRowBuffers(n int, top uint32) *rowBuffers {
	return &rowBuffers{
		ranks: slices.Repeat([]uint32{top + 1}, markPanels(n)*kernel.MarkPanel), marks: make([]kernel.Vector, markPanels(n)),
		mass: make([]float64, top+1), counts: make([]uint32, top+1),
	}
}

// within yields the positions whose rank in b is at most limit.
func (s *Sparse) within(b *rowBuffers, limit uint32) iter.Seq[int] {
	s.Kernels.AtMost(kernel.AtMost{Ranks: b.ranks, Marks: b.marks, Limit: limit})
	return func(yield func(int) bool) {
		for i, word := range matrix.Reinterpret[uint32](b.marks) {
			for ; word != 0; word &= word - 1 {
				if !yield(i/16*kernel.MarkPanel + 16*bits.TrailingZeros32(word) + i%16) {
					return
				}
			}
		}
	}
}

// NewSparse finds the candidates of the rows that have ranks.
func NewSparse(p *sched.Pool, pr *exact.Problem, diagonal []float64, threshold float64) *Sparse {
	ranks, n := pr.Ranks, pr.Ranks.N
	s := &Sparse{
		Problem: pr, pool: p, threshold: threshold, cut: exact.Cut(threshold) * float64(n-1),
		Reach: make([]uint32, n), Listed: make([]int, n),
		rows: sched.NewScratch(p, func(*sched.Arena) *rowBuffers { return newRowBuffers(n, ranks.Top) }),
	}
	p.Ranges(ranks.Hi-ranks.Lo, exact.RowsPerTask, func(w *sched.Worker, lo, hi int) {
		for x := ranks.Lo + lo; x < ranks.Lo+hi; x++ {
			s.findReach(s.rows.Of(w), x, diagonal[x]*float64(n-1))
			w.Advance(1)
		}
	})
	return s
}

// findReach walks outwards from x while B reaches the cut. It reads only the weights within a
// limit, which starts a little beyond the last row's reach and grows if it must.
func (s *Sparse) findReach(b *rowBuffers, x int, diagonal float64) {
	s.Ranks.Row(x, 0, b.ranks[:s.Ranks.N])
	bound, next := diagonal, uint32(0)
	open := func() bool { return next == 0 || next <= s.Ranks.Top && bound >= s.cut*(1-slack) }
	for limit := b.guess; open(); limit += limit/4 + 1 {
		limit = min(limit, s.Ranks.Top)
		clear(b.mass[next : limit+1])
		clear(b.counts[next : limit+1])
		for y := range s.within(b, limit) {
			if r := b.ranks[y]; r >= next {
				b.mass[r] += focus.Weight(s.Sizes.At(x, y))
				b.counts[r]++
			}
		}
		if next == 0 {
			b.mass[0] /= 2 // all that the diagonal has of the points at distance 0
		}
		for ; next <= limit && open(); next++ {
			s.Listed[x], bound = s.Listed[x]+int(b.counts[next]), bound-b.mass[next]
		}
	}
	s.Reach[x], b.guess = next-1, next-1+next/8
}

// Possible reports whether x is a candidate for z.
func (s *Sparse) Possible(x, z int) bool { return s.Ranks.At(z, x) <= s.Reach[z] }

// LikelyTerms is Terms from the lengths of the lists alone.
func (s *Sparse) LikelyTerms() (terms float64) {
	for _, listed := range s.Listed {
		terms += float64(listed) * float64(listed/2+termsPerCandidate)
	}
	return terms
}

// termsPerCandidate is what finding a candidate's list is worth.
const termsPerCandidate = 50
