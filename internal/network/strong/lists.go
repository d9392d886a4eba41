package strong

import (
	"sync/atomic"
	"unsafe"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/network/exact"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
)

// lists is the candidates of some rows, each row's sorted by rank. The widest balls of a long
// list are also kept as marks, a bit for each point.
type lists[P uint16 | uint32] struct {
	ranks  *rank.Matrix
	points []P
	starts []uint32        // for each row, where each rank begins in its list, and the end
	marks  []kernel.Vector // for each row, the ball of its reach, then that of the rank before, and so on
	rows   []listRow
}

// listRow is where a row begins in points, starts and marks.
type listRow struct{ points, starts, marks int }

// denseFrom is the share of all points, as 1 in so many, from which adding by marks beats a list.
const denseFrom = 16

// markedBalls returns how many of a row's balls have marks. They take no more room than its list.
func (s *sparse) markedBalls(x int) int {
	if s.Kernels.MarkedSum == nil {
		return 0
	}
	return min(s.listed[x]*denseFrom/s.Ranks.N, int(s.reach[x])+1, 3)
}

// listBytes is the memory of the lists of all rows.
func listBytes[P uint16 | uint32](s *sparse) (bytes int) {
	for x, listed := range s.listed {
		bytes += int(unsafe.Sizeof(P(0)))*listed + 4*int(s.reach[x]+2) + 64*markPanels(s.Ranks.N)*s.markedBalls(x)
	}
	return bytes
}

// newLists lists the candidates of the given rows, by a counting sort.
func newLists[P uint16 | uint32](s *sparse, a *sched.Arena, ranks *rank.Matrix) *lists[P] {
	lo, hi, panels := ranks.Lo, ranks.Hi, markPanels(ranks.N)
	l := &lists[P]{ranks: ranks, rows: make([]listRow, hi-lo+1)}
	for i := range hi - lo {
		x, before := lo+i, l.rows[i]
		l.rows[i+1] = listRow{before.points + s.listed[x], before.starts + int(s.reach[x]) + 2, before.marks + panels*s.markedBalls(x)}
	}
	all := l.rows[hi-lo]
	l.points, l.starts, l.marks = sched.Make[P](a, all.points), sched.Make[uint32](a, all.starts), sched.Make[kernel.Vector](a, all.marks)
	buffer := sched.Buffers[P](s.Pool, ranks.N)
	s.Pool.Ranges(hi-lo, exact.RowsPerTask, func(w *sched.Worker, from, to int) {
		b := s.rows.Of(w)
		for x := lo + from; x < lo+to; x++ {
			points, starts := l.of(x)
			ranks.Row(x, 0, b.ranks[:ranks.N])
			near := buffer(w)[:0]
			for y := range s.within(b, s.reach[x]) {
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
				s.Kernels.AtMost(kernel.AtMost{Ranks: b.ranks, Marks: l.marks[l.rows[x-lo].marks+i*panels:][:panels], Limit: s.reach[x] - uint32(i)})
			}
			w.Advance(1)
		}
	})
	return l
}

func (l *lists[P]) of(x int) (points []P, starts []uint32) {
	from, to := &l.rows[x-l.ranks.Lo], &l.rows[x-l.ranks.Lo+1]
	return l.points[from.points:to.points], l.starts[from.starts:to.starts]
}

// marksOf returns the marks of x's points with ranks below the given one, or nil if it has none for that ball.
func (l *lists[P]) marksOf(x int, below uint32) []kernel.Vector {
	row, next, panels := &l.rows[x-l.ranks.Lo], &l.rows[x-l.ranks.Lo+1], markPanels(l.ranks.N)
	if at := row.marks + (next.starts-row.starts-1-int(below))*panels; at < next.marks {
		return l.marks[at:][:panels]
	}
	return nil
}

// terms returns the work of adding up x's points with ranks from r to end-1, in terms of a list.
func (l *lists[P]) terms(x int, r, end uint32) int {
	_, starts := l.of(x)
	if l.marksOf(x, end) != nil {
		return min(int(starts[end]-starts[r]), l.ranks.N/denseFrom)
	}
	return int(starts[end] - starts[r])
}

// terms estimates, from a sample of rows, the work of evaluate, in terms of a list.
func terms[P uint16 | uint32](s *sparse, l *lists[P]) float64 {
	if l.ranks.Hi-l.ranks.Lo < s.N {
		return s.likelyTerms()
	}
	const every = 31
	var total atomic.Int64
	s.Pool.Ranges(s.N, every, func(_ *sched.Worker, x, _ int) {
		points, _ := l.of(x)
		count := 0
		for _, z := range points {
			if t := s.Ranks.At(int(z), x); t <= s.reach[z] {
				count += l.terms(int(z), 0, t) + l.terms(int(z), t, t+1) + termsPerCandidate
			}
		}
		total.Add(int64(count))
	})
	return float64(total.Load()) * every
}
