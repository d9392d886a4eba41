package compressed

import "math"

// Keep drops, in place, all rows but the given ones, which rise.
func (r *Rows) Keep(rows []int) {
	starts := make([]int, 1, len(rows)+1)
	for k, i := range rows {
		columns, values := r.Of(i)
		copy(r.Columns[starts[k]:], columns)
		starts = append(starts, starts[k]+copy(r.Values[starts[k]:], values))
	}
	r.Starts = starts
	*r = r.Trimmed()
}

// Select makes the given columns the only ones, in that order. The rows must then be tidied.
func (r *Rows) Select(columns []int) {
	places := make([]uint32, r.Dim)
	for place, column := range columns {
		places[column] = uint32(place + 1)
	}
	start, kept := 0, 0
	for i := range r.Len() {
		for k := start; k < r.Starts[i+1]; k++ {
			if place := places[r.Columns[k]]; place != 0 {
				r.Columns[kept], r.Values[kept] = place-1, r.Values[k]
				kept++
			}
		}
		start, r.Starts[i+1] = r.Starts[i+1], kept
	}
	*r = r.Trimmed()
	r.Dim = len(columns)
}

// spread is the sum of squares of a column about its mean, both in units of its largest magnitude.
type spread struct {
	count                  int
	largest, mean, squares float64
}

// spreads takes tidy rows of finite values. A constant column has no squares at all.
func (r Rows) spreads() []spread {
	all, n := make([]spread, r.Dim), float64(r.Len())
	for k, column := range r.Columns {
		s := &all[column]
		s.count, s.largest = s.count+1, max(s.largest, math.Abs(r.Values[k]))
	}
	for k, column := range r.Columns {
		all[column].mean += r.Values[k] / all[column].largest
	}
	for column := range all {
		s := &all[column]
		s.mean /= n
		s.squares = float64((n - float64(s.count)) * s.mean * s.mean)
	}
	for k, column := range r.Columns {
		s := &all[column]
		d := r.Values[k]/s.largest - s.mean
		s.squares += float64(d * d)
	}
	return all
}

// Scale divides each column of tidy rows by its sample standard deviation, and sets a constant one to zero.
// It returns what scales other rows alike. The rows must then be tidied.
func (r Rows) Scale() (alike func(Rows)) {
	used, n := r.Used(), float64(r.Len())
	spreads := append(r.Within(used).spreads(), spread{})
	alike = func(rows Rows) {
		for k, column := range rows.Within(used).Columns {
			if s := &spreads[column]; s.squares > 0 {
				rows.Values[k] = rows.Values[k] / s.largest / math.Sqrt(s.squares/(n-1))
			} else {
				rows.Values[k] = 0
			}
		}
	}
	alike(r)
	return alike
}

// Spread returns the root of the sum of squares of tidy rows about the means of their columns.
func (r Rows) Spread() (root float64) {
	for _, s := range r.Narrow().spreads() {
		root = math.Hypot(root, s.largest*math.Sqrt(s.squares))
	}
	return root
}

// Dense returns all values of tidy rows, row by row.
func (r Rows) Dense() []float64 {
	dense := make([]float64, r.Len()*r.Dim)
	for i := range r.Len() {
		columns, values := r.Of(i)
		for k, column := range columns {
			dense[i*r.Dim+int(column)] = values[k]
		}
	}
	return dense
}
