package distributed

import (
	"bytes"

	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
	"github.com/fastpald/fastpald/internal/sink"
)

// Passes on ranks share their work by the rows that each process holds. In the others, every process holds all, and they take turns.

// InTurn returns a sink that does only this process's turns of the steps.
func InTurn(t process.Team, out sink.Sink) sink.Sink { return &inTurn{Sink: out, team: t} }

type inTurn struct {
	sink.Sink
	team process.Team
	step int
}

func (s *inTurn) Step(compute func(), bands ...matrix.Band) {
	s.step++
	if s.step%s.team.Size() == s.team.Self() {
		s.Sink.Step(compute, bands...)
	}
}

// FillSizes has count do this process's steps of the focus pass, and then gets the others'.
// Early rows have more pairs, so the processes take turns forwards and then backwards.
func FillSizes(t process.Team, sizes *focus.Sizes, step int, count func(lo, hi int)) {
	n, round := sizes.Len(), 2*t.Size()
	ownerOf := func(lo int) int { return min(lo/step%round, round-1-lo/step%round) }
	for lo := 0; lo < n; lo += step {
		if ownerOf(lo) == t.Self() {
			count(lo, min(n, lo+step))
		}
	}
	for lo := 0; lo < n; lo += step {
		process.Broadcast(t, sizes.Bytes(lo, min(n, lo+step)), ownerOf(lo))
	}
}

// AddUpDepths gives every process the sums of all.
func AddUpDepths(t process.Team, out *sink.Depths) {
	total := make([]int64, len(out.Sums()))
	process.EachOf(t, out.Sums(), func(theirs []int64) {
		for x, sum := range theirs {
			total[x] += sum
		}
	})
	copy(out.Sums(), total)
}

// Gather gives all that the processes have kept to the first, and reports whether this is it.
func Gather(t process.Team, kept sink.Keeper) bool {
	if t.Self() != 0 {
		var mine bytes.Buffer
		sched.Must(kept.Save(&mine, nil))
		process.SwapAny(t, mine.Bytes(), 0, 0)
		return false
	}
	for from := 1; from < t.Size(); from++ {
		sched.Must(kept.Load(bytes.NewReader(process.SwapAny[byte](t, nil, from, from)), nil))
	}
	return true
}
