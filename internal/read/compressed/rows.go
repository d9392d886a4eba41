// Package compressed holds sparse tables as compressed rows.
package compressed

import (
	"cmp"
	"context"
	"slices"
)

// Rows has the fields of distance.Sparse, to which it is converted. It is tidy if each row's columns rise, and no value is zero.
type Rows struct {
	Starts  []int
	Columns []uint32
	Values  []float64
	Dim     int
}

// Len returns the number of rows.
func (r Rows) Len() int { return max(len(r.Starts)-1, 0) }

// Of returns the entries of a row.
func (r Rows) Of(i int) ([]uint32, []float64) {
	lo, hi := r.Starts[i], r.Starts[i+1]
	return r.Columns[lo:hi], r.Values[lo:hi]
}

// Bytes returns the memory that the rows take.
func (r Rows) Bytes() int64 { return 8*int64(len(r.Starts)) + 12*int64(len(r.Values)) }

// IsTidy reports whether Tidy would change nothing.
func (r Rows) IsTidy() bool {
	for i := range r.Len() {
		columns, values := r.Of(i)
		if !rising(columns) || slices.Contains(values, 0) {
			return false
		}
	}
	return true
}

func rising(columns []uint32) bool {
	for k := 1; k < len(columns); k++ {
		if columns[k] <= columns[k-1] {
			return false
		}
	}
	return true
}

// Tidy returns a tidy copy.
func (r Rows) Tidy(ctx context.Context) (Rows, error) {
	r.Starts, r.Columns, r.Values = slices.Clone(r.Starts), slices.Clone(r.Columns), slices.Clone(r.Values)
	_, err := r.TidyInPlace(ctx)
	return r, err
}

// TidyInPlace sorts each row, adds up the values of one column in the order given, and drops zeros.
// It returns how many values were added to an earlier one.
func (r *Rows) TidyInPlace(ctx context.Context) (repeats int, err error) {
	var scratch []entry
	start, kept := 0, 0
	for i := 0; i < r.Len() && ctx.Err() == nil; i++ {
		columns, values := r.Columns[start:r.Starts[i+1]], r.Values[start:r.Starts[i+1]]
		if !slices.IsSorted(columns) {
			scratch = sortRow(columns, values, scratch[:0])
		}
		for k := 0; k < len(columns); {
			column, sum := columns[k], values[k]
			for k++; k < len(columns) && columns[k] == column; k++ {
				sum, repeats = sum+values[k], repeats+1
			}
			if sum != 0 {
				r.Columns[kept], r.Values[kept] = column, sum
				kept++
			}
		}
		start, r.Starts[i+1] = r.Starts[i+1], kept
	}
	*r = r.Trimmed()
	return repeats, ctx.Err()
}

type entry struct {
	column, place uint32
	value         float64
}

func sortRow(columns []uint32, values []float64, scratch []entry) []entry {
	for k, column := range columns {
		scratch = append(scratch, entry{column, uint32(k), values[k]})
	}
	key := func(e entry) uint64 { return uint64(e.column)<<32 | uint64(e.place) }
	slices.SortFunc(scratch, func(a, b entry) int { return cmp.Compare(key(a), key(b)) })
	for k, e := range scratch {
		columns[k], values[k] = e.column, e.value
	}
	return scratch
}

// Trimmed leaves out the entries past the last row.
func (r Rows) Trimmed() Rows {
	if r.Len() > 0 {
		r.Columns, r.Values = r.Columns[:r.Starts[r.Len()]], r.Values[:r.Starts[r.Len()]]
	}
	return r
}

// Narrow leaves out the empty columns if there are more columns than entries, as with hashed features, so that
// a number for each column never takes more than the rows do. The others keep their order, in a new slice.
func (r Rows) Narrow() Rows { return r.Within(r.Used()) }

// Used returns the columns that Narrow keeps, or nil if it keeps all.
func (r Rows) Used() []uint32 {
	if r.Dim <= len(r.Columns) {
		return nil
	}
	used := append([]uint32{}, r.Columns...)
	slices.Sort(used)
	return slices.Clone(slices.Compact(used))
}

// Within numbers the columns by their place among some, which rise. Any other becomes one past the last. nil changes nothing.
func (r Rows) Within(used []uint32) Rows {
	if used == nil {
		return r
	}
	columns := make([]uint32, len(r.Columns))
	for k, column := range r.Columns {
		place, found := slices.BinarySearch(used, column)
		if !found {
			place = max(len(used), 1)
		}
		columns[k] = uint32(place)
	}
	r.Columns, r.Dim = columns, max(len(used), 1)
	return r
}

// FromDense returns the values of a row-major table that are not zero.
func FromDense(data []float64, dim int) Rows {
	r := Rows{Starts: []int{0}, Dim: dim}
	for row := range slices.Chunk(data, max(dim, 1)) {
		for column, v := range row {
			if v != 0 {
				r.Columns, r.Values = append(r.Columns, uint32(column)), append(r.Values, v)
			}
		}
		r.Starts = append(r.Starts, len(r.Values))
	}
	return r
}

// Range returns the rows from lo to hi-1, with the same entries.
func (r Rows) Range(lo, hi int) Rows {
	starts := slices.Clone(r.Starts[lo : hi+1])
	for i := range starts {
		starts[i] -= r.Starts[lo]
	}
	return Rows{Starts: starts, Columns: r.Columns[r.Starts[lo]:r.Starts[hi]], Values: r.Values[r.Starts[lo]:r.Starts[hi]], Dim: r.Dim}
}

// With returns a copy of r that has some rows of another table after its own.
func (r Rows) With(other Rows, rows []int) Rows {
	joint := Rows{Starts: slices.Clone(r.Starts), Columns: slices.Clone(r.Columns), Values: slices.Clone(r.Values), Dim: other.Dim}
	for _, i := range rows {
		columns, values := other.Of(i)
		joint.Columns, joint.Values = append(joint.Columns, columns...), append(joint.Values, values...)
		joint.Starts = append(joint.Starts, len(joint.Values))
	}
	return joint
}
