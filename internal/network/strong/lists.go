package strong

import (
	"unsafe"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/network/exact"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
)

// Lists is the candidates of some rows, each row's sorted by rank. The widest balls of a long
// list are also kept as marks, a bit for each point.
type Lists[P uint16 | uint32] struct {
	ranks  *rank.Matrix
	points []P
	starts []uint32        // for each row, where each rank begins in its list, and the end
	marks  []kernel.Vector // for each row, the ball of its reach, then that of the rank before, and so on
	rows   []listRow
}

// listRow is where a row begins in points, starts and marks.
type listRow struct{ points, starts, marks int }

// crowd is the share of all points, as 1 in so many, from which adding by marks beats a list.
const crowd = 16

// markedBalls returns how many of a row's balls have marks. They take no more room than its list.
func (s *Sparse) markedBalls(x int) int {
	if s.Kernels.MarkedSum == nil {
		return 0
	}
	return min(s.Listed[x]*crowd/s.Ranks.N, int(s.Reach[x])+1, 3)
}

// ListBytes is the memory of the lists of all rows.
func ListBytes[P uint16 | uint32](s *Sparse) (bytes int) {
	for x, listed := range s.Listed {
		bytes += int(unsafe.Sizeof(P(0)))*listed + 4*int(s.Reach[x]+2) + 64*markPanels(s.Ranks.N)*s.markedBalls(x)
	}
	return bytes
}

// NewLists lists the candidates of the given rows, by a counting sort.
func NewLists[P uint16 | uint32](s *Sparse, a *sched.Arena, ranks *rank.Matrix) *Lists[P] {
	lo, hi, panels := ranks.Lo, ranks.Hi, markPanels(ranks.N)
	l := &Lists[P]{ranks: ranks, rows: make([]listRow, hi-lo+1)}
	for i := range hi - lo {
		x, before := lo+i, l.rows[i]
		l.rows[i+1] = listRow{before.points + s.Listed[x], before.starts + int(s.Reach[x]) + 2, before.marks + panels*s.markedBalls(x)}
	}
	all := l.rows[hi-lo]
	l.points, l.starts, l.marks = sched.Make[P](a, all.points), sched.Make[uint32](a, all.starts), sched.Make[kernel.Vector](a, all.marks)
	buffer := sched.Buffers[P](s.pool, ranks.N)
	s.pool.Ranges(hi-lo, exact.RowsPerTask, func(w *sched.Worker, from, to int) {
		b := s.rows.Of(w)
		for x := lo + from; x < lo+to; x++ {
			points, starts := l.of(x)
			ranks.Row(x, 0, b.ranks[:ranks.N])
			near := buffer(w)[:0]
			for y := range s.within(b, s.Reach[x]) {
				near = append(near, P(y))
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
			for i := range s.markedBalls(x) {
				s.Kernels.AtMost(kernel.AtMost{Ranks: b.ranks, Marks: l.marks[l.rows[x-lo].marks+i*panels:][:panels], Limit: s.Reach[x] - uint32(i)})
			}
			w.Advance(1)
		}
	})
	return l
}

func (l *Lists[P]) of(x int) (points []P, starts []uint32) {
	from, to := &l.rows[x-l.ranks.Lo], &l.rows[x-l.ranks.Lo+1]
	return l.points[from.points:to.points], l.starts[from.starts:to.starts]
}

// stretch is a part of a list. If marks is not negative, it is quicker to add up the ball that
// ends with it, whose marks begin there.
type stretch struct{ first, count, marks int }

// between returns x's points with ranks from r to end-1.
func (l *Lists[P]) between(x int, r, end uint32) stretch {
	row, next := &l.rows[x-l.ranks.Lo], &l.rows[x-l.ranks.Lo+1]
	starts := l.starts[row.starts:next.starts]
	part := stretch{row.points + int(starts[r]), int(starts[end] - starts[r]), row.marks + (len(starts)-1-int(end))*markPanels(l.ranks.N)}
	if part.count*crowd < l.ranks.N || part.marks >= next.marks {
		part.marks = -1
	}
	return part
}

// terms returns the work of adding up a stretch, in terms of a list.
func (l *Lists[P]) terms(part stretch) int {
	if part.marks >= 0 {
		return l.ranks.N / crowd
	}
	return part.count
}

// Terms estimates, from a sample of rows, the work of AddArcs, in terms of a list.
func Terms[P uint16 | uint32](s *Sparse, l *Lists[P]) float64 {
	const every = 31
	terms := 0
	for x := 0; x < s.Ranks.N; x += every {
		s.pool.Check()
		points, _ := l.of(x)
		for _, z := range points {
			if t := s.Ranks.At(int(z), x); t <= s.Reach[z] {
				terms += l.terms(l.between(int(z), 0, t)) + l.terms(l.between(int(z), t, t+1)) + termsPerCandidate
			}
		}
	}
	return float64(terms) * every
}
