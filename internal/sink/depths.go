package sink

import (
	"sync/atomic"

	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/sched"
)

// Depths adds up each row. The sums are in fixed point, so the order of the tasks cannot change them.
type Depths struct {
	direct
	order order.Order
	sums  []atomic.Int64
}

const depthUnit = 1 << 62 // a depth is below 1

// NewDepths returns an empty sink.
func NewDepths(o order.Order) *Depths {
	return &Depths{order: o, sums: make([]atomic.Int64, o.Len())}
}

// Put implements Sink.
func (d *Depths) Put(_ *sched.Worker, x, _ int, values []float64) {
	var sum int64
	for _, v := range values {
		sum += int64(v*depthUnit + 0.5)
	}
	d.sums[x].Add(sum)
}

// Values returns the depths in the caller's order of points.
func (d *Depths) Values() []float64 {
	depths := make([]float64, len(d.sums))
	for x := range d.sums {
		depths[d.order.Point(x)] = float64(d.sums[x].Load()) / depthUnit
	}
	return depths
}
