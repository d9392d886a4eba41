package approximate

import (
	"math"

	"github.com/fastpald/fastpald/internal/approximate/sample"
	"github.com/fastpald/fastpald/internal/approximate/search"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/pass"
)

// The bounds on the size of a list, and on the points.
const (
	LeastListSize = 16
	MostListSize  = search.LongestList
	MostPoints    = sample.MostPoints
)

// DefaultListSize is 128, and up to twice that where it costs only seconds. Among few points one tie decides more of the communities.
func DefaultListSize(n int) int { return min(max(1<<23/max(n, 1)/32*32, 128), 256) }

// Method is what the planner asks.
type Method struct{}

func levels(p pass.Problem) int { return sample.Depth(p.N, p.ListSize) + 1 }

// Bytes is the peak, which the result stays below. It is least if there are many identical points.
func (Method) Bytes(p pass.Problem) int {
	const entry, level, point = 2*12 + 4, 16 + 32, 240 // an entry of two levels and its cohesion; a shell and a profile; all else
	const arrays = 8                                   // that are large, and so may each end in a huge page of its own
	lists := min(p.ListSize, p.N) + kernel.BallGroup
	worker := search.WorkerBytes(p.N, p.ListSize) + weigherBytes(p.N, p.ListSize) + 8*kernel.Queries*p.Coordinates
	return p.N*(entry*lists+8*Listed(p.ListSize)+level*levels(p)+point+4*p.Coordinates) + p.Threads*p.Mapping(worker) + arrays*p.Mapping(1)
}

// Seconds is the time of each stage on one core, for points that fill about ten dimensions. In the plane it is half as long.
func (Method) Seconds(p pass.Problem) map[string]float64 {
	const candidates = 20 // for each entry of a list
	n, size, lists, cost := float64(p.N), float64(p.ListSize), float64(p.N*levels(p)), p.Kernels.Cost
	lists *= 1 + min(n/2e6, 0.5) // as they leave the caches
	seconds := map[string]float64{
		StageOrder:  n * math.Log2(n) * (0.3 + 0.01*float64(p.Coordinates)) * 1e-6,
		StageSearch: lists * size * (12e3 + candidates*cost.Scan*float64(p.Coordinates+8)) * 1e-12,
		StageFocus:  lists * size * size * cost.Beside * 1e-12,
		StageTies:   n * size * size * 2e-9,
	}
	if p.Coordinates == 0 { // every distance is read, for a third more than the lowest level
		seconds[StageOrder], seconds[StageSearch] = n*n*2e-9, n*n*8e-9
	}
	return seconds
}
