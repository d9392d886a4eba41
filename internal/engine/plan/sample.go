package plan

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/prepare/rank"
)

// sampledRows gives some thousand triples of a point x, a point z and a panel.
const sampledRows = 16

// Sample reads parts of a few rows of symmetric distances, and guesses how much of the work their structure will spare.
func Sample(n int, at func(i, j int) float64, t kernel.Tuning) pass.Structure {
	if n <= t.Focus.Panel {
		return pass.Structure{}
	}
	stride := min(max(n/2048, 1), 16)
	s := sample{stride: stride, rows: make([][]float64, sampledRows)}
	for i := range s.rows {
		s.rows[i] = make([]float64, n/stride)
		for j := range s.rows[i] {
			s.rows[i][j] = at(s.column(i)*stride, j*stride)
		}
	}
	found := pass.Structure{FocusSkipped: s.skipped(t.Focus.Panel), CohesionSkipped: s.skipped(t.Cohesion.Panel)}
	distinct, pairs := s.equalDistances()
	if distinct < n/stride/4 {
		found.RankBits = bits.Len(uint(distinct))
	}
	found.ManyEqual = pairs*stride*stride > n/manyEqual
	found.SmallGroups = found.ManyEqual && rank.SmallGroups(t.Cost, n, n+pairs*stride*stride)
	return found
}

// sample is every so-manyth entry of some rows.
type sample struct {
	stride int
	rows   [][]float64
}

// column returns where the i-th row's own point is in each row.
func (s sample) column(i int) int { return (2*i + 1) * len(s.rows[0]) / (2 * sampledRows) }

// skipped takes the points nearest to each row's own for a panel, and returns the share of the pairs for which bounds settle it.
func (s sample) skipped(panel int) float64 {
	// A real panel is less round than a ball, and a tile's radii differ.
	const slack = 0.12
	settled := 0
	for c, centre := range s.rows {
		members := make([]int, len(centre))
		for j := range members {
			members[j] = j
		}
		slices.SortFunc(members, func(a, b int) int { return cmp.Compare(centre[a], centre[b]) })
		var least, greatest [sampledRows]float64
		for x, row := range s.rows {
			lo, hi := math.Inf(1), 0.0
			for _, y := range members[:panel/s.stride] {
				lo, hi = min(lo, row[y]), max(hi, row[y])
			}
			least[x], greatest[x] = lo, hi
			if width := hi - lo; width <= math.MaxFloat64 {
				least[x], greatest[x] = lo-slack*width, hi+slack*width
			}
		}
		for x, row := range s.rows {
			for z := range x {
				radius := row[s.column(z)]
				if x != c && z != c && (min(greatest[x], greatest[z]) <= radius || min(least[x], least[z]) > radius) {
					settled++
				}
			}
		}
	}
	return float64(settled) / (sampledRows * (sampledRows - 1) * (sampledRows - 2) / 2)
}

// equalDistances returns the most distinct values in a row, and the mean number of ordered pairs of equal ones.
func (s sample) equalDistances() (distinct, pairs int) {
	for _, row := range s.rows {
		sorted, run := slices.Sorted(slices.Values(row)), 0
		for j := 1; j < len(sorted); j++ {
			run++
			if sorted[j] != sorted[j-1] {
				run = 0
			}
			pairs += 2 * run
		}
		distinct = max(distinct, len(slices.Compact(sorted)))
	}
	return distinct, pairs / sampledRows
}
