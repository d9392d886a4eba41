package pca

import (
	"gonum.org/v1/gonum/floats"

	"github.com/fastpald/fastpald/internal/read/compressed"
)

// shifted is a sparse table S for which the centred one is S - 1 rest'. Columns that are mostly filled are centred in S itself.
// The mean of any other is no larger than its standard deviation, so subtracting it from a product loses no digits.
type shifted struct {
	compressed.Rows
	*centring
	filled []uint32
	rest   []float64
}

func newShifted(rows compressed.Rows, c *centring) *shifted {
	s := &shifted{Rows: rows, centring: c, rest: make([]float64, rows.Dim)}
	for column, mean := range c.means {
		if s.isFilled(uint32(column)) {
			s.filled = append(s.filled, uint32(column))
		} else {
			s.rest[column] = mean * c.scale
		}
	}
	return s
}

func (s *shifted) isFilled(column uint32) bool { return 2*s.counts[column] > s.rows }

// appendRow appends the entries of a row of S.
func appendRow[T float32 | float64](s *shifted, i int, columns []uint32, values []T) ([]uint32, []T) {
	own, given := s.Of(i)
	k := 0
	upTo := func(end int) {
		for ; k < len(own) && int(own[k]) < end; k++ {
			columns, values = append(columns, own[k]), append(values, T(given[k]*s.scale))
		}
	}
	for _, column := range s.filled {
		upTo(int(column))
		v := 0.0
		if k < len(own) && own[k] == column {
			v, k = given[k], k+1
		}
		columns, values = append(columns, column), append(values, T((v-s.means[column])*s.scale))
	}
	upTo(s.Dim)
	return columns, values
}

const rowsPerTask = 64

// project returns the scores, in float64 throughout.
func (r *run) project(s *shifted, axes block) block {
	origin, scores := make([]float64, axes.columns), newBlock(s.Len(), axes.columns)
	for column, mean := range s.rest {
		floats.AddScaled(origin, -mean, axes.row(column))
	}
	r.ranges(s.Len(), rowsPerTask, func() func(lo, hi int) {
		var columns []uint32
		var values []float64
		return func(lo, hi int) {
			for i := lo; i < hi; i++ {
				columns, values = appendRow(s, i, columns[:0], values[:0])
				copy(scores.row(i), origin)
				addRows(scores.row(i), axes, columns, values)
			}
		}
	})
	return scores
}

// addRows adds multiples of some rows of b, four at a time so that their loads overlap.
func addRows(dst []float64, b block, rows []uint32, by []float64) {
	of := func(k int) []float64 { return b.data[int(rows[k])*len(dst):][:len(dst)] }
	for ; len(rows) >= 4; rows, by = rows[4:], by[4:] {
		p, q, r, s, w, x, y, z := of(0), of(1), of(2), of(3), by[0], by[1], by[2], by[3]
		for k := range dst {
			dst[k] += (w*p[k] + x*q[k]) + (y*r[k] + z*s[k])
		}
	}
	for i := range rows {
		for k, v := range of(i) {
			dst[k] += by[i] * v
		}
	}
}
