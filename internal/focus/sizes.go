// Package focus stores the focus sizes |U(x,y)|, which is all that a focus pass hands to a
// cohesion pass. They are symmetric even when the distances are not.
package focus

import (
	"math"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// Rows gives whole rows of focus sizes, with 0 on the diagonal.
type Rows interface {
	// Read puts row x at dst[(x-lo)*stride:], for x from lo to hi-1.
	Read(lo, hi int, dst []uint32, stride int)
	// At returns one entry of a row.
	At(x, y int) int
}

// Sizes is the strict upper triangle, row by row, in counters no wider than n needs.
type Sizes struct {
	n       int
	narrow  []uint16
	wide    []uint32
	kernels *kernel.Set
}

// NeedsWide reports whether n points need 32-bit counters.
func NeedsWide(n int) bool { return n > math.MaxUint16 }

// New returns sizes for n points in the arena, or on the heap if that is nil.
func New(a *sched.Arena, kernels *kernel.Set, n int, wide bool) *Sizes {
	if wide {
		return &Sizes{n: n, kernels: kernels, wide: alloc[uint32](a, n*(n-1)/2)}
	}
	return &Sizes{n: n, kernels: kernels, narrow: alloc[uint16](a, n*(n-1)/2)}
}

func alloc[C Counter](a *sched.Arena, n int) []C {
	if a == nil {
		return make([]C, n)
	}
	return sched.Make[C](a, n)
}

// Counter is how a focus size is stored.
type Counter interface{ uint16 | uint32 }

// Len returns the number of points.
func (s *Sizes) Len() int { return s.n }

func index(n, x, y int) int { return x*(2*n-x-1)/2 + y - x - 1 }

// Bytes returns the memory of the rows from lo to hi-1.
func (s *Sizes) Bytes(lo, hi int) []byte {
	from, to := index(s.n, lo, lo+1), index(s.n, hi, hi+1)
	if s.wide != nil {
		return matrix.Reinterpret[byte](s.wide[from:to])
	}
	return matrix.Reinterpret[byte](s.narrow[from:to])
}

// At returns |U(x,y)|, or 0 for x == y.
func (s *Sizes) At(x, y int) int {
	switch i := index(s.n, min(x, y), max(x, y)); {
	case x == y:
		return 0
	case s.wide != nil:
		return int(s.wide[i])
	default:
		return int(s.narrow[i])
	}
}

// PutOutside stores, for each y = y0+k that is above x and below n, that outside[k] points
// lie outside U(x,y).
func PutOutside[T uint32 | float32 | float64](s *Sizes, x, y0 int, outside []T) {
	lo, hi := max(y0, x+1), min(y0+len(outside), s.n)
	switch i := index(s.n, x, lo); {
	case lo >= hi:
	case s.wide != nil:
		complement(s.wide[i:], outside[lo-y0:hi-y0], s.n)
	default:
		complement(s.narrow[i:], outside[lo-y0:hi-y0], s.n)
	}
}

func complement[C Counter, T uint32 | float32 | float64](dst []C, outside []T, n int) {
	dst = dst[:len(outside)]
	for k, v := range outside {
		dst[k] = C(n - int(v))
	}
}

// Read implements Rows. Reading 16 or more rows at once uses whole cache lines.
func (s *Sizes) Read(lo, hi int, dst []uint32, stride int) {
	if s.wide != nil {
		read(s.kernels.Move32, s.wide, s.n, lo, hi, dst, stride)
	} else {
		read(s.kernels.Move16, s.narrow, s.n, lo, hi, dst, stride)
	}
}

func read[C Counter](move kernel.Movers[C], data []C, n, lo, hi int, dst []uint32, stride int) {
	move.Transpose(dst, stride, lo, hi-lo, math.MaxUint32, func(y int) []C { return data[index(n, y, lo):] })
	for x := lo; x < hi; x++ {
		row := dst[(x-lo)*stride:][:n]
		for y := lo; y < x; y++ {
			row[y] = dst[(y-lo)*stride+x]
		}
		row[x] = 0
		move.Copy(row[x+1:], data[index(n, x, x+1):], math.MaxUint32)
	}
}

// Stride returns a row length for Read, at least n, that spreads a column over the cache sets.
func Stride(n int) int { return (n+31)&^31 + 16 }

// Weight returns 1/size, and 0 for the diagonal.
func Weight(size int) float64 {
	if size == 0 {
		return 0
	}
	return 1 / float64(size)
}

// Reciprocals returns the table of weights by focus size.
func Reciprocals[T matrix.Float](n int) []T {
	table := make([]T, n+1)
	for u := range table {
		table[u] = T(Weight(u))
	}
	return table
}

// Weights sets dst[k] to the weight of (x, y0+k) where that is above the diagonal, and else to 0.
func Weights[T matrix.Float](s *Sizes, reciprocals []T, x, y0 int, dst []T) {
	lo, hi := max(y0, x+1), min(y0+len(dst), s.n)
	if lo >= hi {
		clear(dst)
		return
	}
	clear(dst[:lo-y0])
	clear(dst[hi-y0:])
	if i := index(s.n, x, lo); s.wide != nil {
		lookUp(dst[lo-y0:hi-y0], s.wide[i:], reciprocals)
	} else {
		lookUp(dst[lo-y0:hi-y0], s.narrow[i:], reciprocals)
	}
}

func lookUp[T matrix.Float, C Counter](dst []T, sizes []C, table []T) {
	for k, u := range sizes[:len(dst)] {
		dst[k] = table[u]
	}
}
