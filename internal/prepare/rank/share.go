package rank

import (
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// What processes need to pass rows of ranks to one another.

// Room returns a matrix like m, with memory for the given number of rows. Hold says which they are.
func (m *Matrix) Room(a *sched.Arena, rows int) *Matrix {
	room := &Matrix{N: m.N, Top: m.Top, kernels: m.kernels, width: m.width}
	switch m.width {
	case 1:
		room.bytes = sched.Make[uint8](a, rows*m.N)
	case 2:
		room.narrow = sched.Make[uint16](a, rows*m.N)
	default:
		room.wide = sched.Make[uint32](a, rows*m.N)
	}
	return room
}

// Hold makes m stand for the rows from lo to hi-1, whose ties FlatTies gave.
func (m *Matrix) Hold(lo, hi int, flat []Pair) {
	m.Lo, m.Hi, m.Ties = lo, hi, make([]Ties, hi-lo)
	for i := range m.Ties {
		count := flat[0].A
		m.Ties[i], flat = Ties{Many: flat[0].B == 1, Pairs: flat[1 : 1+count]}, flat[1+count:]
	}
}

// FlatTies returns the ties of some rows in one slice: for each, a pair of their number and Many, and then they.
func (m *Matrix) FlatTies(lo, hi int) (flat []Pair) {
	for _, t := range m.Ties[lo-m.Lo : hi-m.Lo] {
		head := Pair{A: int32(len(t.Pairs))}
		if t.Many {
			head.B = 1
		}
		flat = append(append(flat, head), t.Pairs...)
	}
	return flat
}

// Codes returns the memory of some rows.
func (m *Matrix) Codes(lo, hi int) []byte {
	from, to := (lo-m.Lo)*m.N, (hi-m.Lo)*m.N
	switch m.width {
	case 1:
		return m.bytes[from:to]
	case 2:
		return matrix.Reinterpret[byte](m.narrow[from:to])
	}
	return matrix.Reinterpret[byte](m.wide[from:to])
}
