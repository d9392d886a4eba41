package strong

import (
	"math/bits"
	"unsafe"

	"github.com/fastpald/fastpald/internal/sched"
)

// Tie has the fields of pald.Tie, so that a slice of those can be filled in place.
type Tie = struct {
	A, B     int
	Cohesion float64
}

// tieBytes is the size of a Tie.
const tieBytes = int(unsafe.Sizeof(Tie{}))

const pointsPerTask = 64

// denseRow has a place for every point. An entry that is put in it meets its mirror image, and entries come out sorted.
type denseRow struct {
	present  []uint64
	cohesion []float64
}

func newDenseRow(n int) denseRow { return denseRow{make([]uint64, (n+63)/64), make([]float64, n)} }

func (b *denseRow) has(a entry) bool { return b.present[a.other/64]>>(a.other%64)&1 != 0 }

func (b *denseRow) put(a entry) {
	b.present[a.other/64] |= 1 << (a.other % 64)
	b.cohesion[a.other] = a.cohesion()
}

// match keeps the ties among the entries that wait at positions before end, and drops the rest.
func (c *Collector) match(end int) {
	if end == c.matched {
		return
	}
	c.pool.Ranges(end-c.matched, pointsPerTask, func(w *sched.Worker, lo, hi int) {
		b := c.workerOf(w)
		for x := c.matched + lo; x < c.matched+hi; x++ {
			for run := range c.waiting[x].since(0) {
				for _, a := range run {
					if !b.has(a) {
						b.put(a)
						continue
					}
					p, q := c.order.Point(x), c.order.Point(int(a.other))
					b.ties.add(min(p, q), max(p, q), min(a.cohesion(), b.cohesion[a.other]))
				}
			}
			clear(b.present)
			c.waiting[x].empty(&c.blocks)
		}
	})
	c.flush()
	c.matched = end
}

// Ties returns the strong ties, sorted by A and then B. It follows Finish, and they count against c.Room too.
func Ties[T ~Tie](c *Collector) []T {
	n := c.order.Len()
	c.match(n)
	starts := make([]int, n+1)
	for a := range n {
		starts[a+1] = starts[a] + c.ties[a].count
	}
	c.allow(c.blocks.made*blockBytes + int64(starts[n])*int64(tieBytes))
	ties := make([]T, starts[n])
	c.pool.Ranges(n, pointsPerTask, func(w *sched.Worker, lo, hi int) {
		b, own := c.workerOf(w), ties[starts[lo]:starts[lo]:starts[hi]]
		for a := lo; a < hi; a++ {
			for run := range c.ties[a].since(0) {
				for _, tie := range run {
					b.put(tie)
				}
			}
			for i, word := range b.present {
				for b.present[i] = 0; word != 0; word &= word - 1 {
					other := 64*i + bits.TrailingZeros64(word)
					own = append(own, T{a, other, b.cohesion[other]})
				}
			}
		}
	})
	return ties
}
