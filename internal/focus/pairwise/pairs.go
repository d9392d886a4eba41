// Package pairwise is the focus pass of the pairwise algorithm of Devarakonda and Ballard: each pair
// of points meets every third point. It takes asymmetric distances.
package pairwise

import (
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/sched"
)

const (
	edge     = kernel.PairEdge
	tileSize = edge * edge
)

// Pass is what both passes need. T is the type of the lanes, at least as wide as the distances.
type Pass[T matrix.Float] struct {
	Pool      *sched.Pool
	Src       matrix.Source
	Symmetric bool
	Kernels   *kernel.Paper[T]
}

// NewPass returns the Pass of a run.
func NewPass[T matrix.Float](in *pass.Inputs) Pass[T] {
	return Pass[T]{Pool: in.Pool, Src: in.Src, Symmetric: !in.Asymmetric, Kernels: kernel.PaperOf[T](in.Kernels)}
}

// Points is the x of a task: a range, or if List is not nil the points in it.
type Points struct {
	Lo, Count int
	List      []int
}

func (p Points) at(i int) int {
	if p.List != nil {
		return p.List[i]
	}
	return p.Lo + i
}

// Radii is the two distances of each pair of a row of tiles. They are one if symmetric.
type Radii[T matrix.Float] struct{ ToX, ToY []T }

// NewRadii returns room for so many tiles.
func (p Pass[T]) NewRadii(a *sched.Arena, tiles int) Radii[T] {
	r := Radii[T]{ToY: sched.Make[T](a, tiles*tileSize)}
	r.ToX = r.ToY
	if !p.Symmetric {
		r.ToX = sched.Make[T](a, tiles*tileSize)
	}
	return r
}

// From returns the radii from a tile on.
func (r Radii[T]) From(tile int) Radii[T] {
	return Radii[T]{r.ToX[tile*tileSize:], r.ToY[tile*tileSize:]}
}

// LoadRadii fills a row of tiles for at most edge points x, and the y from y0 that fit buf.
func (p Pass[T]) LoadRadii(r Radii[T], xs Points, y0 int, buf []T) {
	for i := range xs.Count {
		x := xs.at(i)
		Spread(r.ToY[i*edge:], tileSize, edge, matrix.Row(p.Src, x, y0, buf))
	}
	if p.Symmetric {
		return
	}
	matrix.Evict(p.Src)
	var column [edge]T
	for j := range buf {
		to := r.ToX[j/edge*tileSize+j%edge:]
		for i, d := range p.distancesTo(y0+j, xs, column[:xs.Count]) {
			to[i*edge] = d
		}
		matrix.Walked(p.Src, j)
	}
	matrix.Evict(p.Src)
}

// distancesTo returns d[z,x] for the points x.
func (p Pass[T]) distancesTo(z int, xs Points, buf []T) []T {
	if xs.List == nil {
		return matrix.Row(p.Src, z, xs.Lo, buf)
	}
	for i, x := range xs.List {
		buf[i] = T(p.Src.At(z, x))
	}
	return buf
}

// Spread cuts row into pieces of the given width, and copies them to dst, stride apart.
func Spread[T any](dst []T, stride, width int, row []T) {
	for k := 0; k*width < len(row); k++ {
		copy(dst[k*stride:][:width], row[k*width:])
	}
}

// KernelRows rounds a number of points x up to one that the kernels take.
func KernelRows(count int) int { return pass.CeilDiv(count, kernel.PairRows) * kernel.PairRows }
