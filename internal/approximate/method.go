package approximate

import (
	"github.com/fastpald/fastpald/internal/approximate/sample"
	"github.com/fastpald/fastpald/internal/approximate/search"
	"github.com/fastpald/fastpald/internal/pass"
)

// The sizes of a list.
const (
	DefaultListSize = 128
	LeastListSize   = 16
	MostListSize    = search.LongestList
)

// Method is what the planner asks.
type Method struct{}

func levels(p pass.Problem) int { return sample.Depth(p.N, p.ListSize) + 1 }

// Bytes is the peak, with the result.
func (Method) Bytes(p pass.Problem) int {
	return p.N * (p.ListSize*28 + 48*levels(p) + 4*p.Coordinates)
}

// Seconds is the time of each stage on one core.
func (Method) Seconds(p pass.Problem) map[string]float64 {
	return map[string]float64{StageOrder: 1, StageSearch: 1, StageFocus: 1, StageTies: 1}
}
