package lookup

import (
	"math/bits"

	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
)

const together = kernel.LookupRows

// owner computes some rows of C, a window of columns at a time.
type owner struct {
	kernels *kernel.Set
	n       int
	shape   Shape
	weights weights
	sums    []float64 // [row][z]
	// The window's radii and its sums over the current span, by row, stride apart.
	xz, zx, partial []uint32
	stride          int
	mixed           []uint8 // [block of x][slab][block of z]: the chunks that need the kernel
	chunks          [slab]uint8
	visits          [2][]uint32

	// The task, and its current window.
	xs, zs         *Side
	lo, hi         int
	first, columns int // in blocks of zs

	exceeds kernel.Exceeds
	table   kernel.LookupTable
	args    kernel.Lookup
	flush   kernel.LookupFlush
}

func newOwner(a *sched.Arena, kernels *kernel.Set, n, width int, s Shape, q Accuracy) *owner {
	tiles, stride := s.Rows/edge*s.Cols/edge, s.Cols+edge
	return &owner{
		kernels: kernels, n: n, shape: s, stride: stride,
		table: kernel.LookupTable{Bits: width},
		args: kernel.Lookup{
			Bits: width, Stride: stride,
			Tables: sched.Make[kernel.Vector](a, together*slab*kernel.LookupTableLen(width)),
			Spare:  sched.Make[kernel.Vector](a, together*kernel.LookupMaxBits),
		},
		xz:      sched.Make[uint32](a, s.Rows*stride),
		zx:      sched.Make[uint32](a, s.Rows*stride),
		partial: sched.Make[uint32](a, s.Rows*stride),
		mixed:   sched.Make[uint8](a, tiles*pages(n)*page/slab),
		weights: newWeights(a, kernels, n, s.Rows, q),
		sums:    sched.Make[float64](a, s.Rows*focus.Stride(n)),
	}
}

// compute needs the weights of its rows loaded.
func (o *owner) compute(w *sched.Worker, xs, zs *Side, lo, hi int, out sink.Sink) {
	o.xs, o.zs, o.lo, o.hi = xs, zs, lo, hi
	for o.first = 0; o.first < zs.blocks; o.first += o.columns {
		o.columns = min(o.shape.Cols/edge, zs.blocks-o.first)
		o.loadRadii()
		for block := range o.blocks() {
			for column := range o.columns {
				o.classify(block, column)
			}
			w.Advance(0)
		}
		for span := range o.weights.spans {
			for limb := range o.weights.limbs {
				o.addSpan(w, span, limb)
			}
		}
	}
	// The strict kernel left out half of W[x,y] where x and y are equally far from z.
	rank.EachTie(xs.Ranks, lo, hi, zs.Ranks, edge, func(x, y, z int) { o.row(x - lo)[z-zs.Ranks.Lo] += o.weights.at(x-lo, y) / 2 })
	for x := lo; x < hi; x++ {
		out.Put(w, x, zs.Ranks.Lo, o.row(x - lo)[:zs.Ranks.Hi-zs.Ranks.Lo])
	}
}

// blocks returns the number of blocks of x.
func (o *owner) blocks() int { return ceilDiv(o.hi-o.lo, edge) }

// ownBlock returns where a block of the task is in xs.
func (o *owner) ownBlock(block int) int { return (o.lo-o.xs.Ranks.Lo)/edge + block }

func (o *owner) row(row int) []float64 {
	return o.sums[row*focus.Stride(o.n):][:o.zs.blocks*edge]
}

func (o *owner) mixedOf(block, slabIndex int) []uint8 {
	return o.mixed[(block*pages(o.n)*page/slab+slabIndex)*o.columns:][:o.columns]
}

func (o *owner) addSpan(w *sched.Worker, span, limb int) {
	perSpan := o.weights.span / (slab * chunk)
	for s := span * perSpan; s < min((span+1)*perSpan, slabs(o.n)); s++ {
		o.args.Planes = o.zs.planesOf(s, o.first, o.columns)
		for block := range o.blocks() {
			o.addSlab(w, s, block, limb)
			if limb == 0 {
				w.Advance(o.columns)
			}
		}
	}
	// An odd last row has a partner, whose sums mean nothing but must be cleared too.
	for row := range ceilDiv(o.hi-o.lo, together) * together {
		f := &o.flush
		f.Sums, f.Row = o.partial[row*o.stride:][:o.columns*edge], o.row(row)[o.first*edge:][:o.columns*edge]
		f.Unit = o.weights.halvesOf(row, span)[limb]
		o.kernels.LookupFlush(f)
	}
}

func (o *owner) addSlab(w *sched.Worker, s, block, limb int) {
	strict, tied, needed := o.visits[0][:0], o.visits[1][:0], uint8(0)
	for column, chunks := range o.mixedOf(block, s) {
		needed |= chunks
		switch visit := uint32(column)<<8 | uint32(chunks); {
		case chunks == 0:
		case o.zs.tied[o.first+column]:
			tied = append(tied, visit)
		default:
			strict = append(strict, visit)
		}
	}
	if o.visits = [2][]uint32{strict, tied}; needed == 0 {
		return
	}
	t, a, size := &o.table, &o.args, len(o.args.Tables)/together
	t.Planes, t.Chunks = o.xs.planesOf(s, o.ownBlock(block), 1), o.chunks[:0]
	for ; needed != 0; needed &= needed - 1 {
		t.Chunks = append(t.Chunks, uint8(bits.TrailingZeros8(needed)))
	}
	for row := block * edge; row < min((block+1)*edge, o.hi-o.lo); row += together {
		for i := range together {
			t.Lane, t.Table = (row+i)%edge, a.Tables[i*size:][:size]
			t.Weights = o.weights.slabOf(row+i, limb, s)
			o.kernels.LookupTable(t)
		}
		from, to := row*o.stride, (row+together)*o.stride
		a.XZ, a.ZX, a.Sums = o.xz[from:to], o.zx[from:to], o.partial[from:to]
		for i, visits := range o.visits {
			if a.Visits, a.Tied = visits, i == 1; len(visits) > 0 {
				o.kernels.Lookup(a)
			}
		}
		w.Advance(0)
	}
}
