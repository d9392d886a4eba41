// Package distributed is what the processes of a team do together, whatever the algorithm.
// For a team of one, each function comes to nothing.
package distributed

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
)

// ErrDisagree reports that the processes were not given the same call.
var ErrDisagree = errors.New("the processes disagree")

// Same aborts the run unless every process describes its call in the same words.
func Same(t process.Team, description string) {
	var mine [96]byte
	copy(mine[:], description)
	unlike := mine
	process.EachOf(t, mine[:], func(theirs []byte) {
		if !bytes.Equal(theirs, mine[:]) {
			copy(unlike[:], theirs)
		}
	})
	if unlike != mine {
		sched.Abort(fmt.Errorf("%w: one has %s, and another %s; give all the same input and options, and on unlike CPUs force one algorithm",
			ErrDisagree, description, bytes.TrimRight(unlike[:], "\x00")))
	}
}

// Leanest returns the leanest of the processes' plans, which differ if their memory does.
func Leanest(t process.Team, mine plan.Plan) plan.Plan {
	Same(t, "the algorithm "+string(mine.Name))
	type route struct {
		step, focusStep int
		reorder         bool
	}
	all := mine
	process.EachOf(t, []route{{mine.Step, mine.FocusStep, mine.Reorder}}, func(theirs []route) {
		all.Step, all.FocusStep, all.Reorder = min(all.Step, theirs[0].step), min(all.FocusStep, theirs[0].focusStep), all.Reorder && theirs[0].reorder
	})
	return all
}

// MergeFacts makes each process's findings those of all.
func MergeFacts(t process.Team, facts matrix.Facts) matrix.Facts {
	n := len(facts.Twin)
	for _, first := range []**matrix.Cell{&facts.Invalid, &facts.Asymmetric} {
		mine := matrix.Cell{Row: n}
		if *first != nil {
			mine = **first
		}
		process.EachOf(t, []matrix.Cell{mine}, func(theirs []matrix.Cell) {
			if cell := theirs[0]; cell.Row < n && cell.Before(*first) {
				*first = &cell
			}
		})
	}
	twin := make([]bool, n)
	process.EachOf(t, facts.Twin, func(theirs []bool) {
		for i, is := range theirs {
			twin[i] = twin[i] || is
		}
	})
	facts.Twin = twin
	return facts
}
