package strong

import (
	"github.com/fastpald/fastpald/internal/cohesion"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/exact"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched/process"
	"github.com/fastpald/fastpald/internal/sink"
)

// Method is the pass that finds the strong ties from the candidates alone. It implements pass.Method.
type Method struct{}

func (Method) Supports(p pass.Problem) bool { return p.Ranked }

// Bytes has the candidates' lists, which are short unless many points are equally far.
func (Method) Bytes(p pass.Problem) int {
	bytes := p.Scratch(2 * exact.WorkerBytes(p.N))
	if smallWorld(p) {
		bytes += (p.OwnRows() + p.ForeignRows()) * p.N / 2
	}
	return bytes
}

// hopBits is the width of the ranks of a small world's hop counts.
const hopBits = 5

func (Method) Seconds(p pass.Problem) float64 {
	if bits := p.Structure.RankBits; p.Elem == matrix.Byte || 0 < bits && bits <= hopBits { // so many pairs are candidates that their lists come to much of a pass
		return p.Sweeps(2) + p.Cubed(p.Kernels.Cost.Sums)/3
	}
	return p.Sweeps(1.2)
}

// Budget is what a plan leaves for the strong ties. Their number depends on the distances, so the plan can only guess it.
type Budget struct {
	// Room is the bytes for candidates and entries during the pass, and NetworkRoom for entries and ties after it.
	Room, NetworkRoom int64
	// PassBytes and PassSeconds are what a cohesion pass would take instead.
	PassBytes   int64
	PassSeconds float64
}

const secondsPerTerm = 0.65e-9

// Run gives out, through steps, the entries of the process's own rows that reach the threshold. If the
// candidates are too many to fit the budget, or to beat a cohesion pass, it gives none and returns false.
func (Method) Run(in *cohesion.Inputs, b Budget, out *Collector, steps sink.Sink, step int) bool {
	lo, hi := in.Own()
	in.Begin(3 * (hi - lo))
	in.Ranks.FreePlanes()
	s := newSparse(in)
	process.Complete(in.Team, s.reach)
	process.Complete(in.Team, s.listed)
	run := runWith[uint16]
	if in.Wide {
		run = runWith[uint32]
	}
	done := run(s, b, out, steps, step)
	if !done && hi-lo == in.N {
		out.Possible = s.possible
	}
	return done
}

func runWith[P uint16 | uint32](s *sparse, b Budget, out *Collector, steps sink.Sink, step int) bool {
	// All processes must decide alike, whatever their CPU and memory.
	agreed := func(mine bool) bool {
		first := []bool{mine}
		process.Broadcast(s.Team, first, 0)
		return first[0]
	}
	bytes := listBytes[P](s)
	if !agreed(bytes <= max(2*s.N*s.N, 16<<20) && int64(bytes/s.Processes) <= b.Room/2) {
		return false
	}
	arena := s.Pool.Shared()
	defer arena.Free()
	mine := newLists[P](s, arena, s.Ranks)
	if !agreed(terms(s, mine)*secondsPerTerm < b.PassSeconds || b.Room < b.PassBytes) {
		return false
	}
	out.Room = b.Room - int64(bytes/s.Processes*min(s.Processes, 2))
	s.Ranks.EachShare(s.Pool, s.Team, func(share rank.Share) {
		theirs := mine
		if share.Ranks != s.Ranks {
			theirs = newLists[P](s, share.Arena, share.Ranks)
		}
		for lo := s.Ranks.Lo; lo < s.Ranks.Hi; lo += step {
			hi := min(s.Ranks.Hi, lo+step)
			steps.Step(func() { evaluate(s, out, mine, theirs, lo, hi) }, matrix.Band{RowLo: lo, RowHi: hi, ColHi: s.N})
		}
	})
	steps.Finish()
	return true
}
