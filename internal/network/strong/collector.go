// Package strong finds the strong ties and the communities that they form, from a cohesion
// pass or, for far less, from the few entries that a bound does not rule out.
package strong

import (
	"fmt"
	"unsafe"

	"github.com/fastpald/fastpald/internal/cohesion"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/exact"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/sched"
)

// Collector is a sink that keeps the entries that reach the threshold, until it can tell which
// are strong ties. C[x,z] and C[z,x] both wait at the later of the two positions, so a tie is a
// position that comes twice in a bucket.
type Collector struct {
	// Possible, if not nil, says by position whether C[z,x] can reach the threshold too.
	Possible func(x, z int) bool
	// Room is the bytes that the entries may take.
	Room int64

	pool  *sched.Pool
	order order.Order
	cut   float64
	// An entry whose grade is in doubt is recomputed, if there are evaluators.
	grades     exact.Grades
	doubt      float64
	evaluators *sched.Scratch[exact.Evaluator]
	whole      bool
	blocks     allocator
	waiting    []bucket  // by position
	ties       []bucket  // by the lesser point
	workers    []*worker // by worker
	// All entries among the positions before complete are in, and those before matched are gone.
	matched, complete int
	before            []int // the length of each waiting bucket when the step began
}

// NewCollector returns a sink for entries of at least cut. If whole is set it is given every
// step, and so can let go of entries between them.
func NewCollector(p *sched.Pool, o order.Order, cut float64, whole bool) *Collector {
	n := o.Len()
	c := &Collector{
		Room: 1 << 62, pool: p, order: o, cut: cut, whole: whole,
		waiting: make([]bucket, n), ties: make([]bucket, n), before: make([]int, n),
		workers: make([]*worker, p.Threads),
	}
	c.blocks.allow = c.allow
	return c
}

func (c *Collector) allow(bytes int64) {
	if bytes > c.Room {
		sched.Abort(fmt.Errorf("%w: this input's entries at or above the threshold take more than the %.1f MiB that are left for them; "+
			"allow more memory, or write the cohesion matrix to a file instead", sched.ErrNoMemory, float64(max(c.Room, 0))/(1<<20)))
	}
}

// worker is one worker's state.
type worker struct {
	waiting, ties *buffer
	denseRow
}

// workerBytes is the memory that a Collector takes for each worker.
func workerBytes(n int) int { return 12*n + 2*bufferLen(n)*int(unsafe.Sizeof(buffered{})) }

func (c *Collector) workerOf(w *sched.Worker) *worker {
	if c.workers[w.ID] == nil {
		c.workers[w.ID] = &worker{newBuffer(c.waiting, &c.blocks), newBuffer(c.ties, &c.blocks), newDenseRow(c.order.Len())}
	}
	return c.workers[w.ID]
}

// SettleGrades has every entry from here on kept with its true grade.
func (c *Collector) SettleGrades(in *cohesion.Inputs) {
	c.grades, c.doubt, c.evaluators = exact.NewGrades(in.Threshold), in.Tolerance()*2*in.Threshold, exact.Evaluators(in)
}

// add takes an entry, by position.
func (c *Collector) add(w *sched.Worker, d *worker, x, z int, value float64) {
	if c.evaluators != nil && c.grades.Doubtful(value, c.doubt) {
		value = c.evaluators.Of(w).Entry(x, z)
	}
	d.waiting.add(max(x, z), min(x, z), value)
}

// flush empties the buffers, once no task runs.
func (c *Collector) flush() {
	for _, d := range c.workers {
		if d != nil {
			d.waiting.flush()
			d.ties.flush()
		}
	}
}

// Put implements sink.Sink.
func (c *Collector) Put(w *sched.Worker, x, z0 int, values []float64) {
	d := c.workerOf(w)
	for i, v := range values {
		if z := z0 + i; v >= c.cut && z != x && (c.Possible == nil || c.Possible(x, z)) {
			c.add(w, d, x, z, v)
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
