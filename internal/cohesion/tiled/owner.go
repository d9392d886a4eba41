package tiled

import (
	"math"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
)

// tile is two blocks of points. Its matrices are [x][z].
type tile struct {
	cxz, czx [edge * edge]float64
	xz, zx   [edge * edge]int32 // the radii R[x,z] and R[z,x]
	// allX[x] is to be added to every C[x,z], and allZ[z] to every C[z,x].
	allX, allZ   [edge]float64
	x0, z0       int
	sideX, sideZ radii
	tied         bool
	_            [31]byte
}

// radii is the range of a tile's radii around the points of one block.
type radii struct{ least, greatest int32 }

// owner computes a block of tiles.
type owner struct {
	stepper
	n, stride int
	tiles     []tile
	// forward is C[x,z] and backward C[z,x], row by row.
	forward, backward []float64
}

func newOwner(a *sched.Arena, kernels *kernel.Set, n, block int) *owner {
	stride := block + 8
	return &owner{
		stepper: stepper{kernels: kernels}, n: n, stride: stride,
		tiles:    sched.Make[tile](a, block/edge*block/edge),
		forward:  sched.Make[float64](a, block*stride),
		backward: sched.Make[float64](a, block*stride),
	}
}

func (o *owner) compute(w *sched.Worker, xs, zs *Stripe, b matrix.Band, out sink.Sink) {
	tiles := o.tiles[:0]
	for x0 := b.RowLo; x0 < b.RowHi; x0 += edge {
		for z0 := b.ColLo; z0 < b.ColHi; z0 += edge {
			if xs != zs || x0 <= z0 {
				tiles = tiles[:len(tiles)+1]
				tiles[len(tiles)-1].start(o.kernels, xs, zs, x0, z0, o.n)
			}
		}
	}
	for s := range xs.spans {
		for i := range tiles {
			t := &tiles[i]
			o.add(t, xs.at(t.x0, s), zs.at(t.z0, s))
			w.Advance(1)
		}
	}

	forward, backward := view{o.forward, b, o.stride}, view{o.backward, b.Mirror(), o.stride}
	diagonal := b.RowLo == b.ColLo
	if diagonal {
		backward = forward
	}
	for i := range tiles {
		tiles[i].store(forward, backward)
	}
	addTies(xs, zs, forward, backward)
	if !diagonal {
		addTies(zs, xs, backward, forward)
		backward.put(w, out)
	}
	forward.put(w, out)
}

func (t *tile) start(kernels *kernel.Set, xs, zs *Stripe, x0, z0, n int) {
	*t = tile{x0: x0, z0: z0, tied: xs.isTied(x0) || zs.isTied(z0)}
	xz, zx := matrix.Reinterpret[uint32](t.xz[:]), matrix.Reinterpret[uint32](t.zx[:])
	for x := range edge {
		*(*[edge]int32)(t.zx[x*edge:]) = *zs.ranks(z0, min(x0+x, n-1))
	}
	kernels.Move32.Transpose(xz, edge, edge, edge, math.MaxUint32, func(z int) []uint32 {
		return matrix.Reinterpret[uint32](xs.ranks(x0, min(z0+z, n-1))[:])
	})
	rangeOf := func(values []uint32) radii {
		b := kernels.Range(kernel.Range{Values: values, Rows: 1, Cols: len(values)})
		return radii{int32(b.Least), int32(b.Greatest)}
	}
	t.sideX, t.sideZ = rangeOf(xz), rangeOf(zx)
}

func (t *tile) store(forward, backward view) {
	for i := range edge {
		column := (*[edge]float64)(backward.from(t.z0+i, t.x0))
		for x := range column {
			column[x] = t.czx[x*edge+i] + t.allZ[i]
		}
	}
	for i := range edge {
		row := (*[edge]float64)(forward.from(t.x0+i, t.z0))
		for z := range row {
			row[z] = t.cxz[i*edge+z] + t.allX[i]
		}
	}
}

// view is a band of C in a buffer.
type view struct {
	data []float64
	matrix.Band
	stride int
}

func (v view) from(x, z int) []float64 { return v.data[(x-v.RowLo)*v.stride+z-v.ColLo:] }

func (v view) put(w *sched.Worker, out sink.Sink) {
	for x := v.RowLo; x < v.RowHi; x++ {
		out.Put(w, x, v.ColLo, v.from(x, v.ColLo)[:v.ColHi-v.ColLo])
	}
}

// addTies adds what the strict kernel left out because y and z are equally far from x.
// If x and y are equally far from z as well, the call for z's row adds the half of C[z,x].
func addTies(xs, zs *Stripe, forward, backward view) {
	for x := forward.RowLo; x < forward.RowHi; x++ {
		if xs.isTied(x) {
			continue
		}
		for _, pair := range xs.ties[x-xs.Lo].Among(forward.ColLo, forward.ColHi) {
			z, y := int(pair.A), int(pair.B)
			if zs.isTied(z) {
				continue
			}
			switch toY, toX := zs.ranks(z, y)[z%edge], zs.ranks(z, x)[z%edge]; {
			case toY > toX:
				forward.from(x, z)[0] += xs.weight(x, y)
				backward.from(z, x)[0] += zs.weight(z, y) / 2
			case toY == toX:
				forward.from(x, z)[0] += xs.weight(x, y) / 2
			}
		}
	}
}
