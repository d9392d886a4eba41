package matrix

import "github.com/fastpald/fastpald/internal/kernel"

// Points is what a matrix is computed from, for a search that does not read all of it.
type Points struct {
	Dim int
	// Row fills dst with a point's coordinates, as the metric has transformed them. It is nil if Sparse is not.
	Row    func(i int, dst []float64)
	Sparse *Sparse
	// Folds says that distances rise with the fold of two points by Op or, if Ratio is set, with
	// that over their fold by DistanceAbsSums. Without it only the matrix knows them.
	Folds, Ratio bool
	Op           kernel.DistanceOp
	// Identity, unless it is nil, returns bytes that decide every distance.
	Identity func() [][]byte
}

// Count returns how many coordinates each of n points has, on average and leaving out a sparse one's zeros. It is 0 for nil.
func (p *Points) Count(n int) int {
	switch {
	case p == nil:
		return 0
	case p.Sparse != nil:
		return len(p.Sparse.Values)/max(n, 1) + 1
	}
	return p.Dim
}

// Sparse is points of which only the coordinates that are not zero are held, by rising column.
type Sparse struct {
	Starts  []int
	Columns []uint32
	Values  []float64
	// With Points.Folds, the fold of points a and b is Norms[a] + Norms[b] - 2 (a.b - Offsets[a] Offsets[b]),
	// and that by DistanceAbsSums is Norms[a] + Norms[b].
	Norms, Offsets []float64
}

// Of returns the coordinates of a point.
func (s *Sparse) Of(i int) ([]uint32, []float64) {
	lo, hi := s.Starts[i], s.Starts[i+1]
	return s.Columns[lo:hi], s.Values[lo:hi]
}

// Computed is a matrix that knows its points.
type Computed interface{ Points() *Points }

// PointsOf returns the points of a source, or nil.
func PointsOf(src Source) *Points {
	if f, ok := src.(Func); ok {
		return f.Points
	}
	return nil
}
