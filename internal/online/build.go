package online

import (
	"encoding/binary"
	"fmt"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/numa"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/sched"
)

// Reference is what a run has found. Sizes is by position.
type Reference struct {
	Src       matrix.Source
	Order     order.Order
	Sizes     *focus.Sizes
	Threshold float64
	Key       Key
}

// Begin starts a model in the given memory, or else its own, with the focus sizes. They may then be freed.
func Begin(r Reference, into []byte) *Model {
	n := r.Src.Len()
	sizes := r.Sizes.Bytes(0, n)
	h := headerOf(n, r.Src.Elem(), len(sizes) > n*(n-1))
	h.Threshold, h.Key = r.Threshold, r.Key
	l := h.layout()
	switch {
	case into == nil:
		into = allocate(l.end)
		numa.AdviseHuge(into)
	case int64(len(into)) != l.end || !isAligned(into):
		sched.Abort(fmt.Errorf("%w: the model needs exactly %d bytes, at a multiple of 8, and was given %d", errs.ErrOption, l.end, len(into)))
	}
	clear(into[:l.distances])
	clear(into[l.sizes+int64(copy(into[l.sizes:], sizes)):])
	_, err := binary.Encode(into, binary.LittleEndian, h)
	sched.Must(err)
	m := view(h, into)
	for x := range m.points {
		m.points[x] = int32(r.Order.Point(x))
	}
	return m
}

// Finish adds the distances, the groups and the checksums. It advances by one for each point.
func (m *Model) Finish(p *sched.Pool, r Reference, communities, clusters []int) {
	for i := range m.N {
		m.Communities[i], m.Clusters[i] = int32(communities[i]), int32(clusters[i])
	}
	if m.double != nil {
		arrange(p, r, m.points, m.double)
	} else {
		arrange(p, r, m.points, m.single)
	}
	m.findSums(p, m.sums)
}

// arrange reads the input in its own order, in which neighbouring rows of a condensed one share their cache lines.
func arrange[T matrix.Float](p *sched.Pool, r Reference, points []int32, dst []T) {
	const rowsPerTask = 16
	n := len(points)
	buffer := sched.Buffers[T](p, n)
	for first, end := range matrix.Windows(r.Src, rowsPerTask) {
		p.Ranges(end-first, rowsPerTask, func(w *sched.Worker, lo, hi int) {
			for point := first + lo; point < first+hi; point++ {
				x, row := r.Order.Position(point), matrix.Row(r.Src, point, 0, buffer(w))
				to := dst[matrix.Pair(n, x, x+1):][:n-x-1]
				for k, other := range points[x+1:] {
					to[k] = row[other]
				}
				w.Advance(1)
			}
		})
	}
}
