// Package strong finds the strong ties and the communities that they form, from a cohesion
// pass or, for far less, from the few entries that a bound does not rule out.
package strong

import (
	"fmt"
	"unsafe"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/sched"
)

// Collector is a sink that keeps the entries that reach the threshold, until it can tell which
// are strong ties. C[x,z] and C[z,x] both wait at the later of the two positions, so a tie is a
// position that comes twice in a chain.
type Collector struct {
	// Possible, if not nil, says by position whether C[z,x] can reach the threshold too.
	Possible func(x, z int) bool
	// Room is the bytes that the entries may take.
	Room int64

	pool    *sched.Pool
	order   order.Order
	cut     float64
	whole   bool
	links   supply
	waiting []chain // by position
	ties    []chain // by the lesser point
	desks   []*desk // by worker
	// All entries among the positions before complete are in, and those before matched are gone.
	matched, complete int
	before            []int // the length of each waiting chain when the step began
}

// NewCollector returns a sink for entries of at least cut. If whole is set it is given every
// step, and so can let go of entries between them.
func NewCollector(p *sched.Pool, o order.Order, cut float64, whole bool) *Collector {
	n := o.Len()
	c := &Collector{
		Room: 1 << 62, pool: p, order: o, cut: cut, whole: whole,
		waiting: make([]chain, n), ties: make([]chain, n), before: make([]int, n),
		desks: make([]*desk, p.Threads),
	}
	c.links.allow = c.allow
	return c
}

func (c *Collector) allow(bytes int64) {
	if bytes > c.Room {
		sched.Abort(fmt.Errorf("%w: this input's entries at or above the threshold take more than the %.1f MiB that are left for them; "+
			"allow more memory, or write the cohesion matrix to a file instead", sched.ErrNoMemory, float64(max(c.Room, 0))/(1<<20)))
	}
}

// desk is one worker's state.
type desk struct {
	waiting, ties *outbox
	board
}

// DeskBytes is the memory that a Collector takes for each worker.
func DeskBytes(n int) int { return 12*n + 2*lettersFor(n)*int(unsafe.Sizeof(letter{})) }

func (c *Collector) deskOf(w *sched.Worker) *desk {
	if c.desks[w.ID] == nil {
		c.desks[w.ID] = &desk{newOutbox(c.waiting, &c.links), newOutbox(c.ties, &c.links), newBoard(c.order.Len())}
	}
	return c.desks[w.ID]
}

// add takes an entry, by position.
func (d *desk) add(x, z int, cohesion float64) { d.waiting.post(max(x, z), min(x, z), cohesion) }

// flush empties the outboxes, once no task runs.
func (c *Collector) flush() {
	for _, d := range c.desks {
		if d != nil {
			d.waiting.flush()
			d.ties.flush()
		}
	}
}

// Put implements sink.Sink.
func (c *Collector) Put(w *sched.Worker, x, z0 int, values []float64) {
	d := c.deskOf(w)
	for i, v := range values {
		if z := z0 + i; v >= c.cut && z != x && (c.Possible == nil || c.Possible(x, z)) {
			d.add(x, z, v)
		}
	}
}

// Step implements sink.Sink.
func (c *Collector) Step(compute func(), bands ...matrix.Band) {
	c.begin(bands)
	compute()
	c.flush()
}

// begin matches what the steps so far have completed. That waits until now, so that they can be saved first.
func (c *Collector) begin(bands []matrix.Band) {
	if !c.whole {
		return
	}
	c.match(c.complete)
	for x := range c.before {
		c.before[x] = c.waiting[x].count
	}
	for _, b := range []matrix.Band{bands[0], bands[0].Mirror()} {
		if b.RowLo == c.complete && b.ColLo == 0 && b.ColHi == c.order.Len() {
			c.complete = b.RowHi
		}
	}
}

// Finish implements sink.Sink.
func (c *Collector) Finish() { c.flush() }
