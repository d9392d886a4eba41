package strong

import (
	"encoding/binary"
	"fmt"
	"io"
	"sync"
	"sync/atomic"

	"github.com/fastpald/fastpald/internal/checkpoint"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/order"
	"github.com/fastpald/fastpald/internal/sched"
)

// Collector is a sink that keeps the arcs.
type Collector struct {
	Arcs Arcs
	// Possible, if not nil, says by position whether C[z,x] can reach the threshold too.
	Possible func(x, z int) bool
	// Room is the bytes that the arcs, and then the ties, may take.
	Room int64

	order order.Order
	cut   float64
	locks []sync.Mutex
	count atomic.Int64
}

// bytesPerArc is an arc, the slack of its slice, and half a tie.
const bytesPerArc = 28

// NewCollector returns a sink for entries of at least cut.
func NewCollector(o order.Order, cut float64) *Collector {
	return &Collector{Arcs: make(Arcs, o.Len()), Room: 1 << 62, order: o, cut: cut, locks: make([]sync.Mutex, o.Len())}
}

// add gives arcs to the point at a position.
func (c *Collector) add(x int, arcs []Arc) {
	if len(arcs) == 0 {
		return
	}
	if count := c.count.Add(int64(len(arcs))); count*bytesPerArc > c.Room {
		sched.Abort(fmt.Errorf("%w: this input has over %d entries at or above the threshold, which is more than there is room to list; "+
			"allow more memory, or write the cohesion matrix to a file instead", sched.ErrNoMemory, count))
	}
	c.locks[x].Lock()
	defer c.locks[x].Unlock()
	c.Arcs[c.order.Point(x)] = append(c.Arcs[c.order.Point(x)], arcs...)
}

// Put implements sink.Sink.
func (c *Collector) Put(_ *sched.Worker, x, z0 int, values []float64) {
	found := make([]Arc, 0, 64)
	for i, v := range values {
		if z := z0 + i; v >= c.cut && z != x && (c.Possible == nil || c.Possible(x, z)) {
			if found = append(found, newArc(c.order.Point(z), v)); len(found) == cap(found) {
				c.add(x, found)
				found = found[:0]
			}
		}
	}
	c.add(x, found)
}

// Step implements sink.Sink.
func (*Collector) Step(compute func(), _ ...matrix.Band) { compute() }

// Finish implements sink.Sink.
func (*Collector) Finish() {}

// storedArc is an Arc in a checkpoint, or on its way to another process.
type storedArc struct {
	To       int64
	Cohesion float64
}

// Save implements sink.Keeper: for each row of the bands, the number of its arcs there, and those.
func (c *Collector) Save(w io.Writer, bands []matrix.Band) error {
	var stored []storedArc
	for _, b := range bands {
		for x := b.RowLo; x < b.RowHi; x++ {
			stored = stored[:0]
			for _, arc := range c.Arcs[c.order.Point(x)] {
				if z := c.order.Position(arc.target()); b.ColLo <= z && z < b.ColHi {
					stored = append(stored, storedArc{int64(arc.target()), arc.cohesion()})
				}
			}
			if err := binary.Write(w, binary.LittleEndian, uint32(len(stored))); err != nil {
				return err
			}
			if _, err := w.Write(matrix.Reinterpret[byte](stored)); err != nil {
				return err
			}
		}
	}
	return nil
}

// Load implements sink.Keeper.
func (c *Collector) Load(r io.Reader, bands []matrix.Band) error {
	stored, arcs := make([]storedArc, len(c.Arcs)), []Arc(nil)
	for _, b := range bands {
		for x := b.RowLo; x < b.RowHi; x++ {
			var count uint32
			if err := binary.Read(r, binary.LittleEndian, &count); err != nil {
				return err
			}
			if int64(count) > int64(len(stored)) {
				return checkpoint.ErrUnusable
			}
			if _, err := io.ReadFull(r, matrix.Reinterpret[byte](stored[:count])); err != nil {
				return err
			}
			arcs = arcs[:0]
			for _, arc := range stored[:count] {
				if arc.To < 0 || arc.To >= int64(len(stored)) {
					return checkpoint.ErrUnusable
				}
				arcs = append(arcs, newArc(int(arc.To), arc.Cohesion))
			}
			c.add(x, arcs)
		}
	}
	return nil
}
