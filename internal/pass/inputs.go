package pass

import (
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
)

// Inputs is the checked and prepared distances of a run, and the workers that it has.
// A method reports cancellation and failure through [sched.Abort].
type Inputs struct {
	Problem
	Pool  *sched.Pool
	Team  process.Team
	Src   matrix.Source
	Facts matrix.Facts
	Order order.Order
	// Ranks is nil unless Ranked. It stands in for the rows of Src that it has, which may be costly to bring back.
	Ranks *rank.Matrix
	// Begin starts the current pass's share of the progress, over which the tasks will advance by so many units.
	Begin func(units int)
}

// Own returns the rows whose focus sizes this process holds.
func (in *Inputs) Own() (lo, hi int) {
	if in.Ranked {
		return in.Team.Rows(in.Team.Self())
	}
	return 0, in.N
}
