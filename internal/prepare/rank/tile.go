package rank

import (
	"github.com/fastpald/fastpald/internal/kernel"
)

// TileReader is one worker's means to read tiles of ranks as radii.
type TileReader struct {
	Fields kernel.Fields
	bytes  kernel.Radii[uint8]
	narrow kernel.Radii[uint16]
	wide   kernel.Radii[uint32]
	ragged [kernel.Edge * kernel.Edge]uint32
}

// Direction is where the tiles lie that will be read next.
type Direction bool

// The directions.
const Across, Down Direction = false, true

// Read finds the places of the tile from (x, y) on, and returns its range. Past the last row or column, it repeats that.
func (r *TileReader) Read(m *Matrix, x, y int, next Direction, places *kernel.Places) kernel.Bounds {
	at, ahead := (x-m.Lo)*m.N+y, 4*edge
	if next == Down {
		ahead = edge * m.N
	}
	switch {
	case x+edge > m.Hi || y+edge > m.N:
		for i := range r.ragged {
			r.ragged[i] = m.At(min(x+i/edge, m.Hi-1), min(y+i%edge, m.N-1))
		}
		return read(r, m.kernels.Move32, &r.wide, r.ragged[:], edge, 0, m.Top, places)
	case m.narrow != nil:
		return read(r, m.kernels.Move16, &r.narrow, m.narrow[at:], m.N, ahead, m.Top, places)
	case m.bytes != nil:
		return read(r, m.kernels.Move8, &r.bytes, m.bytes[at:], m.N, ahead, m.Top, places)
	}
	return read(r, m.kernels.Move32, &r.wide, m.wide[at:], m.N, ahead, m.Top, places)
}

func read[C kernel.Code](r *TileReader, move kernel.Movers[C], a *kernel.Radii[C], ranks []C, stride, ahead int, top uint32, places *kernel.Places) kernel.Bounds {
	a.Ranks, a.Stride, a.Ahead, a.Top, a.Fields, a.Places = ranks[:(kernel.Edge-1)*stride+kernel.Edge], stride, ahead, top, r.Fields, places
	move.Radii(a)
	return a.Bounds
}
