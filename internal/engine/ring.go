package engine

import (
	"sync"

	"github.com/fastpald/fastpald/internal/balls"
	"github.com/fastpald/fastpald/internal/cluster"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/plan"
	"github.com/fastpald/fastpald/internal/rank"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
	"github.com/fastpald/fastpald/internal/strong"
	"github.com/fastpald/fastpald/internal/tiled"
)

// The ranked passes on several processes. Each holds the ranks and the focus sizes of its own
// rows, and gives out only those rows of C. The others' ranks come by, half a share at a time.

// eachTurn calls visit with each half of each other process's ranks, and an arena for that turn.
func (r *run) eachTurn(visit func(turn cluster.Turn, theirs *rank.Matrix, a *sched.Arena)) {
	arena, perTurn := r.pool.Shared(), r.pool.Shared()
	defer arena.Free()
	theirs := r.Ranks.Room(arena, r.team.Longest())
	for _, turn := range r.team.Turns() {
		lo, hi := r.team.Half(r.team.Rank(), turn.Half)
		theirLo, theirHi := r.team.Half(turn.From, turn.Half)
		theirs.Hold(theirLo, theirHi, cluster.SwapAny(r.team, r.Ranks.FlatTies(lo, hi), turn.To, turn.From))
		cluster.Swap(r.team, r.Ranks.Codes(lo, hi), turn.To, theirs.Codes(theirLo, theirHi), turn.From)
		visit(turn, theirs, perTurn)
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
	// This waits for the first turn, so that the processes have one time less to wait for each other.
	countOwn := sync.OnceFunc(func() {
		counter.Count(mine, mine, matrix.Band{RowLo: lo, RowHi: hi, ColLo: lo, ColHi: hi}, sizes.PutOutside)
		sizes.Mirror(r.pool, hi)
	})
	r.eachTurn(func(turn cluster.Turn, theirs *rank.Matrix, a *sched.Arena) {
		countOwn()
		here, there := r.team.Bands(turn)
		counter.Count(mine, balls.NewPlanes(r.pool, a, r.Kernels, theirs), here, sizes.PutOutside)
		reply, answer := sched.Make[C](a, here.Area()), sched.Make[C](a, there.Area())
		sizes.Transposed(r.pool, here, reply)
		cluster.Swap(r.team, reply, turn.From, answer, turn.To)
		sizes.Paste(there, answer)
	})
}

// ringTiled works out both directions of a pair at once, so it needs the other process's focus
// sizes too, and sends that process its entries.
func ringTiled[C focus.Counter](r *run, pass *tiled.Pass, sizes focus.Stripe[C], out sink.Sink) {
	pass.All(r.Ranks, sizes, min(r.plan.Step, r.team.Longest()), out)
	r.eachTurn(func(turn cluster.Turn, theirs *rank.Matrix, a *sched.Arena) {
		here, there := r.team.Bands(turn)
		theirSizes := focus.Stripe[C]{N: r.n, Lo: theirs.Lo, Data: sched.Make[C](a, (theirs.Hi-theirs.Lo)*r.n), Move: sizes.Move}
		cluster.Swap(r.team, sizes.Rows(there.RowLo, there.RowHi), turn.To, theirSizes.Data, turn.From)
		xs, zs := pass.NewStripe(a, here.RowHi-here.RowLo), pass.NewStripe(a, here.ColHi-here.ColLo)
		pass.Pack(xs, r.Ranks, sizes, here.RowLo, here.RowHi)
		pass.Pack(zs, theirs, theirSizes, here.ColLo, here.ColHi)
		reply, answer := diverted{out, here.Mirror(), sched.Make[float64](a, here.Area())}, sched.Make[float64](a, there.Area())
		out.Step(func() { pass.Between(xs, zs, reply) }, here)
		cluster.Swap(r.team, reply.data, turn.From, answer, turn.To)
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
	cluster.Complete(r.team, sparse.Reach)
	cluster.Complete(r.team, sparse.Listed)
	// All must decide alike, whatever their CPU and memory.
	pays := []bool{r.plan.SparseFits(strong.ListBytes[P](sparse)) && r.plan.SparsePays(sparse.LikelyTerms())}
	if cluster.Spread(r.team, pays, 0); !pays[0] {
		return false
	}
	arena := r.pool.Shared()
	defer arena.Free()
	lo, hi := r.own()
	mine := strong.NewLists[P](sparse, arena, r.Ranks)
	strong.AddArcs(sparse, out, mine, mine, lo, hi, r.allowed())
	r.eachTurn(func(_ cluster.Turn, theirs *rank.Matrix, a *sched.Arena) {
		strong.AddArcs(sparse, out, mine, strong.NewLists[P](sparse, a, theirs), lo, hi, r.allowed())
	})
	return true
}
