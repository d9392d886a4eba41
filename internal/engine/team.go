package engine

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/strong"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
	"github.com/fastpald/fastpald/internal/sink"
)

// What every run on several processes does, whatever its algorithm.

// ErrDisagree reports that the processes of a cluster were not given the same call.
var ErrDisagree = errors.New("the processes disagree")

// alone reports that there is no other process.
func (r *run) alone() bool { return r.team.Comm == nil }

// striped reports that each process holds only its own rows. Under Pairwise, all hold all
// focus sizes, and take turns at the steps.
func (r *run) striped() bool { return !r.alone() && r.plan.Algorithm.Ranked() }

// own returns the rows whose focus sizes this process holds.
func (r *run) own() (lo, hi int) {
	if r.striped() {
		return r.team.Rows(r.team.Rank())
	}
	return 0, r.n
}

// agree takes the leanest of the processes' routes, which differ if their memory does.
func (r *run) agree() {
	type route struct {
		call    [64]byte
		step    int64
		reorder bool
	}
	mine := route{step: int64(r.plan.Step), reorder: r.plan.Reorder}
	copy(mine.call[:], fmt.Sprintf("%d points, %s, job %d, type %d, double %v", r.n, r.plan.Algorithm, r.plan.Job, r.plan.Elem, r.plan.Double))
	unlike := mine.call
	process.EachOf(r.team, []route{mine}, func(theirs []route) {
		if theirs[0].call != mine.call {
			unlike = theirs[0].call
		}
		r.plan.Step, r.plan.Reorder = min(r.plan.Step, int(theirs[0].step)), r.plan.Reorder && theirs[0].reorder
	})
	if unlike != mine.call {
		sched.Abort(fmt.Errorf("%w: one has %s, and another %s; give all the same input and options, and on unlike CPUs force one algorithm",
			ErrDisagree, bytes.TrimRight(mine.call[:], "\x00"), bytes.TrimRight(unlike[:], "\x00")))
	}
}

// mergeFacts makes each process's findings those of all.
func (r *run) mergeFacts() {
	for _, first := range []**matrix.Cell{&r.Facts.Invalid, &r.Facts.Asymmetric} {
		mine := matrix.Cell{Row: r.n}
		if *first != nil {
			mine = **first
		}
		process.EachOf(r.team, []matrix.Cell{mine}, func(theirs []matrix.Cell) {
			if cell := theirs[0]; cell.Row < r.n && cell.Before(*first) {
				*first = &cell
			}
		})
	}
	twin := make([]bool, r.n)
	process.EachOf(r.team, r.Facts.Twin, func(theirs []bool) {
		for i, is := range theirs {
			twin[i] = twin[i] || is
		}
	})
	r.Facts.Twin = twin
}

// dealt is a sink that does only every so-manyth step.
type dealt struct {
	sink.Sink
	team process.Team
	step int
}

func (d *dealt) Step(compute func(), bands ...matrix.Band) {
	if d.step++; d.step%d.team.Size() == d.team.Rank() {
		d.Sink.Step(compute, bands...)
	}
}

// dealFocus computes this process's steps of the focus pass, and then gets the others'.
// Early rows have more pairs, so the processes take turns forwards and then backwards.
func (r *run) dealFocus(count func(lo, hi int)) {
	size := r.team.Size()
	ownerOf := func(lo int) int { return min(lo/r.plan.Step%(2*size), 2*size-1-lo/r.plan.Step%(2*size)) }
	for lo := 0; lo < r.n; lo += r.plan.Step {
		if ownerOf(lo) == r.team.Rank() {
			count(lo, min(r.n, lo+r.plan.Step))
		}
	}
	for lo := 0; lo < r.n; lo += r.plan.Step {
		process.Spread(r.team, r.sizes.Bytes(lo, min(r.n, lo+r.plan.Step)), ownerOf(lo))
	}
}

func (r *run) addUpDepths(out *sink.Depths) {
	total := make([]int64, r.n)
	process.EachOf(r.team, out.Sums(), func(theirs []int64) {
		for x, sum := range theirs {
			total[x] += sum
		}
	})
	copy(out.Sums(), total)
}

// gatherArcs gives all arcs to the first process, and reports whether this is it.
func (r *run) gatherArcs(c *strong.Collector) bool {
	r.begin(plan.StageTies, 0)
	if r.team.Rank() != 0 {
		var mine bytes.Buffer
		sched.Must(c.Save(&mine, nil))
		process.SwapAny(r.team, mine.Bytes(), 0, 0)
		return false
	}
	for from := 1; from < r.team.Size(); from++ {
		sched.Must(c.Load(bytes.NewReader(process.SwapAny[byte](r.team, nil, from, from)), nil))
	}
	return true
}
