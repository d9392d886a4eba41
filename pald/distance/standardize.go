package distance

import (
	"math"
	"slices"
)

// Standardize returns a copy of p in which every coordinate has mean 0 and sample standard
// deviation 1, as R's scale does. A constant coordinate, which R turns into NaN, becomes 0 and so
// adds nothing to a Euclidean distance.
//
// NaN and infinite values take no part and stay where they are, and points of the wrong shape
// come back unchanged: [Compute] reports both.
func Standardize(p Points) Points {
	p.Data = slices.Clone(p.Data)
	if p.N == 0 || p.checkShape() != nil {
		return p
	}
	columns := make([]column, p.Dim)
	each := func(visit func(c *column, v *float64)) {
		for i := range p.N {
			point := p.point(i)
			for k, v := range point {
				if finite(v) {
					visit(&columns[k], &point[k])
				}
			}
		}
	}
	each((*column).measure)
	each((*column).shift)
	each((*column).center)
	each((*column).divide)
	return p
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
		c.scale = nearOne(c.largest)
	}
	*v = float64(*v*c.scale) - float64(c.first*c.scale)
	c.sum += *v
}

func (c *column) center(v *float64) {
	*v -= c.sum / c.count
	c.squares += float64(*v * *v)
}

func (c *column) divide(v *float64) {
	if c.squares > 0 {
		*v /= math.Sqrt(c.squares / (c.count - 1))
	}
}
