package space

import (
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
)

// arrange renumbers the sites, given their distances, and returns how.
func (s *Sites) arrange(p *sched.Pool, distances matrix.Source) order.Order {
	o := order.ByNeighbors(p, distances, process.NewTeam(nil, s.Len()), order.ToPanels)
	s.renumber(o)
	return o
}

// among returns the distances of the sites, given those of the points.
func (s *Sites) among(src matrix.Source) matrix.Source {
	return matrix.Func{N: s.Len(), Entry: func(a, b int) float64 { return src.At(s.First(a), s.First(b)) }}
}

// scanned is an order.Blocked whose keys are the bits of a float32. It has no single entries.
type scanned struct {
	matrix.Func
	pivoters *sched.Scratch[pivoter]
	squares  bool
}

type pivoter struct {
	scanner Scanner
	sites   [mostInCall + kernel.ScanGroup]uint32
	keys    [mostInCall]Keys
}

func (s scanned) Measure(w *sched.Worker, pivots, points []int32, dst []float64) {
	p := s.pivoters.Of(w)
	p.scanner.Load(matrix.Reinterpret[uint32](pivots))
	for some := range slices.Chunk(matrix.Reinterpret[uint32](points), mostInCall) {
		copy(p.sites[:], some)
		p.scanner.Scan(w, p.sites[:], p.keys[:(len(some)+kernel.ScanGroup-1)&^(kernel.ScanGroup-1)])
		for i := range some {
			for k, key := range p.keys[i][:len(pivots)] {
				dst[k] = float64(math.Float32frombits(key))
				if s.squares {
					dst[k] = math.Sqrt(dst[k])
				}
			}
			dst = dst[len(pivots):]
		}
	}
}
