package rank

import (
	"sync"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
)

// Share is some rows of ranks that a process has at hand: its own, or for a while half of another's.
type Share struct {
	Ranks *Matrix
	// Round is that in which they came, and Arena lasts as long as they stay.
	Round process.Round
	Arena *sched.Arena
}

// EachShare calls visit with m, and then with each half of each other process's ranks.
func (m *Matrix) EachShare(p *sched.Pool, team process.Team, visit func(Share)) {
	arena, perRound := p.Shared(), p.Shared()
	defer arena.Free()
	// The first half comes before the work on m, so that the processes wait for each other one time less.
	visitOwn := sync.OnceFunc(func() { visit(Share{Ranks: m}) })
	theirs := sync.OnceValue(func() *Matrix { return m.room(arena, team.Longest()) })
	for _, r := range team.Rounds() {
		lo, hi := team.Half(team.Self(), r.Half)
		theirLo, theirHi := team.Half(r.From, r.Half)
		theirs().hold(theirLo, theirHi, process.SwapAny(team, m.flatEquals(lo, hi), r.To, r.From))
		process.Swap(team, m.Codes(lo, hi), r.To, theirs().Codes(theirLo, theirHi), r.From)
		visitOwn()
		visit(Share{theirs(), r, perRound})
		perRound.Free()
		theirs().FreePlanes()
	}
	visitOwn()
}

// room returns a matrix like m, with memory for the given number of rows. hold says which they are.
func (m *Matrix) room(a *sched.Arena, rows int) *Matrix {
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

// hold makes m stand for the rows from lo to hi-1, whose equal distances flatEquals gave.
func (m *Matrix) hold(lo, hi int, flat []Pair) {
	m.Lo, m.Hi, m.Equals = lo, hi, make([]Equals, hi-lo)
	for i := range m.Equals {
		count := flat[0].A
		m.Equals[i], flat = Equals{Many: flat[0].B == 1, Pairs: flat[1 : 1+count]}, flat[1+count:]
	}
}

// flatEquals returns the equal distances of some rows in one slice: for each, a pair of their number and Many, and then they.
func (m *Matrix) flatEquals(lo, hi int) (flat []Pair) {
	for _, t := range m.Equals[lo-m.Lo : hi-m.Lo] {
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
