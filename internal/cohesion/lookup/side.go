// Package lookup is the cohesion pass on bits. A lane holds one bit for each of 30 points y, so
// one instruction compares a bit of 480 ranks, and one look-up in a table of sums adds the
// weights of 80. It computes whole rows of C, and skips the y that bounds settle.
package lookup

import (
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
)

const (
	edge  = len(kernel.Vector{})
	chunk = kernel.LookupChunk
	slab  = kernel.LookupSlab
	// A page is the chunks whose bounds one call of kernel.Exceeds reads.
	page = kernel.TileSpan
)

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func slabs(n int) int { return ceilDiv(n, slab*chunk) }
func pages(n int) int { return ceilDiv(n, page*chunk) }

// Side is consecutive rows of ranks, packed for the kernels in blocks of 16.
type Side struct {
	Ranks        *rank.Matrix
	bits, blocks int
	planes       []kernel.Vector // [slab][block][chunk][bit]
	bounds       []int32         // [block][page][least, greatest][chunk]
	tied         []bool          // by block: some row has many ties
}

// SideBytes is the memory of a Side.
func SideBytes(n, rows, bits int) int {
	return ceilDiv(rows, edge) * (slabs(n)*slab*max(bits, kernel.LookupMinBits)*64 + pages(n)*8*page)
}

// NewSide packs the ranks. A last block that is short repeats its last row.
func NewSide(p *sched.Pool, a *sched.Arena, kernels *kernel.Set, ranks *rank.Matrix) *Side {
	n, rows := ranks.N, ranks.Hi-ranks.Lo
	s := &Side{Ranks: ranks, bits: max(ranks.Bits(), kernel.LookupMinBits), blocks: ceilDiv(rows, edge)}
	s.planes = sched.Make[kernel.Vector](a, slabs(n)*s.blocks*slab*s.bits)
	s.bounds, s.tied = sched.Make[int32](a, s.blocks*pages(n)*2*page), make([]bool, s.blocks)
	// A chunk's planes have two bits to spare, which get those of the next y and are never read.
	buffers := sched.Buffers[kernel.Vector](p, slab*chunk+2+16)
	p.Ranges(rows, edge, func(w *sched.Worker, lo, hi int) {
		block, vectors, spare := lo/edge, buffers(w), (*[16]kernel.Vector)(buffers(w)[slab*chunk+2:])
		values := matrix.Reinterpret[uint32](vectors[:slab*chunk])
		s.tied[block] = ranks.ManyTies(ranks.Lo+lo, edge)
		for c := range pages(n) * page {
			y0, bounds := c*chunk, s.boundsOf(block, c/page)
			if y0 >= n {
				bounds[c%page], bounds[page+c%page] = -1, -1 // short of every radius
				continue
			}
			if c%slab == 0 {
				ranks.Columns(ranks.Lo+lo, hi-lo, y0, min(slab*chunk, n-y0), values, edge)
				repeatLast(values, slab*chunk, edge, hi-lo, edge)
				w.Advance(0)
			}
			b := kernels.Range(kernel.Range{Values: values[c%slab*chunk*edge:], Rows: 1, Cols: edge * min(chunk, n-y0)})
			bounds[c%page], bounds[page+c%page] = int32(b.Least), int32(b.Greatest)
			kernels.SliceAll(s.planesOf(c/slab, block, 1)[c%slab*s.bits:][:s.bits], (*[32]kernel.Vector)(vectors[c%slab*chunk:]), spare)
		}
	})
	return s
}

// repeatLast extends each row from count entries to width.
func repeatLast(values []uint32, rows, stride, count, width int) {
	for r := 0; r < rows && count < width; r++ {
		for i := count; i < width; i++ {
			values[r*stride+i] = values[r*stride+count-1]
		}
	}
}

func (s *Side) planesOf(slabIndex, block, blocks int) []kernel.Vector {
	return s.planes[(slabIndex*s.blocks+block)*slab*s.bits:][:blocks*slab*s.bits]
}

func (s *Side) boundsOf(block, pageIndex int) []int32 {
	return s.bounds[(block*pages(s.Ranks.N)+pageIndex)*2*page:][:2*page]
}
