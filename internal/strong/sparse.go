package strong

import (
	"math"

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
	pool  *sched.Pool
	ranks *rank.Matrix
	cut   float64 // of C (n-1)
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
		Problem: pr, pool: p, ranks: ranks, cut: exact.Cut(threshold) * float64(n-1),
		Reach: make([]uint32, n), Listed: make([]int, n),
		rows: sched.NewScratch(p, func(*sched.Arena) *rowBuffers {
			return &rowBuffers{ranks: make([]uint32, n), mass: make([]float64, ranks.Top+1), counts: make([]uint32, ranks.Top+1)}
		}),
	}
	pr.EachWeights(p, ranks.Lo, ranks.Hi, func(w *sched.Worker, x int, weights []float64) {
		b := s.rows.Of(w)
		ranks.Row(x, 0, b.ranks)
		clear(b.mass)
		clear(b.counts)
		mass, counts := b.mass, b.counts[:len(b.mass)]
		for y, r := range b.ranks[:len(weights)] {
			mass[r] += weights[y]
			counts[r]++
		}
		bound := exact.Sum(weights)
		for r := 0; r == 0 || (r < len(mass) && bound >= s.cut*(1-slack)); r++ {
			s.Reach[x], s.Listed[x], bound = uint32(r), s.Listed[x]+int(counts[r]), bound-mass[r]
		}
	})
	return s
}

// Possible reports whether x is a candidate for z.
func (s *Sparse) Possible(x, z int) bool { return s.ranks.At(z, x) <= s.Reach[z] }

// Lists is the candidates of the rows from Lo on, each row's sorted by rank.
type Lists[P uint16 | uint32] struct {
	Lo int
	// Points has the positions. A row's start at Rows[row-Lo].Points.
	Points []P
	// Starts has, from Rows[row-Lo].Starts, where each rank begins in the row's list, and its end.
	Starts []uint32
	Rows   []ListRow
}

// ListRow locates one row in Lists.
type ListRow struct{ Points, Starts int }

// ListBytes is the memory that NewLists takes, for positions of the given size.
func (s *Sparse) ListBytes(positionBytes int) (bytes int) {
	for x := s.ranks.Lo; x < s.ranks.Hi; x++ {
		bytes += positionBytes*s.Listed[x] + 4*int(s.Reach[x]+2)
	}
	return bytes
}

// Layout returns the rows of the lists from lo to hi-1, and after them their end.
func (s *Sparse) Layout(lo, hi int) []ListRow {
	rows := make([]ListRow, hi-lo+1)
	for i := range hi - lo {
		rows[i+1] = ListRow{rows[i].Points + s.Listed[lo+i], rows[i].Starts + int(s.Reach[lo+i]) + 2}
	}
	return rows
}

// NewLists lists the candidates of the rows that s has the ranks of, by a counting sort.
func NewLists[P uint16 | uint32](s *Sparse, a *sched.Arena) *Lists[P] {
	lo, hi := s.ranks.Lo, s.ranks.Hi
	l := &Lists[P]{Lo: lo, Rows: s.Layout(lo, hi)}
	l.Points, l.Starts = sched.Make[P](a, l.Rows[hi-lo].Points), sched.Make[uint32](a, l.Rows[hi-lo].Starts)
	s.pool.Ranges(hi-lo, exact.RowsPerTask, func(w *sched.Worker, from, to int) {
		b, near := s.rows.Of(w), make([]P, s.ranks.N+1)
		for x := lo + from; x < lo+to; x++ {
			points, starts := l.of(x)
			s.ranks.Row(x, 0, b.ranks)
			count, reach := 0, s.Reach[x]
			for y, r := range b.ranks {
				if near[count] = P(y); r <= reach {
					count++
				}
			}
			for _, y := range near[:count] {
				starts[b.ranks[y]+1]++
			}
			for r := 1; r < len(starts); r++ {
				starts[r] += starts[r-1]
			}
			copy(b.counts, starts)
			for _, y := range near[:count] {
				points[b.counts[b.ranks[y]]] = y
				b.counts[b.ranks[y]]++
			}
			w.Advance(1)
		}
	})
	return l
}

func (l *Lists[P]) of(x int) (points []P, starts []uint32) {
	from, to := l.Rows[x-l.Lo], l.Rows[x-l.Lo+1]
	return l.Points[from.Points:to.Points], l.Starts[from.Starts:to.Starts]
}

// Terms estimates, from a sample of rows, how many terms Arcs would add up.
func Terms[P uint16 | uint32](s *Sparse, l *Lists[P]) float64 {
	const every = 31
	terms := 0
	for x := 0; x < s.ranks.N; x += every {
		points, _ := l.of(x)
		for _, z := range points {
			if t := s.ranks.At(int(z), x); t <= s.Reach[z] {
				_, starts := l.of(int(z))
				terms += int(starts[t+1])
			}
		}
	}
	return float64(terms) * every
}

// AddArcs evaluates the candidates of own's rows that have their lists in others.
// radius gives R[z,x] for such a z.
func AddArcs[P uint16 | uint32](s *Sparse, arcs Arcs, own, others *Lists[P], radius func(z, x int) uint32) {
	evaluators, scale := s.Evaluators(s.pool), 1/float64(s.ranks.N-1)
	s.EachWeights(s.pool, s.ranks.Lo, s.ranks.Hi, func(w *sched.Worker, x int, weights []float64) {
		b := s.rows.Of(w)
		points, starts := own.of(x)
		bound, found := exact.Sum(weights), b.arcs[:0]
		for r := range len(starts) - 1 {
			level := points[starts[r]:starts[r+1]]
			for _, p := range level {
				z := int(p)
				if z == x || z < others.Lo || z >= others.Lo+len(others.Rows)-1 {
					continue
				}
				t := radius(z, x)
				if t > s.Reach[z] {
					continue
				}
				near, at := others.of(z)
				sum := bound - gather(weights, near[:at[t]]) - gather(weights, near[at[t]:at[t+1]])/2
				c, strong := sum*scale, sum >= s.cut
				if math.Abs(sum-s.cut) <= slack*s.cut {
					c = evaluators.Of(w).Entry(x, z)
					strong = c >= s.cut*scale
				}
				if strong {
					found = append(found, Arc{s.Order.Point(z), c})
				}
				w.Advance(0)
			}
			// From here on, these points are nearer to x than z is.
			bound -= gather(weights, level)
			for _, y := range level {
				weights[y] = 0
			}
		}
		point := s.Order.Point(x)
		arcs[point], b.arcs = append(arcs[point], found...), found
	})
}

func gather[P uint16 | uint32](weights []float64, points []P) float64 {
	var a, b, c, d float64
	for ; len(points) >= 8; points = points[8:] {
		a += weights[points[0]] + weights[points[1]]
		b += weights[points[2]] + weights[points[3]]
		c += weights[points[4]] + weights[points[5]]
		d += weights[points[6]] + weights[points[7]]
	}
	for _, y := range points {
		a += weights[y]
	}
	return (a + b) + (c + d)
}
