package strong

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/fastpald/fastpald/internal/cohesion"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/exact"
	"github.com/fastpald/fastpald/internal/sched"
)

// slack is far more than the relative error of any sum here, and far less than matters for speed.
const slack = 1e-9

// sparse finds the entries of symmetric distances without the cohesion matrix. With t = R[x,z],
//
//	C[x,z] (n-1) = B(x, t) - sum over y of W[x,y] [R[x,y] >= t] ([R[z,y] < R[z,x]] + [R[z,y] = R[z,x]] / 2)
//
// where B(x, t) is the sum of W[x,y] over y with R[x,y] >= t. So z is a candidate for x only if
// B reaches the threshold. That holds just for x's nearest points, and for those the sum on the
// right runs only over z's nearest: a short list.
type sparse struct {
	*cohesion.Inputs
	cut float64 // of C (n-1)
	// reach is, by position, the greatest rank whose points are candidates.
	reach []uint32
	// listed is, by position, the number of points up to that rank.
	listed []int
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
func (s *sparse) within(b *rowBuffers, limit uint32) iter.Seq[int] {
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

// newSparse finds the candidates of the rows that have ranks.
func newSparse(in *cohesion.Inputs) *sparse {
	p, ranks, n := in.Pool, in.Ranks, in.N
	s := &sparse{
		Inputs: in, cut: exact.Cut(in.Threshold) * float64(n-1),
		reach: make([]uint32, n), listed: make([]int, n),
		rows: sched.NewScratch(p, func(*sched.Arena) *rowBuffers { return newRowBuffers(n, ranks.Top) }),
	}
	exact.EachWeights(in, ranks.Lo, ranks.Hi, func(w *sched.Worker, row *exact.Weights) { s.findReach(s.rows.Of(w), row.X, row.Values) })
	return s
}

// findReach walks outwards from x while B reaches the cut. It reads only the weights within a
// limit, which starts a little beyond the last row's reach and grows if it must.
func (s *sparse) findReach(b *rowBuffers, x int, weights []float64) {
	s.Ranks.Row(x, 0, b.ranks[:s.Ranks.N])
	bound, next := s.Diagonal[x]*float64(s.N-1), uint32(0)
	open := func() bool { return next == 0 || next <= s.Ranks.Top && bound >= s.cut*(1-slack) }
	for limit := b.guess; open(); limit += limit/4 + 1 {
		limit = min(limit, s.Ranks.Top)
		clear(b.mass[next : limit+1])
		clear(b.counts[next : limit+1])
		for y := range s.within(b, limit) {
			if r := b.ranks[y]; r >= next {
				b.mass[r] += weights[y]
				b.counts[r]++
			}
		}
		if next == 0 {
			b.mass[0] /= 2 // all that the diagonal has of the points at distance 0
		}
		for ; next <= limit && open(); next++ {
			s.listed[x], bound = s.listed[x]+int(b.counts[next]), bound-b.mass[next]
		}
	}
	s.reach[x], b.guess = next-1, next-1+next/8
}

// possible reports whether x is a candidate for z.
func (s *sparse) possible(x, z int) bool { return s.Ranks.At(z, x) <= s.reach[z] }

// likelyTerms is terms from the lengths of the lists alone.
func (s *sparse) likelyTerms() (terms float64) {
	for _, listed := range s.listed {
		terms += float64(listed) * float64(listed/2+termsPerCandidate)
	}
	return terms
}

// termsPerCandidate is what finding a candidate's list is worth.
const termsPerCandidate = 120
