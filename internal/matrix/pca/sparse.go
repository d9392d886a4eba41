package pca

import (
	"gonum.org/v1/gonum/floats"

	"github.com/fastpald/fastpald/internal/kernel"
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
	origin, scores := make([]float64, axes.columns), newBlock(s.rows, axes.columns)
	for column, mean := range s.rest {
		floats.AddScaled(origin, -mean, axes.row(column))
	}
	r.ranges(s.rows, rowsPerTask, func() func(lo, hi int) {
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

// factor is the matrix S - left right', with S in float32, which is enough to find the axes. A nil vector is all ones.
type factor struct {
	starts      []int
	columns     []uint32
	values      []float32
	left, right []float64
}

// products multiplies by A and by its transpose, kernel.Queries columns at a time.
type products struct {
	*run
	a, transposed factor
	slots         []uint32 // column k is at k+1 of a panel
	short, long   []kernel.Lanes
}

func (r *run) newProducts(s *shifted, wide bool) *products {
	entries := len(s.Values)
	for _, column := range s.filled {
		entries += s.rows - s.counts[column]
	}
	a := factor{starts: make([]int, s.rows+1), columns: make([]uint32, 0, entries), values: make([]float32, 0, entries), right: s.rest}
	for i := range s.rows {
		if !r.failed() {
			a.columns, a.values = appendRow(s, i, a.columns, a.values)
		}
		a.starts[i+1] = len(a.values)
	}
	t := factor{left: s.rest}
	t.starts, t.columns, t.values = compressed.Transpose(r.ctx, a.starts, a.columns, a.values, s.Dim)
	if wide {
		a, t = t, a
	}
	short, long := min(s.rows, s.Dim), max(s.rows, s.Dim)
	p := &products{run: r, a: a, transposed: t, slots: make([]uint32, long), short: make([]kernel.Lanes, short+1), long: make([]kernel.Lanes, long+1)}
	for k := range p.slots {
		p.slots[k] = uint32(k + 1)
	}
	return p
}

// times returns A v.
func (p *products) times(v block) block {
	return p.inPanels(v, len(p.long)-1, func() []kernel.Lanes { return p.apply(p.a, p.short, p.long) })
}

// square returns A'A v.
func (p *products) square(v block) block {
	return p.inPanels(v, v.rows, func() []kernel.Lanes { return p.apply(p.transposed, p.apply(p.a, p.short, p.long), p.short) })
}

// inPanels puts the columns of v through a product that starts from p.short.
func (p *products) inPanels(v block, rows int, product func() []kernel.Lanes) block {
	out := newBlock(rows, v.columns)
	for left := 0; left < v.columns && !p.failed(); left += kernel.Queries {
		width := min(kernel.Queries, v.columns-left)
		for i := range v.rows {
			for q, x := range v.row(i)[left:][:width] {
				p.short[i+1][q] = float32(x)
			}
		}
		for i, sums := range product()[1:] {
			for q, x := range sums[:width] {
				out.row(i)[left+q] = float64(x)
			}
		}
	}
	return out
}

// callEntries bounds a kernel call, and with it the terms of a sum in float32.
const callEntries = 2048

// apply fills the panel to with f times the panel from, and returns it.
func (p *products) apply(f factor, from, to []kernel.Lanes) []kernel.Lanes {
	var weighted [kernel.Queries]float64
	for i := range from[1:] {
		weight := entryOrOne(f.right, i)
		for q, x := range &from[i+1] {
			weighted[q] += weight * float64(x)
		}
	}
	p.ranges(len(to)-1, rowsPerTask, func() func(lo, hi int) {
		args := &kernel.SparseScan{Panel: from, Slots: p.slots, Sums: new(kernel.Lanes)}
		return func(lo, hi int) {
			for i := lo; i < hi; i++ {
				var sums [kernel.Queries]float64
				for k := f.starts[i]; k < f.starts[i+1]; k += callEntries {
					end := min(k+callEntries, f.starts[i+1])
					args.Columns, args.Values = f.columns[k:end], f.values[k:end]
					p.Kernels.SparseScan(args)
					for q, x := range args.Sums {
						sums[q] += float64(x)
					}
				}
				weight := entryOrOne(f.left, i)
				for q := range sums {
					to[i+1][q] = float32(sums[q] - weight*weighted[q])
				}
			}
		}
	})
	return to
}

func entryOrOne(vector []float64, i int) float64 {
	if vector == nil {
		return 1
	}
	return vector[i]
}
