// Package balls sizes the foci by popcount. A focus is the union of two balls, and the points
// outside a ball are a bit set that a few look-ups in a table of its centre give: 512 third
// points an instruction, exact on ties. On AVX2 the same sets give the cohesion too.
package balls

import (
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
)

const (
	panel       = kernel.BallPanel
	group       = kernel.BallGroup
	vectorBytes = panel / 8
)

// DigitsFor cuts ranks of up to 24 bits into the fewest digits of at most six, if it can.
// More digits make a smaller table, and more look-ups in it.
func DigitsFor(bits int) kernel.Digits {
	d := kernel.Digits{Count: min((bits+5)/6, kernel.BallDigits)}
	for i := range d.Count {
		d.Bits[i] = max((bits+i)/d.Count, kernel.BallMinBits)
	}
	return d
}

// Planes is some rows of ranks, sliced into bits.
type Planes struct {
	Ranks   *rank.Matrix
	planes  int
	vectors []kernel.Vector // [panel][row][plane]
	bounds  []kernel.Bounds // [panel][row]
}

func panels(n int) int { return (n + panel - 1) / panel }

// PlaneBytes is the memory that NewPlanes takes.
func PlaneBytes(n, rows, bits int) int {
	return panels(n) * rows * (DigitsFor(bits).Planes()*vectorBytes + 8)
}

// NewPlanes slices the ranks. The last panel is filled up with rank 0, which is outside no ball.
func NewPlanes(p *sched.Pool, a *sched.Arena, kernels *kernel.Set, ranks *rank.Matrix) *Planes {
	n, rows := ranks.N, ranks.Hi-ranks.Lo
	pl := &Planes{Ranks: ranks, planes: DigitsFor(ranks.Bits()).Planes()}
	pl.vectors, pl.bounds = sched.Make[kernel.Vector](a, panels(n)*rows*pl.planes), sched.Make[kernel.Bounds](a, panels(n)*rows)
	buffers := sched.Buffers[kernel.Vector](p, 32+16)
	p.Ranges(rows, 16, func(w *sched.Worker, lo, hi int) {
		vectors, spare := (*[32]kernel.Vector)(buffers(w)), (*[16]kernel.Vector)(buffers(w)[32:])
		values := matrix.Reinterpret[uint32](vectors[:])
		for x := ranks.Lo + lo; x < ranks.Lo+hi; x++ {
			for i := range panels(n) {
				count := min(panel, n-i*panel)
				ranks.Row(x, i*panel, values[:count])
				for y := count; y < panel; y++ {
					values[y] = values[0] // for the bounds
				}
				pl.boundsOf(i, x, 1)[0] = kernels.Range(kernel.Range{Values: values, Rows: 1, Cols: panel})
				clear(values[count:])
				kernels.SliceAll(pl.of(i, x, 1), vectors, spare)
			}
			w.Advance(0)
		}
	})
	return pl
}

func (pl *Planes) index(panel, x int) int { return panel*(pl.Ranks.Hi-pl.Ranks.Lo) + x - pl.Ranks.Lo }

// of returns the planes of count rows from x on.
func (pl *Planes) of(panel, x, count int) []kernel.Vector {
	return pl.vectors[pl.index(panel, x)*pl.planes:][:count*pl.planes]
}

func (pl *Planes) boundsOf(panel, x, count int) []kernel.Bounds {
	return pl.bounds[pl.index(panel, x):][:count]
}

// around returns the range of the ranks in a panel, over count rows from x on.
func (pl *Planes) around(panel, x, count int) kernel.Bounds {
	rows := pl.boundsOf(panel, x, count)
	all := rows[0]
	for _, b := range rows {
		all = kernel.Bounds{Least: min(all.Least, b.Least), Greatest: max(all.Greatest, b.Greatest)}
	}
	return all
}
