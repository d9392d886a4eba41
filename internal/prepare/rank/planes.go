package rank

import (
	"math"
	"slices"
	"unsafe"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/sched"
)

const edge = kernel.Edge

// Planes is a Matrix sliced into bits, a panel of its columns at a time. A block is 16 rows.
type Planes struct {
	Ranks                *Matrix
	panel, blocks, words int             // words are in the planes of a row and panel
	planes               []uint64        // [panel][row][plane][word]
	bounds               []kernel.Bounds // [panel][block]
	arena                *sched.Arena
}

// Planes slices the ranks, unless it has for this width of panel. The last panel is filled up with rank 0.
func (m *Matrix) Planes(p *sched.Pool, panel int) *Planes {
	if m.planes != nil && m.planes.panel == panel {
		return m.planes
	}
	m.FreePlanes()
	n, rows, bits, panels := m.N, m.Hi-m.Lo, m.Bits(), (m.N+panel-1)/panel
	pl := &Planes{Ranks: m, panel: panel, blocks: (rows + edge - 1) / edge, words: bits * panel / 64, arena: p.Shared()}
	pl.planes = sched.Make[uint64](pl.arena, panels*pl.blocks*edge*pl.words)
	pl.bounds = slices.Repeat([]kernel.Bounds{{Least: math.MaxUint32}}, panels*pl.blocks)
	buffers := sched.Buffers[uint32](p, panels*panel)
	p.Ranges(rows, edge, func(w *sched.Worker, lo, hi int) {
		row, first := buffers(w), m.Lo+lo
		for x := range hi - lo {
			m.Row(first+x, 0, row[:n])
			for i := range panels {
				m.kernels.Slice(kernel.Slice{Ranks: row[i*panel:][:panel], Planes: pl.Of(i, first)[x*pl.words:][:pl.words], Bits: bits})
				bounds := &pl.bounds[pl.index(i, first)]
				*bounds = bounds.Union(m.kernels.RangeOf(row[i*panel : min(n, (i+1)*panel)]))
			}
			w.Advance(0)
		}
	})
	m.planes = pl
	return pl
}

// FreePlanes gives back the memory of the planes, if there are any.
func (m *Matrix) FreePlanes() {
	if m.planes != nil {
		m.planes.arena.Free()
		m.planes = nil
	}
}

func (pl *Planes) index(panel, x int) int { return panel*pl.blocks + (x-pl.Ranks.Lo)/edge }

// Of returns the planes of the block from row x on.
func (pl *Planes) Of(panel, x int) []uint64 {
	return pl.planes[pl.index(panel, x)*edge*pl.words:][:edge*pl.words]
}

// Bounds returns the range of that block's ranks in the panel.
func (pl *Planes) Bounds(panel, x int) kernel.Bounds { return pl.bounds[pl.index(panel, x)] }

// Address returns where its planes are, or would be in a panel past the last.
func (pl *Planes) Address(panel, x int) uintptr {
	return uintptr(unsafe.Pointer(&pl.planes[0])) + uintptr(8*pl.index(panel, x)*edge*pl.words)
}
