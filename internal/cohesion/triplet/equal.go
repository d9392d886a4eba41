package triplet

import (
	"math"
	"math/bits"
	"slices"

	triples "github.com/fastpald/fastpald/internal/focus/triplet"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// equals says where a triple may have two closest pairs. Those meet in a point, in whose row they are equal.
type equals struct {
	blocks  int
	crowded []bool // by block: some row has too many equal distances to list
	calls   []int  // sorted
}

// call numbers the kernel calls that have x in block i, the given y, and z in block k.
func (t equals) call(i, y, k int) int { return (y/kernel.TripletRows*t.blocks+i)*t.blocks + k }

func (t equals) none(b triples.Triple, y int) bool {
	_, listed := slices.BinarySearch(t.calls, t.call(b.I, y, b.K))
	return !listed && !t.crowded[b.I] && !t.crowded[b.J] && !t.crowded[b.K]
}

// findEquals looks only if there is enough work to pay for it.
func findEquals[T matrix.Float](p triples.Pass[T]) equals {
	n := p.Src.Len()
	t := equals{blocks: p.Blocks(), crowded: make([]bool, p.Blocks())}
	if t.blocks < 3 {
		t.crowded = slices.Repeat([]bool{true}, t.blocks)
		return t
	}
	calls, crowded := make([][]int, n), make([]bool, n)
	rows, tables := sched.Buffers[T](p.Pool, n), sched.Buffers[int32](p.Pool, 4<<bits.Len(uint(n-1)))
	p.Pool.Ranges(n, 16, func(w *sched.Worker, lo, hi int) {
		for v := lo; v < hi; v++ {
			row, left := matrix.Row(p.Src, v, 0, rows(w)), 4+n/256
			crowded[v] = !eachEqual(row, tables(w), func(a, b int) bool {
				if a != v && b != v && p.Src.At(a, b) >= float64(row[a]) {
					x, z := min(v, a, b), max(v, a, b)
					calls[v] = append(calls[v], t.call(x/p.Edge, v+a+b-x-z, z/p.Edge))
				}
				left--
				return left >= 0
			})
			if crowded[v] {
				return // the task's other rows are in the same block
			}
			w.Advance(0)
		}
	})
	for v := range n {
		t.crowded[v/p.Edge] = t.crowded[v/p.Edge] || crowded[v]
	}
	t.calls = slices.Concat(calls...)
	slices.Sort(t.calls)
	return t
}

// eachEqual visits the pairs of equal entries until visit returns false, and reports whether it
// got to the end. The table's length is a power of two, greater than the row's.
func eachEqual[T matrix.Float](row []T, table []int32, visit func(a, b int) bool) bool {
	clear(table)
	shift := bits.LeadingZeros64(uint64(len(table) - 1))
	for b, d := range row {
		key := math.Float64bits(float64(d)) << 1 // without the sign of -0
		slot := int((key ^ key>>32) * 0x9e3779b97f4a7c15 >> shift)
		for ; table[slot] != 0; slot = (slot + 1) & (len(table) - 1) {
			if a := int(table[slot] - 1); row[a] == d && !visit(a, b) {
				return false
			}
		}
		table[slot] = int32(b + 1)
	}
	return true
}
