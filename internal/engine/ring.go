package engine

import (
	"github.com/fastpald/fastpald/internal/cohesion/tiled"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/focus/balls"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/strong"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
	"github.com/fastpald/fastpald/internal/sink"
)

// The ranked passes on several processes. Each holds the ranks and the focus sizes of its own
// rows, and gives out only those rows of C. The others' ranks come by, half a share at a time.

// turn is a half of another process's ranks, with an arena that lasts as long as they stay.
type turn struct {
	process.Turn
	theirs *rank.Matrix
	arena  *sched.Arena
	// first is when a pass does its own rows too, so that the processes wait for each other one time less.
	first bool
}

// eachTurn calls visit with each half of each other process's ranks.
func (r *run) eachTurn(visit func(turn)) {
	arena, perTurn := r.pool.Shared(), r.pool.Shared()
	defer arena.Free()
	theirs := r.Ranks.Room(arena, r.team.Longest())
	for i, t := range r.team.Turns() {
		lo, hi := r.team.Half(r.team.Rank(), t.Half)
		theirLo, theirHi := r.team.Half(t.From, t.Half)
		theirs.Hold(theirLo, theirHi, process.SwapAny(r.team, r.Ranks.FlatTies(lo, hi), t.To, t.From))
		process.Swap(r.team, r.Ranks.Codes(lo, hi), t.To, theirs.Codes(theirLo, theirHi), t.From)
		visit(turn{t, theirs, perTurn, i == 0})
		perTurn.Free()
	}
}

// ringFocus counts each pair once. The process that does sends the other its copy.
func ringFocus[C focus.Counter](r *run, move kernel.Movers[C]) {
	r.begin(plan.StageFocus, balls.Work(r.n)/r.team.Size())
	lo, hi := r.own()
	sizes := focus.Stripe[C]{N: r.n, Lo: lo, Data: sched.Make[C](r.held, (hi-lo)*r.n), Move: move}
	r.Sizes = sizes
	arena := r.pool.Shared()
	defer arena.Free()
	mine := balls.NewPlanes(r.pool, arena, r.Kernels, r.Ranks)
	counter := balls.NewCounter(r.pool, r.Kernels, r.Ranks.Bits(), r.plan.BallShape(r.Ranks.Bits()))
	defer counter.Free()
	r.eachTurn(func(t turn) {
		if t.first {
			counter.Count(mine, mine, matrix.Band{RowLo: lo, RowHi: hi, ColLo: lo, ColHi: hi}, sizes.PutOutside)
			sizes.Mirror(r.pool, hi)
		}
		here, there := r.team.Bands(t.Turn)
		counter.Count(mine, balls.NewPlanes(r.pool, t.arena, r.Kernels, t.theirs), here, sizes.PutOutside)
		reply, answer := sched.Make[C](t.arena, here.Area()), sched.Make[C](t.arena, there.Area())
		sizes.Transposed(r.pool, here, reply)
		process.Swap(r.team, reply, t.From, answer, t.To)
		sizes.Paste(there, answer)
	})
}

// ringTiled works out both directions of a pair at once, so it needs the other process's focus
// sizes too, and sends that process its entries.
func ringTiled[C focus.Counter](r *run, pass *tiled.Pass, sizes focus.Stripe[C], out sink.Sink) {
	pass.All(r.Ranks, sizes, min(r.plan.Step, r.team.Longest()), out)
	r.eachTurn(func(t turn) {
		theirs, a := t.theirs, t.arena
		here, there := r.team.Bands(t.Turn)
		theirSizes := focus.Stripe[C]{N: r.n, Lo: theirs.Lo, Data: sched.Make[C](a, (theirs.Hi-theirs.Lo)*r.n), Move: sizes.Move}
		process.Swap(r.team, sizes.Rows(there.RowLo, there.RowHi), t.To, theirSizes.Data, t.From)
		xs, zs := pass.NewStripe(a, here.RowHi-here.RowLo), pass.NewStripe(a, here.ColHi-here.ColLo)
		pass.Pack(xs, r.Ranks, sizes, here.RowLo, here.RowHi)
		pass.Pack(zs, theirs, theirSizes, here.ColLo, here.ColHi)
		reply, answer := diverted{out, here.Mirror(), sched.Make[float64](a, here.Area())}, sched.Make[float64](a, there.Area())
		out.Step(func() { pass.Between(xs, zs, reply) }, here)
		process.Swap(r.team, reply.data, t.From, answer, t.To)
		out.Step(func() {
			width := there.ColHi - there.ColLo
			r.pool.Ranges(there.RowHi-there.RowLo, sink.RowsPerTask, func(w *sched.Worker, lo, hi int) {
				for i := lo; i < hi && width > 0; i++ {
					out.Put(w, there.RowLo+i, there.ColLo, answer[i*width:][:width])
				}
			})
		}, there)
	})
}

// diverted is a sink that keeps a band of another process's rows for itself.
type diverted struct {
	sink.Sink
	band matrix.Band
	data []float64
}

func (d diverted) Put(w *sched.Worker, x, z0 int, values []float64) {
	if b := d.band; b.RowLo <= x && x < b.RowHi {
		copy(d.data[(x-b.RowLo)*(b.ColHi-b.ColLo)+z0-b.ColLo:], values)
	} else {
		d.Sink.Put(w, x, z0, values)
	}
}

// ringArcs evaluates this process's candidates, unless a cohesion pass would be quicker.
func ringArcs[P uint16 | uint32](r *run, sparse *strong.Sparse, out *strong.Collector) bool {
	process.Complete(r.team, sparse.Reach)
	process.Complete(r.team, sparse.Listed)
	// All must decide alike, whatever their CPU and memory.
	pays := []bool{r.plan.SparseFits(strong.ListBytes[P](sparse)) && r.plan.SparsePays(sparse.LikelyTerms())}
	if process.Spread(r.team, pays, 0); !pays[0] {
		return false
	}
	arena := r.pool.Shared()
	defer arena.Free()
	lo, hi := r.own()
	mine := strong.NewLists[P](sparse, arena, r.Ranks)
	strong.AddArcs(sparse, out, mine, mine, lo, hi, r.allowed())
	r.eachTurn(func(t turn) {
		strong.AddArcs(sparse, out, mine, strong.NewLists[P](sparse, t.arena, t.theirs), lo, hi, r.allowed())
	})
	return true
}
