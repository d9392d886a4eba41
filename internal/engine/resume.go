package engine

import (
	"cmp"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/fastpald/fastpald/internal/cohesion"
	"github.com/fastpald/fastpald/internal/engine/checkpoint"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/network/strong"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/sink"
)

// Which of a checkpoint's steps a run goes on from.

func (r *run) openCheckpoint() {
	if dir := r.options.CheckpointDir; dir != "" && r.Job != pass.Rows {
		r.store, r.saved = checkpoint.Open(r.Pool, dir, checkpoint.FingerprintOf(r.Pool, r.Src)), checkpoint.List(dir)
	}
}

// begun tells a plan under a memory limit if all that a folder has is of a lean route.
func begun(saved checkpoint.Contents, p pass.Problem) (b plan.Begun) {
	identity := checkpoint.OrderKey(order.Identity(p.N))
	b.Unordered = len(saved.Orders) == 1 && saved.Orders[identity]
	for _, s := range slices.SortedFunc(maps.Keys(saved.Steps), byKey) {
		if b.Unordered && s.Like(checkpoint.SeriesOf(p, "", identity, 0)) && s.Method != sparseKey {
			b.Key, _, _ = strings.Cut(s.Method, ".")
		}
	}
	return b
}

func byKey(a, b checkpoint.Series) int { return cmp.Compare(a.Key(), b.Key()) }

// orderByNeighbors returns the first release's order if the checkpoint is in that.
func (r *run) orderByNeighbors() order.Order {
	if len(r.saved.Orders) > 0 {
		old := order.ByNeighbors(r.Pool, r.Src, r.Team, order.ToBlocks)
		if r.saved.Orders[checkpoint.OrderKey(old)] {
			return old
		}
	}
	return order.ByNeighbors(r.Pool, r.Src, r.Team, order.ToPanels)
}

// keepSizes loads some rows of focus sizes, or else has count find them, and saves them.
func (r *run) keepSizes(sizes *focus.Sizes, lo, hi int, count func()) {
	rows := sizes.Bytes(lo, hi)
	r.store.Do(checkpoint.Step{
		Key:     checkpoint.FocusKey(checkpoint.OrderKey(r.Order), len(rows), lo, hi),
		Compute: count,
		Save:    func(w io.Writer) error { _, err := w.Write(rows); return err },
		Load:    func(from io.Reader) error { _, err := io.ReadFull(from, rows); return err },
		Lasting: true,
	})
}

// kept returns out, with its steps in the checkpoint if there is one.
func (r *run) kept(out sink.Keeper, s checkpoint.Series) sink.Sink {
	if r.store == nil {
		return out
	}
	return checkpoint.Kept(out, r.store, s.Key())
}

const sparseKey = "sparse"

func (r *run) series(method string, step int) checkpoint.Series {
	return checkpoint.SeriesOf(r.Problem, method, checkpoint.OrderKey(r.Order), step)
}

// cohesionSeries returns the steps of the cohesion pass: its own or, if the checkpoint has none of those,
// any that an earlier release began and that the method can finish. Of several it takes one of this
// instruction set, then the most complete, then one of the algorithm's name.
func (r *run) cohesionSeries() (checkpoint.Series, cohesion.Cut) {
	method := strings.TrimSuffix(r.plan.Key+"."+r.Kernels.Name+"."+r.plan.Cohesion.Variant(r.Problem), ".")
	own := r.series(method, r.Step)
	best, bestCut, bestScore := own, r.plan.Cohesion.Cut(), 0.0
	for _, s := range slices.SortedFunc(maps.Keys(r.saved.Steps), byKey) {
		name, isa, _ := strings.Cut(s.Method, ".")
		cut, continues := r.plan.Continues[name]
		if !continues || !s.Like(own) || r.saved.Steps[own] > 0 {
			continue
		}
		score := float64(r.saved.Steps[s]) / float64(len(cut.Steps(r.N, s.Step)))
		if isa == r.Kernels.Name {
			score += 2
		}
		if name == string(r.plan.Name) {
			score += 1e-6
		}
		if score > bestScore {
			best, bestCut, bestScore = s, cut, score
		}
	}
	return best, bestCut
}

// tiesBudget returns the plan's, but keeps to the route that the checkpoint was begun on.
func (r *run) tiesBudget(sparse checkpoint.Series) strong.Budget {
	b := r.plan.Ties
	series, _ := r.cohesionSeries()
	_, isa, _ := strings.Cut(series.Method, ".")
	if begunSparse := r.saved.Steps[sparse] > 0; r.saved.Steps[series] > 0 && (!begunSparse || isa == r.Kernels.Name) {
		b.PassSeconds = 0
	} else if begunSparse {
		b.PassSeconds = math.Inf(1)
	}
	return b
}
