package sink

import (
	"sync/atomic"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/sched"
)

// Memory fills a row-major matrix in the caller's order of points.
type Memory[T matrix.Float] struct {
	direct
	pool  *sched.Pool
	order order.Order
	data  []T
	// shuffled is set once a part of a row has been stored with its columns in the run's order.
	// Scattering each part to its true columns would miss the cache at every entry.
	shuffled atomic.Bool
}

// NewMemory returns a sink that fills data.
func NewMemory[T matrix.Float](p *sched.Pool, o order.Order, data []T) *Memory[T] {
	return &Memory[T]{pool: p, order: o, data: data}
}

func (m *Memory[T]) row(point int) []T {
	n := m.order.Len()
	return m.data[point*n:][:n]
}

// Put implements Sink. A pass gives either whole rows or parts, never both.
func (m *Memory[T]) Put(_ *sched.Worker, x, z0 int, values []float64) {
	row := m.row(m.order.Point(x))
	if len(values) == len(row) {
		order.Restore(m.order, row, values)
		return
	}
	if !m.order.IsIdentity() && !m.shuffled.Load() {
		m.shuffled.Store(true)
	}
	convert(row[z0:], values)
}

// Finish implements Sink.
func (m *Memory[T]) Finish() {
	if !m.shuffled.Load() {
		return
	}
	n := m.order.Len()
	buffer := sched.Buffers[T](m.pool, n)
	m.pool.Ranges(n, RowsPerTask, func(w *sched.Worker, lo, hi int) {
		old := buffer(w)
		for point := lo; point < hi; point++ {
			copy(old, m.row(point))
			order.Restore(m.order, m.row(point), old)
		}
		w.Advance(hi - lo)
	})
}

func convert[T matrix.Float](dst []T, values []float64) {
	dst = dst[:len(values)]
	for i, v := range values {
		dst[i] = T(v)
	}
}
