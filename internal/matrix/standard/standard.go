// Package standard gives each column of a table mean 0 and standard deviation 1, and scales further rows alike.
package standard

import (
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/matrix/rounding"
	"github.com/fastpald/fastpald/internal/read/compressed"
)

// NeedsCentring reports whether adding a number to a column changes the distances under the metric of that name.
func NeedsCentring(metric string) bool {
	return !slices.Contains([]string{"euclidean", "manhattan", "chebyshev", "hamming"}, metric)
}

// Columns is how a table was scaled.
type Columns struct {
	all   []column
	short bool // the table had short decimals, which were restored if they had been float32
}

// Scale scales a row-major table in place. A constant column becomes 0. NaN and infinite values take no part, and stay.
func Scale(data []float64, dim int) Columns {
	columns := Columns{all: make([]column, dim), short: rounding.Restore(data)}
	for _, pass := range []func(*column, *float64){(*column).measure, (*column).shift, (*column).center, (*column).divide} {
		columns.each(data, pass)
	}
	return columns
}

// Apply scales other rows in place. One that the table has gets the same bits. A column that was constant becomes 0, whatever it holds.
func (columns Columns) Apply(data []float64) {
	if columns.short {
		for row := range slices.Chunk(data, len(columns.all)) {
			rounding.Restore(row)
		}
	}
	columns.each(data, func(c *column, v *float64) {
		*v = c.shifted(*v) - c.sum/c.count
		c.divide(v)
	})
}

// ScaleSparse divides tidy rows in place by the standard deviations of their columns, and returns what divides other rows alike.
// It leaves out the centring, which would fill in every zero.
func ScaleSparse(rows compressed.Rows) (apply func(compressed.Rows)) {
	short := rounding.Restore(rows.Values)
	divide := rows.Scale()
	return func(others compressed.Rows) {
		for i := 0; short && i < others.Len(); i++ {
			_, values := others.Of(i)
			rounding.Restore(values)
		}
		divide(others)
	}
}

func (columns Columns) each(data []float64, visit func(*column, *float64)) {
	for row := range slices.Chunk(data, len(columns.all)) {
		for k, v := range row {
			if math.Abs(v) <= math.MaxFloat64 {
				visit(&columns.all[k], &row[k])
			}
		}
	}
}

// column gathers the moments of one coordinate. Its methods are the passes over the values, in order.
type column struct {
	count, first, largest float64
	scale, sum, squares   float64
}

func (c *column) measure(v *float64) {
	if c.count == 0 {
		c.first = *v
	}
	c.count++
	c.largest = max(c.largest, math.Abs(*v))
}

// shift makes a constant column exactly zero, and brings any other to where squares are safe.
func (c *column) shift(v *float64) {
	if c.scale == 0 {
		c.scale = rounding.NearOne(c.largest)
	}
	*v = c.shifted(*v)
	c.sum += *v
}

func (c *column) shifted(v float64) float64 { return float64(v*c.scale) - float64(c.first*c.scale) }

func (c *column) center(v *float64) {
	*v -= c.sum / c.count
	c.squares += float64(*v * *v)
}

func (c *column) divide(v *float64) {
	if c.squares > 0 {
		*v /= math.Sqrt(c.squares / (c.count - 1))
	} else {
		*v = 0
	}
}
