package plot

import (
	"context"
	"math"

	"github.com/fastpald/fastpald/pald"
)

// pairs is every pair of points, with its distance and cohesion.
type pairs struct {
	c      *pald.Result
	d      pald.Matrix
	mutual bool
}

func (p pairs) count() int {
	n := p.c.Len()
	if p.mutual {
		return n * (n + 1) / 2
	}
	return n * n
}

const tileSide = 128

// tile is a square piece of a matrix. Going by tiles keeps reading columns in cache.
type tile [tileSide][tileSide]float64

func (t *tile) read(m pald.Matrix, row, col int) {
	n, _ := m.Dims()
	filler, fast := m.(interface{ FillRow(i, j int, dst []float64) })
	for i := range min(tileSide, n-row) {
		dst := t[i][:min(tileSide, n-col)]
		if fast {
			filler.FillRow(row+i, col, dst)
			continue
		}
		for j := range dst {
			dst[j] = m.At(row+i, col+j)
		}
	}
}

// each visits the cohesion of z to x, with how far z is from x.
func (p pairs) each(ctx context.Context, visit func(x, z int, distance, cohesion float64)) error {
	n, c, back, d := p.c.Len(), new(tile), new(tile), new(tile)
	for x0 := 0; x0 < n; x0 += tileSide {
		for z0 := 0; z0 < n && ctx.Err() == nil; z0 += tileSide {
			if p.mutual && z0 < x0 {
				continue
			}
			c.read(p.c, x0, z0)
			d.read(p.d, z0, x0)
			if p.mutual {
				back.read(p.c, z0, x0)
			}
			for i := range min(tileSide, n-x0) {
				for j := range min(tileSide, n-z0) {
					if !p.mutual {
						visit(x0+i, z0+j, d[j][i], c[i][j])
					} else if x0+i <= z0+j {
						visit(x0+i, z0+j, d[j][i], min(c[i][j], back[j][i]))
					}
				}
			}
		}
	}
	return ctx.Err()
}

// extent is the range of some pairs.
type extent struct {
	farthest, highest float64 // the greatest finite distance, and cohesion
	infinite, whole   bool    // whether some distance is +Inf, and whether all are whole numbers
}

func (p pairs) measure(ctx context.Context) (e extent, err error) {
	e.whole = true
	var bad error
	if err := p.each(ctx, func(x, z int, distance, cohesion float64) {
		switch {
		case distance > 1e300: // a stand-in for +Inf, and too large to scale
			e.infinite = true
		case distance > e.farthest:
			e.farthest = distance
		case !(distance >= 0) && bad == nil:
			bad = invalid("the distance in row %d, column %d is %g", z, x, distance)
		}
		e.whole = e.whole && distance == math.Trunc(distance)
		if cohesion > e.highest {
			e.highest = cohesion
		}
	}); err != nil {
		return e, err
	}
	if e.farthest < 1e-300 {
		e.farthest = 1
	}
	return e, bad
}
