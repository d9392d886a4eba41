package strong

import (
	"unsafe"

	"github.com/fastpald/fastpald/internal/exact"
	"github.com/fastpald/fastpald/internal/rank"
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
	ranks     *rank.Matrix
	threshold float64
	cut       float64 // of C (n-1)
	// Reach is, by position, the greatest rank whose points are candidates.
	Reach []uint32
	// Listed is, by position, the number of points up to that rank.
	Listed []int
	rows   *sched.Scratch[rowBuffers]
}

type rowBuffers struct {
	ranks  []uint32
	mass   []float64 // by rank
	counts []uint32
	arcs   []Arc
}

// NewSparse finds the candidates of the rows that ranks holds.
func NewSparse(p *sched.Pool, pr *exact.Problem, ranks *rank.Matrix, threshold float64) *Sparse {
	n := ranks.N
	s := &Sparse{
		Problem: pr, pool: p, ranks: ranks, threshold: threshold, cut: exact.Cut(threshold) * float64(n-1),
		Reach: make([]uint32, n), Listed: make([]int, n),
		rows: sched.NewScratch(p, func(*sched.Arena) *rowBuffers {
			return &rowBuffers{ranks: make([]uint32, n), mass: make([]float64, ranks.Top+1), counts: make([]uint32, ranks.Top+1)}
		}),
	}
	pr.EachWeights(p, ranks.Lo, ranks.Hi, func(w *sched.Worker, row *exact.Weights) {
		x, weights, b := row.X, row.Values[:n], s.rows.Of(w)
		ranks.Row(x, 0, b.ranks)
		clear(b.mass)
		clear(b.counts)
		mass, counts := b.mass, b.counts[:len(b.mass)]
		for y, r := range b.ranks[:len(weights)] {
			mass[r] += weights[y]
			counts[r]++
		}
		bound := row.Sum()
		for r := 0; r == 0 || (r < len(mass) && bound >= s.cut*(1-slack)); r++ {
			s.Reach[x], s.Listed[x], bound = uint32(r), s.Listed[x]+int(counts[r]), bound-mass[r]
		}
	})
	return s
}

// Possible reports whether x is a candidate for z.
func (s *Sparse) Possible(x, z int) bool { return s.ranks.At(z, x) <= s.Reach[z] }

// Lists is the candidates of some rows, each row's sorted by rank.
type Lists[P uint16 | uint32] struct {
	ranks  *rank.Matrix
	points []P
	starts []uint32 // for each row, where each rank begins in its list, and the end
	rows   []listRow
}

// listRow is where a row begins in points and starts.
type listRow struct{ points, starts int }

// ListBytes is the memory of the lists of all rows.
func ListBytes[P uint16 | uint32](s *Sparse) (bytes int) {
	for x, listed := range s.Listed {
		bytes += int(unsafe.Sizeof(P(0)))*listed + 4*int(s.Reach[x]+2)
	}
	return bytes
}

// LikelyTerms is Terms from the lengths of the lists alone.
func (s *Sparse) LikelyTerms() (terms float64) {
	for _, listed := range s.Listed {
		terms += float64(listed) * float64(listed/2+termsPerCandidate)
	}
	return terms
}

// termsPerCandidate is what finding a candidate's list is worth.
const termsPerCandidate = 50

// NewLists lists the candidates of the given rows, by a counting sort.
func NewLists[P uint16 | uint32](s *Sparse, a *sched.Arena, ranks *rank.Matrix) *Lists[P] {
	lo, hi := ranks.Lo, ranks.Hi
	l := &Lists[P]{ranks: ranks, rows: make([]listRow, hi-lo+1)}
	for i := range hi - lo {
		l.rows[i+1] = listRow{l.rows[i].points + s.Listed[lo+i], l.rows[i].starts + int(s.Reach[lo+i]) + 2}
	}
	l.points, l.starts = sched.Make[P](a, l.rows[hi-lo].points), sched.Make[uint32](a, l.rows[hi-lo].starts)
	buffer := sched.Buffers[P](s.pool, ranks.N)
	s.pool.Ranges(hi-lo, exact.RowsPerTask, func(w *sched.Worker, from, to int) {
		b := s.rows.Of(w)
		for x := lo + from; x < lo+to; x++ {
			points, starts := l.of(x)
			ranks.Row(x, 0, b.ranks)
			near := within(buffer(w)[:0], b.ranks, s.Reach[x])
			for _, y := range near {
				starts[b.ranks[y]+1]++
			}
			for r := 1; r < len(starts); r++ {
				starts[r] += starts[r-1]
			}
			copy(b.counts, starts)
			for _, y := range near {
				points[b.counts[b.ranks[y]]] = y
				b.counts[b.ranks[y]]++
			}
			w.Advance(1)
		}
	})
	return l
}

// within appends the positions whose rank is at most reach.
func within[P uint16 | uint32](near []P, ranks []uint32, reach uint32) []P {
	for y, r := range ranks {
		if r <= reach {
			near = append(near, P(y))
		}
	}
	return near
}

func (l *Lists[P]) of(x int) (points []P, starts []uint32) {
	from, to := l.rows[x-l.ranks.Lo], l.rows[x-l.ranks.Lo+1]
	return l.points[from.points:to.points], l.starts[from.starts:to.starts]
}

// Terms estimates, from a sample of rows, how many terms Arcs would add up.
func Terms[P uint16 | uint32](s *Sparse, l *Lists[P]) float64 {
	const every = 31
	terms := 0
	for x := 0; x < s.ranks.N; x += every {
		s.pool.Check()
		points, _ := l.of(x)
		for _, z := range points {
			if t := s.ranks.At(int(z), x); t <= s.Reach[z] {
				_, starts := l.of(int(z))
				terms += int(starts[t+1]) + termsPerCandidate
			}
		}
	}
	return float64(terms) * every
}
