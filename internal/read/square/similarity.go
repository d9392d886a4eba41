package square

import (
	"math"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
)

// looksSimilar reports whether every point is most like itself.
func (m *Matrix[T]) looksSimilar() bool {
	for i, row := range m.Rows {
		self := float64(row[i])
		if !(self > 0) {
			return false
		}
		for _, v := range row {
			if float64(v) > self*(1+relativeSlack) {
				return false
			}
		}
	}
	return true
}

// fromSimilarity subtracts each value from the top of the scale. Cohesion depends only on the
// order of the distances, so any other falling function would give the same result.
func (m *Matrix[T]) fromSimilarity(notes *fault.Notes) error {
	self, other := math.Inf(-1), math.Inf(-1)
	for i, row := range m.Rows {
		for j, v := range row {
			switch s := float64(v); {
			case i == j && s > self && !math.IsInf(s, 1):
				self = s
			case i != j && math.IsInf(s, 1):
				return m.locate(fault.New(errs.ErrInfinite, "the similarity of %s is infinite", m.pair(i, j)), i, j).
					Try("correct it, or drop --similarity if these are distances")
			case i != j && s > other:
				other = s
			}
		}
	}
	top := max(self, other)
	if other-self > relativeSlack*math.Abs(other) {
		// The diagonal does not give the scale. Stay above all values, so that only a point itself is at 0.
		top = max(1, math.Floor(other)+1)
	}
	if err := m.apply(func(s float64) float64 { return top - s }); err != nil {
		return err
	}
	for i, row := range m.Rows {
		row[i] = 0
	}
	m.Top = top
	notes.Add("each similarity s became the distance %.6g - s", top)
	return nil
}
