// Package reference sizes the foci straight from the definition.
package reference

import (
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/sched"
)

// Distance is d[z,x].
type Distance = func(z, x int) float64

// InFocus reports whether z is in U(x,y).
func InFocus(d Distance, x, y, z int) bool { return d(z, x) <= d(y, x) || d(z, y) <= d(x, y) }

// Size returns |U(x,y)| among n points.
func Size(d Distance, n, x, y int) (size int) {
	for z := range n {
		if InFocus(d, x, y, z) {
			size++
		}
	}
	return size
}

// Method implements focus.Method.
type Method struct{}

func (Method) Ranked() bool                   { return false }
func (Method) Windows() bool                  { return false }
func (Method) Supports(p pass.Problem) bool   { return p.Processes == 1 }
func (Method) Bytes(p pass.Problem) int       { return 4 * p.N * p.Threads }
func (Method) Seconds(p pass.Problem) float64 { return p.Cubed(3000) }

func (Method) Run(in *pass.Inputs, _ *sched.Arena, fill focus.Filler) focus.Rows {
	n := in.N
	in.Begin(n * n / 2)
	buffer := sched.Buffers[uint32](in.Pool, n)
	return fill(func(sizes *focus.Sizes, lo, hi int) {
		in.Pool.Each(hi-lo, func(w *sched.Worker, i int) {
			x, outside := lo+i, buffer(w)
			for y := x + 1; y < n; y++ {
				outside[y] = uint32(n - Size(in.Src.At, n, x, y))
				w.Advance(1)
			}
			focus.PutOutside(sizes, x, 0, outside)
		})
	})
}
