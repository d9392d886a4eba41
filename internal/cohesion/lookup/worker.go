package lookup

import (
	"github.com/fastpald/fastpald/internal/cohesion"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/focus/balls"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
)

// worker computes some rows of C, a window of columns at a time.
type worker struct {
	*cohesion.Inputs
	shape   kernel.Blocking
	walk    *balls.Walk
	weights *weights
	sums    []float64       // by row, args.Stride apart
	window  []float64       // sums, from the window's first column on
	settled [][edge]float64 // by tile and row: the weight of the panels that bounds settle
	blocks  []blockTables
	args    kernel.Sums
	grouper *grouper // or nil, until there are groups
}

// blockTables is the tables of sums of a block of rows. They last for a panel, and serve a whole window.
type blockTables struct {
	panel   int // or -1
	lookups []kernel.Lookup
}

func tableBytes(p pass.Problem, s kernel.Blocking) int {
	return maxLimbs(p) * s.Rows * s.Panel * kernel.SumBytes
}

func workerBytes(p pass.Problem, s kernel.Blocking) int {
	return balls.WalkBytes(s) + weightBytes(p, s) + tableBytes(p, s) + 8*(s.Rows*focus.Stride(p.N)+kernel.SumSpare)
}

func newWorker(a *sched.Arena, in *cohesion.Inputs, s kernel.Blocking) *worker {
	a.Reserve(workerBytes(in.Problem, s))
	return &worker{
		Inputs: in, shape: s,
		walk:    balls.NewWalk(a, s, in.Ranks.Bits(), in.Kernels.CohesionOutside, balls.Rule{Halves: true}),
		weights: newWeights(a, in.Problem, s, allowance(in)*float64(in.N-1)),
		sums:    sched.Make[float64](a, s.Rows*focus.Stride(in.N)),
		settled: make([][edge]float64, s.Rows/edge*s.Window/edge),
		blocks:  make([]blockTables, s.Rows/edge),
		args: kernel.Sums{
			Stride: focus.Stride(in.N), Tables: sched.Make[uint8](a, tableBytes(in.Problem, s)), Spare: sched.Make[uint64](a, kernel.SumSpare),
		},
	}
}

func (t *worker) compute(w *sched.Worker, xs, zs *rank.Planes, groups *rank.Groups, b matrix.Band, out sink.Sink) {
	t.walk.Groups = groups
	t.weights.load(w, t.Sizes, b.RowLo, b.RowHi)
	for window := b; window.ColLo < b.ColHi; window.ColLo = window.ColHi {
		window.ColHi = min(window.ColLo+t.shape.Window, b.ColHi)
		t.window = t.sums[window.ColLo-b.ColLo:]
		t.addWindow(w, xs, zs, window)
	}
	t.addListed(xs.Ranks, zs.Ranks, b)
	t.addGrouped(w, xs.Ranks, zs.Ranks, groups, b)
	for x := range b.RowHi - b.RowLo {
		out.Put(w, b.RowLo+x, b.ColLo, t.sums[x*t.args.Stride:][:b.ColHi-b.ColLo])
	}
}

func (t *worker) addWindow(w *sched.Worker, xs, zs *rank.Planes, b matrix.Band) {
	rows, groups := b.RowHi-b.RowLo, pass.CeilDiv(b.ColHi-b.ColLo, edge)
	clear(t.settled)
	for x := range rows {
		clear(t.window[x*t.args.Stride:][:groups*edge])
		t.blocks[x/edge].panel = -1
	}
	t.walk.Run(w, xs, zs, b, false, t)
	for x := range rows {
		for group := range groups {
			if settled := t.settled[t.walk.Tile(x/edge, group)][x%edge]; settled != 0 {
				sums := (*[edge]float64)(t.window[x*t.args.Stride+group*edge:])
				for z := range sums {
					sums[z] += settled
				}
			}
		}
	}
}

// All implements balls.Visitor.
func (t *worker) All(panel, block, group int, share float64) {
	sums := &t.settled[t.walk.Tile(block, group)]
	for x, total := range t.weights.totalsOf(panel, block) {
		sums[x] += share * total
	}
}

// Some implements balls.Visitor.
func (t *worker) Some(panel, block int, xs *kernel.Balls, sets []uint64) {
	if t.blocks[block].panel != panel {
		t.buildTables(panel, block)
	}
	a := &t.args
	a.Balls, a.Sets, a.Lookups, a.Sums = *xs, sets, t.blocks[block].lookups, t.window[block*edge*a.Stride:]
	t.Kernels.Sums(a)
	xs.Ahead = a.Ahead
}

func (t *worker) buildTables(panel, block int) {
	b, size := &t.blocks[block], t.shape.Panel*kernel.SumBytes
	b.panel, b.lookups = panel, b.lookups[:0]
	for x := range t.walk.RowsOf(block) {
		row := block*edge + x
		for limb, unit := range t.weights.unitsOf(panel, row) {
			at := (limb*t.shape.Rows + row) * size
			t.Kernels.SumTable(kernel.SumTable{Weights: t.weights.limbOf(panel, row, limb), Table: t.args.Tables[at:][:size]})
			b.lookups = append(b.lookups, kernel.Lookup{Centre: int32(x), Table: int32(at), Unit: unit})
		}
	}
}
