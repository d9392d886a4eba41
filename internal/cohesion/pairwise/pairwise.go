// Package pairwise is the pairwise algorithm of Devarakonda and Ballard: each pair of points
// meets every third point, once to size its focus and once to share out its weight.
// It is the one algorithm that takes asymmetric distances.
package pairwise

import (
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

const (
	edge     = kernel.PairEdge
	tileSize = edge * edge
	strip    = kernel.PairStrip
)

// Pass is what both passes need. T is the type of the lanes, at least as wide as the distances.
type Pass[T matrix.Float] struct {
	Pool      *sched.Pool
	Src       matrix.Source
	Symmetric bool
	Kernels   *kernel.Paper[T]
}

// points is the x of a task: a range, or if list is not nil the points in it.
type points struct {
	lo, count int
	list      []int
}

func (p points) at(i int) int {
	if p.list != nil {
		return p.list[i]
	}
	return p.lo + i
}

// radii is the two distances of each pair of a row of tiles. They are one if symmetric.
type radii[T matrix.Float] struct{ toX, toY []T }

func (p Pass[T]) newRadii(a *sched.Arena, tiles int) radii[T] {
	r := radii[T]{toY: sched.Make[T](a, tiles*tileSize)}
	if r.toX = r.toY; !p.Symmetric {
		r.toX = sched.Make[T](a, tiles*tileSize)
	}
	return r
}

func (r radii[T]) from(tile int) radii[T] {
	return radii[T]{r.toX[tile*tileSize:], r.toY[tile*tileSize:]}
}

// loadRadii fills a row of tiles for at most edge points x, and the y from y0 that fit buf.
func (p Pass[T]) loadRadii(r radii[T], xs points, y0 int, buf []T) {
	for i := range xs.count {
		x := xs.at(i)
		spread(r.toY[i*edge:], tileSize, edge, matrix.Row(p.Src, x, y0, buf))
	}
	if p.Symmetric {
		return
	}
	matrix.Evict(p.Src)
	var column [edge]T
	for j := range buf {
		to := r.toX[j/edge*tileSize+j%edge:]
		for i, d := range p.distancesTo(y0+j, xs, column[:xs.count]) {
			to[i*edge] = d
		}
		matrix.Walked(p.Src, j)
	}
	matrix.Evict(p.Src)
}

// distancesTo returns d[z,x] for the points x.
func (p Pass[T]) distancesTo(z int, xs points, buf []T) []T {
	if xs.list == nil {
		return matrix.Row(p.Src, z, xs.lo, buf)
	}
	for i, x := range xs.list {
		buf[i] = T(p.Src.At(z, x))
	}
	return buf
}

// spread cuts row into pieces of the given width, and copies them to dst, stride apart.
func spread[T any](dst []T, stride, width int, row []T) {
	for k := 0; k*width < len(row); k++ {
		copy(dst[k*stride:][:width], row[k*width:])
	}
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func kernelRows(count int) int { return ceilDiv(count, kernel.PairRows) * kernel.PairRows }
