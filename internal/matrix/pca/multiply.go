package pca

import (
	"math"
	"sync"

	"github.com/fastpald/fastpald/internal/kernel"
)

// Dense products come from the distance kernels, which are several times quicker than a Go loop:
// a.b = |a| |b| (1 - |u-v|^2 / 2), where u and v are a and b at length 1. The error is of the order of that of a plain sum.

const (
	lanes = kernel.DistanceLanes
	// slab is the coordinates of a panel, which then fills the L1 cache.
	slab = 256
	// callPanels is the panels in a kernel call, which then takes well under 100 microseconds.
	callPanels = 8
)

// pack lays out a piece of lanes rows, each at length 1, and gives their lengths. The panel's length says how many columns.
func pack(t table, top, left int, panel, lengths, buffer []float64) {
	count, depth := min(lanes, t.rows-top), len(panel)/lanes
	if count < lanes {
		clear(panel)
	}
	if t.transposed {
		for k := range depth {
			t.read(left+k, top, panel[k*lanes:][:count])
		}
	} else {
		for lane := range count {
			t.read(top+lane, left, buffer[:depth])
			for k, v := range buffer[:depth] {
				panel[k*lanes+lane] = v
			}
		}
	}
	for lane := 0; lane < lanes; lane += 4 {
		var s, t, u, v float64
		for k := lane; k+4 <= len(panel); k += lanes {
			p := panel[k : k+4 : k+4]
			s, t, u, v = s+float64(p[0]*p[0]), t+float64(p[1]*p[1]), u+float64(p[2]*p[2]), v+float64(p[3]*p[3])
		}
		lengths[lane], lengths[lane+1], lengths[lane+2], lengths[lane+3] = math.Sqrt(s), math.Sqrt(t), math.Sqrt(u), math.Sqrt(v)
		s, t, u, v = inverse(lengths[lane]), inverse(lengths[lane+1]), inverse(lengths[lane+2]), inverse(lengths[lane+3])
		for k := lane; k+4 <= len(panel); k += lanes {
			p := panel[k : k+4 : k+4]
			p[0], p[1], p[2], p[3] = p[0]*s, p[1]*t, p[2]*u, p[3]*v
		}
	}
}

func inverse(length float64) float64 {
	if length == 0 {
		return 0
	}
	return 1 / length
}

// times returns a b.
func (r *run) times(a table, b block) block { return r.dots(a, b.table().transpose(), false) }

// gram returns a a'.
func (r *run) gram(a table) block {
	g := r.dots(a, a, true)
	for i := range g.rows {
		for j := range i {
			g.row(i)[j] = g.row(j)[i]
		}
	}
	return g
}

// dots returns a b', where b has few rows. If same, a is b, and only the upper triangle is filled.
func (r *run) dots(a, b table, same bool) block {
	out, count := newBlock(a.rows, b.rows), (b.rows+lanes-1)/lanes
	panels, lengths := make([]float64, count*lanes*min(slab, b.columns)), make([]float64, count*lanes)
	each := func(rows int, work func(s *scratch, top int)) {
		r.ranges(rows, lanes, func() func(lo, hi int) {
			return func(top, _ int) {
				s := scratches.Get().(*scratch)
				work(s, top)
				scratches.Put(s)
			}
		})
	}
	for left := 0; left < a.columns && !r.failed(); left += slab {
		depth := min(slab, a.columns-left)
		each(b.rows, func(s *scratch, top int) {
			pack(b, top, left, panels[top*depth:][:lanes*depth], lengths[top:], s.buffer[:])
		})
		each(a.rows, func(s *scratch, top int) {
			own, ownLengths, first := s.panel[:lanes*depth], s.lengths[:], 0
			if same {
				own, ownLengths, first = panels[top*depth:], lengths[top:], top/lanes
			} else {
				pack(a, top, left, own, ownLengths, s.buffer[:])
			}
			for p := first; p < count; p += callPanels {
				for lane := 0; lane < min(lanes, a.rows-top); lane += kernel.DistanceRows {
					clear(s.sums[:])
					s.args = kernel.DistanceArgs{
						Rows: own[lane:], Panels: panels[p*lanes*depth:], Sums: s.sums[:],
						Dim: depth, Count: min(callPanels, count-p), PanelStride: lanes * depth, SumStride: callPanels * lanes,
					}
					r.Kernels.Distance[kernel.DistanceSquares].Run(kernel.DistanceRows, &s.args)
					for i := range min(kernel.DistanceRows, a.rows-top-lane) {
						row := out.row(top + lane + i)[p*lanes : min((p+callPanels)*lanes, b.rows)]
						addDots(row, s.sums[i*callPanels*lanes:], ownLengths[lane+i], lengths[p*lanes:])
					}
				}
			}
		})
	}
	return out
}

func addDots(dst, sums []float64, length float64, lengths []float64) {
	sums, lengths = sums[:len(dst)], lengths[:len(dst)]
	for k := range dst {
		dst[k] += float64(length * lengths[k] * (1 - sums[k]/2))
	}
}

// scratch is what a task of dots works in.
type scratch struct {
	panel   [lanes * slab]float64
	buffer  [slab]float64
	lengths [lanes]float64
	sums    [kernel.DistanceRows * callPanels * lanes]float64
	args    kernel.DistanceArgs
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}
