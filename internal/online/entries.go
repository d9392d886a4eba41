package online

import (
	"slices"
	"sort"

	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/exact"
	"github.com/fastpald/fastpald/internal/sched"
)

// The few entries of cohesion between a new point and the reference that can matter, each in O(n).

// entry is a position x, with C[t,x] and C[x,t]. The second is found only if x is near, or the first is strong.
type entry struct {
	position          int32
	near, votes       bool
	forward, backward float64
}

const entryBytes = 24

func (e entry) mutual() float64 { return min(e.forward, e.backward) }

// rowsPerTask is enough rows of the reference to read its lower triangle in whole cache lines.
const rowsPerTask = 8

// rows is a worker's memory for this pass.
type rows struct {
	distances, weights [rowsPerTask][]float64
	weighted           []weighted
	wanted             [][]entry // by point
	beyond, atLeast    [kernel.PlaceLanes]float64
	args               kernel.PlaceSupport
}

type weighted struct{ distance, weight float64 }

func newRows(a *sched.Arena, n int) *rows {
	s := &rows{weighted: sched.Make[weighted](a, n)}
	for i := range rowsPerTask {
		s.distances[i], s.weights[i] = sched.Make[float64](a, padded(n)), sched.Make[float64](a, padded(n))
	}
	return s
}

// choose lists the entries. C[t,x] is at most the weight of the y that are at least as far from t as x is.
func (r *run) choose(t *newcomer, s *rows) {
	for y := range s.weighted {
		s.weighted[y] = weighted{t.from[y], t.weights[y]}
	}
	const slack = 1e-9 // far more than the rounding of these sums
	labelled := func(y int) bool { return r.Labels != nil && r.Labels[r.points[y]] >= 0 }
	strong := reach(s.weighted, exact.Sum(t.weights)*(1+slack)-t.threshold)
	near, voting := nearest(t.from[:r.N], func(int) bool { return true }), -1.0
	if r.Labels != nil {
		voting = nearest(t.from[:r.N], labelled)
	}
	t.entries = t.entries[:0]
	for y, d := range t.from[:r.N] {
		if votes := d <= voting && labelled(y); votes || d <= near || d <= strong {
			t.entries = append(t.entries, entry{position: int32(y), near: d <= near, votes: votes})
		}
	}
}

// reach returns the greatest distance for which those that are less weigh at most room, or -1. It overwrites items.
func reach(items []weighted, room float64) float64 {
	found := -1.0
	for random := uint64(1); len(items) > 0 && room >= 0; {
		random = random*6364136223846793005 + 1442695040888963407
		pivot, less, equal := items[(random>>33)%uint64(len(items))].distance, 0.0, 0.0
		for _, item := range items {
			if item.distance < pivot {
				less += item.weight
			} else if item.distance == pivot {
				equal += item.weight
			}
		}
		if less > room {
			items = slices.DeleteFunc(items, func(item weighted) bool { return item.distance >= pivot })
		} else {
			found, room = pivot, room-less-equal
			items = slices.DeleteFunc(items, func(item weighted) bool { return item.distance <= pivot })
		}
	}
	return found
}

// nearest returns the radius that holds the nearest neighbours among some positions, or -1 if there is none.
func nearest(distances []float64, among func(y int) bool) float64 {
	least := make([]float64, 0, neighbors+1)
	for y, d := range distances {
		if (len(least) < neighbors || d < least[neighbors-1]) && among(y) {
			at, _ := slices.BinarySearch(least, d)
			least = slices.Insert(least, at, d)[:min(len(least)+1, neighbors)]
		}
	}
	if len(least) == 0 {
		return -1
	}
	return least[len(least)-1]
}

// evaluate goes through the reference's rows, which are in an order that keeps neighbours together. So a point's entries lie in few tasks.
func (r *run) evaluate() {
	r.pool.Ranges(r.N, rowsPerTask, func(w *sched.Worker, lo, hi int) {
		s, from := r.rows.Of(w), func(entries []entry, position int) int {
			// Other tasks are writing their entries, so only the positions may be read.
			return sort.Search(len(entries), func(i int) bool { return int(entries[i].position) >= position })
		}
		s.wanted = s.wanted[:0]
		for _, t := range r.batch {
			s.wanted = append(s.wanted, t.entries[from(t.entries, lo):from(t.entries, hi)])
		}
		// each first has read fetch the rows of the entries that are due.
		each := func(due func(*newcomer, *entry) bool, read func(positions []int), visit func(t *newcomer, e *entry, row int)) {
			var positions []int
			for i, t := range r.batch {
				for k := range s.wanted[i] {
					if e := &s.wanted[i][k]; due(t, e) && !slices.Contains(positions, int(e.position)) {
						positions = append(positions, int(e.position))
					}
				}
			}
			read(positions)
			for i, t := range r.batch {
				for k := range s.wanted[i] {
					if e := &s.wanted[i][k]; due(t, e) {
						visit(t, e, int(e.position)-lo)
						w.Advance(0)
					}
				}
			}
		}
		each(func(*newcomer, *entry) bool { return true }, func(positions []int) { r.readDistances(s, lo, positions) }, func(t *newcomer, e *entry, row int) {
			e.forward = r.support(s, t.from, s.distances[row], t.weights, t.from[e.position])
		})
		each(needsBackward, func(positions []int) { r.readWeights(s, lo, positions) }, func(t *newcomer, e *entry, row int) {
			e.backward = r.support(s, s.distances[row], t.from, s.weights[row], t.from[e.position])
			if t.from[e.position] == 0 { // in U(x,t) itself, t supports its twin by half
				e.backward += t.weights[e.position] / 2
			}
		})
	})
}

func needsBackward(t *newcomer, e *entry) bool {
	return e.near || e.forward >= exact.Cut(t.threshold)
}

// support returns C[x,z] from rows as kernel.PlaceSupport has them. Short sums keep its error far below the 1e-12 that counts as equal.
func (r *run) support(s *rows, fromX, fromZ, weights []float64, radius float64) (sum float64) {
	const span = 2048
	for lo := 0; lo < len(fromX); lo += span {
		hi := min(lo+span, len(fromX))
		clear(s.beyond[:])
		clear(s.atLeast[:])
		s.args = kernel.PlaceSupport{FromX: fromX[lo:hi], FromZ: fromZ[lo:hi], Weights: weights[lo:hi], Radius: radius, Beyond: s.beyond[:], AtLeast: s.atLeast[:]}
		r.Kernels.PlaceSupport(&s.args)
		sum += (exact.Sum(s.beyond[:]) + exact.Sum(s.atLeast[:])) / 2
	}
	return sum
}

func (r *run) readDistances(s *rows, lo int, positions []int) {
	if r.double != nil {
		readRows(&s.distances, r.double, r.N, lo, positions)
	} else {
		readRows(&s.distances, r.single, r.N, lo, positions)
	}
}

// readWeights gives each pair the weight that it has once t has joined its focus, as it has wherever it supports x.
func (r *run) readWeights(s *rows, lo int, positions []int) {
	if r.narrow != nil {
		readRows(&s.weights, r.narrow, r.N, lo, positions)
	} else {
		readRows(&s.weights, r.wide, r.N, lo, positions)
	}
	for _, x := range positions {
		row := s.weights[x-lo][:r.N]
		for y, size := range row {
			row[y] = r.weights[min(int(size), r.N)]
		}
		row[x] = 0
	}
}

// readRows puts whole rows of a triangle at dst[x-lo], with 0 on the diagonal.
func readRows[T matrix.Float | focus.Counter](dst *[rowsPerTask][]float64, triangle []T, n, lo int, positions []int) {
	// Each y is in a cache line of its own. So many of them stay in the first-level cache for the next row.
	const span = 128
	for first := 0; first < lo+rowsPerTask; first += span {
		for _, x := range positions {
			row, at := dst[x-lo], matrix.Pair(n, first, x)
			for y := first; y < min(first+span, x); y++ {
				row[y] = float64(triangle[at])
				at += n - y - 2
			}
		}
	}
	for _, x := range positions {
		row := dst[x-lo][x:n]
		row[0] = 0
		for k, v := range triangle[matrix.Pair(n, x, x+1):][:len(row)-1] {
			row[k+1] = float64(v)
		}
	}
}
