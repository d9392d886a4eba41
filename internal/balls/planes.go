// Package balls sizes the foci by popcount. A focus is the union of two balls, and the points
// outside a ball are a bit set that a few look-ups in a table of its centre give: 512 third
// points an instruction, exact on ties.
package balls

import (
	"github.com/fastpald/fastpald/internal/bitplane"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/rank"
	"github.com/fastpald/fastpald/internal/sched"
)

// MaxBits is the widest rank that the tables' 16-bit offsets can address.
const MaxBits = 24

// Digits is how a rank is cut up. More digits make a smaller table, and more look-ups in it.
type Digits struct {
	bits  [kernel.BallDigits]int
	count int
}

// DigitsFor cuts ranks of the given width into the fewest digits of at most six bits, if it can.
func DigitsFor(bits int) Digits {
	d := Digits{count: min((bits+5)/6, kernel.BallDigits)}
	for i := range d.count {
		d.bits[i] = max((bits+i)/d.count, kernel.BallMinBits)
	}
	return d
}

func (d Digits) planes() int { return d.bits[0] + d.bits[1] + d.bits[2] }

func (d Digits) tableLines() (lines int) {
	for _, b := range d.bits[:d.count] {
		lines += 1<<b + 1
	}
	return lines
}

// offsets returns, for each rank up to top, the offset of each of its digits in a table.
func (d Digits) offsets(top uint32) [][kernel.BallDigits]uint16 {
	all := make([][kernel.BallDigits]uint16, top+1)
	for r := range all {
		line, rest := 0, r
		for i, b := range d.bits[:d.count] {
			all[r][i] = uint16((line + rest%(1<<b)) * lineBytes)
			line, rest = line+1<<b+1, rest>>b
		}
	}
	return all
}

const lineBytes = kernel.BallPanel / 8

// Planes is some rows of ranks, sliced into bits.
type Planes struct {
	Ranks  *rank.Matrix
	digits Digits
	lines  []kernel.Line // [panel][row][plane]
}

func panels(n int) int { return (n + kernel.BallPanel - 1) / kernel.BallPanel }

// PlaneBytes is the memory that NewPlanes takes.
func PlaneBytes(n, rows int, d Digits) int { return panels(n) * rows * d.planes() * lineBytes }

// NewPlanes slices the ranks. The last panel is filled up with rank 0, which is outside no ball.
func NewPlanes(p *sched.Pool, a *sched.Arena, ranks *rank.Matrix, d Digits) *Planes {
	n, rows := ranks.N, ranks.Hi-ranks.Lo
	pl := &Planes{Ranks: ranks, digits: d, lines: sched.Make[kernel.Line](a, PlaneBytes(n, rows, d)/lineBytes)}
	p.Ranges(rows, 16, func(w *sched.Worker, lo, hi int) {
		row, words := make([]uint32, panels(n)*kernel.BallPanel), make([]uint64, d.planes())
		for x := ranks.Lo + lo; x < ranks.Lo+hi; x++ {
			ranks.Row(x, 0, row[:n])
			for panel := range panels(n) {
				lines := pl.of(panel, x, 1)
				for i := range len(kernel.Line{}) {
					bitplane.Slice(words, (*[64]uint32)(row[panel*kernel.BallPanel+64*i:]))
					for plane, word := range words {
						lines[plane][i] = word
					}
				}
			}
			w.Advance(0)
		}
	})
	return pl
}

// of returns the planes of count rows from x on.
func (pl *Planes) of(panel, x, count int) []kernel.Line {
	r, planes := pl.Ranks, pl.digits.planes()
	return pl.lines[(panel*(r.Hi-r.Lo)+x-r.Lo)*planes:][:count*planes]
}
