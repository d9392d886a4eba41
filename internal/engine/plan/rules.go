package plan

import (
	"github.com/fastpald/fastpald/internal/cohesion/lookup"
	"github.com/fastpald/fastpald/internal/cohesion/tiled"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/focus/balls"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// New makes every choice that the request leaves open. If the fastest algorithm cannot be made
// to fit the memory, Auto takes Pairwise, which holds nothing but the focus sizes.
func New(r Request) (Plan, error) {
	p := Fastest(r)
	need, ok := p.fit()
	if !ok && r.Algorithm == Auto && p.Algorithm != Pairwise {
		r.Algorithm = Pairwise
		p = Fastest(r)
		p.Lean = true
		var leaner int64
		leaner, ok = p.fit()
		need = min(need, leaner)
	}
	if !ok {
		return p, &ShortError{r.Job, need, p.Limit()}
	}
	return p, nil
}

// Fastest is New without regard to memory.
func Fastest(r Request) Plan {
	r.Processes, r.Double, r.Wide = max(r.Processes, 1), r.Double || r.Job == Rows, r.Wide || focus.NeedsWide(r.N)
	p := Plan{Request: r, Automatic: r.Algorithm == Auto, LookupRows: 64, Step: roundUp(r.N, stepUnit)}
	p.Algorithm, p.Threads = algorithm(r), threads(r)
	p.Reorder = p.Algorithm.Ranked() && r.Job != Sizes && r.N >= reorderFrom
	switch {
	case p.Algorithm == Tiled:
		p.Step = stripeRows(r)
	case r.Checkpoint:
		p.Step = CheckpointRows(r.N)
	case r.Processes > 1 && p.Algorithm != Lookup:
		p.Step = roundUp(max(r.N/r.Processes/8, 1), stepUnit)
	case r.Job == Ties && p.Algorithm == Pairwise:
		p.Step = p.TiesStep()
	case r.Job == File && !p.LongRows():
		// Every worker needs several tasks in a step, and narrow ones are slow.
		p.Step = roundUp(max(r.N/4, 1024, min(1024*p.Threads, r.N/2)), stepUnit)
	}
	return p
}

// CheckpointRows is the rows in a step that is kept, whatever the threads: a sixteenth of all,
// or up to a quarter where that would be too few to keep the workers busy.
func CheckpointRows(n int) int { return roundUp(max(n/16, min(n/4, 2048), 1), stepUnit) }

// TiesStep is the rows or columns after which the entries that are no strong ties are dropped.
func (p Plan) TiesStep() int {
	switch {
	case p.Checkpoint:
		return CheckpointRows(p.N)
	case p.Algorithm.Ranked() && p.Elem != matrix.Byte:
		return p.N // the candidates are few, and the focus pass has left more room than they need
	}
	// Every worker gets the same number of the widest tasks.
	return roundUp(max(p.N/8, 1024), 2*stepUnit*p.Threads)
}

// stepUnit divides every step.
const stepUnit = 256

// algorithm picks by symmetry and size.
func algorithm(r Request) Algorithm {
	switch {
	case r.Algorithm == Reference && r.Processes == 1:
		return Reference
	case r.Asymmetric || r.Job == Rows || r.Processes > 1 && r.Algorithm != Auto && !r.Algorithm.Ranked():
		return Pairwise // no other can
	case r.Algorithm == Auto && r.Processes == 1 && r.N <= crossovers[r.Kernels.Name].triplet:
		return Triplet
	case r.Algorithm == Auto && r.N < rankedFrom(r):
		return Pairwise
	case r.Algorithm != Auto && r.Algorithm != Lookup:
		return r.Algorithm
	case r.Kernels.BallSums != nil || r.Kernels.Lookup != nil && r.N <= 1<<kernel.LookupMaxBits:
		return Lookup
	}
	return Tiled
}

// Revisable reports whether Auto would now take Tiled if the ranks were to show much structure:
// on AVX2 it is the slower for each term, but has bounds for single points y where Lookup has them for 512.
func (p Plan) Revisable() bool {
	return p.Automatic && p.OnBalls() && p.Processes == 1 && p.N > kernel.BallPanel && p.Job != Ties
}

// Revised returns the plan for the cohesion pass, given the share of the terms that the bounds of Tiled leave open.
func (p Plan) Revised(open float64) Plan {
	const breakEven = 0.35
	r := p.Request
	// It may take a tenth more memory than was announced.
	if r.Algorithm = Tiled; r.Memory == 0 || r.Memory > p.Bytes()/10*11 {
		r.Memory = p.Bytes() / 10 * 11
	}
	if other, err := New(r); open < breakEven && err == nil && other.Reorder == p.Reorder {
		p.Algorithm, p.Step = Tiled, other.Step
	}
	return p
}

// crossovers is the measured sizes up to which Triplet is the fastest, and from which sorting
// the rows pays for itself: for the matrix, and for the strong ties alone.
var crossovers = map[string]struct{ triplet, matrix, ties int }{
	"avx512": {16, 352, 304},
	"avx2":   {16, 224, 160},
	"c":      {0, 192, 128},
	"go":     {32, 33, 33},
}

// rankedFrom scales the crossover for 64-bit lanes, which slow Pairwise down and not the others.
func rankedFrom(r Request) int {
	from := crossovers[r.Kernels.Name].matrix
	if r.Job == Ties || r.Job == Sizes {
		from = crossovers[r.Kernels.Name].ties
	}
	switch {
	case r.Elem == matrix.Float64: // in both passes
		return from * 45 / 100
	case r.Double:
		return from * 64 / 100
	}
	return from
}

// reorderFrom is the size from which the skipped work pays for the reordering.
const reorderFrom = 256

// threads keeps small inputs on the calling goroutine: a worker must have enough to do to pay
// for its start, and for being woken in each phase.
func threads(r Request) int {
	if r.Threads != 0 {
		return sched.Limit(r.Threads)
	}
	const pairsPerWorker = 256 * 256
	return max(1, min(sched.Limit(0), r.N*r.N/pairsPerWorker))
}

// TiedPairs is the most tied pairs of a row that are listed and added afterwards, which beats the
// kernel that counts in halves. Their memory depends on the data, so they are few unless a limit leaves room for more.
func (p Plan) TiedPairs() int {
	if p.Memory != 0 && (p.Job == Ties || p.Bytes()+int64(p.tiedBytes(p.N/manyTied)) > p.Memory) {
		return p.N / fewTied
	}
	return p.N / manyTied
}

// fewTied and manyTied are the points of a row for each tied pair that may be listed.
const fewTied, manyTied = 64, 16

// Heap reports whether the run is so small that mapping its memory would cost more than using it.
func (p Plan) Heap() bool { return p.N <= 512 }

// stripeRows packs the whole matrix at once if that takes little memory. Otherwise two stripes
// take 4 n^2 bytes together, and each row is packed two or three times.
func stripeRows(r Request) int {
	const small = 160 << 20
	if tiled.StripeBytes(r.N, r.N, r.Double) <= small && !r.Checkpoint {
		return roundUp(r.N, stepUnit)
	}
	parts := 4
	if r.Double {
		parts = 8
	}
	return roundUp(max(r.N/parts, 1), stepUnit)
}

// tasksPerWorker is enough for stealing to even out the load.
const tasksPerWorker = 12

// shrink halves a block until a pass has enough tasks for every worker.
func (p Plan) shrink(block, least int, tasks func(block int) int) int {
	for p.Threads > 1 && block/2 >= least && tasks(block) < tasksPerWorker*p.Threads {
		block = roundUp(block/2, least)
	}
	return block
}

func triangle(side int) int { return side * (side + 1) / 2 }

// block returns the size that was asked for, or else the given one, as a multiple of unit
// that is no larger than the matrix needs.
func (p Plan) block(asked, chosen, unit int) int {
	if asked != 0 {
		chosen = asked
	}
	return roundUp(min(chosen, p.N), unit)
}

// largest returns the greatest power of two, at least from, whose working set fits the
// second-level cache.
func largest(from int, bytes func(size int) int) int {
	for bytes(2*from) <= dispatch.L2() {
		from *= 2
	}
	return from
}

// PairwiseFocusBlock is the side of a task's block of pairs.
func (p Plan) PairwiseFocusBlock(laneBytes int) int {
	block := largest(2*kernel.PairEdge, func(b int) int { return 2 * b * b * laneBytes })
	block = p.shrink(block, kernel.PairEdge, func(b int) int { return triangle(p.N / b) })
	return p.block(min(p.FocusBlock, 2048), block, kernel.PairEdge)
}

// PairwiseCohesionBlock is the columns that a task owns. Wider ones fetch the pairs less often,
// but all workers' together must stay within a few dozen megabytes.
func (p Plan) PairwiseCohesionBlock(laneBytes int) int {
	const budget = 32 << 20
	width, columns := dispatch.L2()/4096, min(p.N, p.Step) // that should make 8 tasks for each worker
	if p.Job == Ties {
		columns = min(p.N, 4*p.Step) // its steps are many, and narrow tasks would cost more than the waits
	}
	for width > kernel.PairStrip && (width*p.N*(laneBytes+8)*p.Threads > budget || (p.Threads > 1 || p.Lean) && columns/width < 8*p.Threads) {
		width = roundUp(width/2, kernel.PairStrip)
	}
	return p.block(p.CohesionBlock, width, kernel.PairStrip)
}

// TripletBlock is the side of a block. It does not depend on the threads, since it sets the
// order in which an entry's terms are added.
func (p Plan) TripletBlock(asked int) int {
	return p.block(min(asked, 512), largest(64, func(b int) int { return 64 * b * b }), kernel.TripletLanes)
}

// ballCols is as many points as have their tables in half of the cache.
func (p Plan) ballCols(asked, bits int) int {
	return p.block(min(asked, balls.MaxCols), min(max(dispatch.L2()/2/balls.TableBytes(bits), 16), 256), kernel.BallGroup)
}

// BallShape is the pairs of a popcount task.
func (p Plan) BallShape(bits int) balls.Shape {
	cols := p.ballCols(p.FocusBlock, bits)
	rows := p.shrink(min(1024, 32768/cols), 32, func(rows int) int { return p.N / rows * p.N / cols / 2 })
	return balls.Shape{Rows: p.block(0, rows, kernel.TileEdge), Cols: cols}
}

// TiledBlock is the side of a task's block of pairs.
func (p Plan) TiledBlock() int {
	block := largest(64, func(b int) int { return 24*b*b + 8*kernel.TileSpan*b })
	block = p.shrink(block, kernel.TileEdge, func(b int) int { return triangle(min(p.N, p.Step) / b) })
	return p.block(min(p.CohesionBlock, 1024), block, kernel.TileEdge)
}

// lookupRows is the longest task. Each worker's share ends in shorter ones, so it need have few.
func (p Plan) lookupRows(most int) int {
	if p.Threads > 1 {
		most = min(most, min(p.ownRows(), p.Step)/p.Threads/2+1)
	}
	return p.block(0, most, kernel.TileEdge)
}

// SumShape is the rows of a task, and the columns whose tables it has at a time. Each task
// builds every table, so it takes more rows while those are short.
func (p Plan) SumShape(bits int) balls.Shape {
	return balls.Shape{Rows: p.lookupRows(p.LookupRows * min(max(1<<15/p.N, 1), 4)), Cols: p.ballCols(p.CohesionBlock, bits)}
}

// LookupShape is the rows of a task, and the columns whose planes for a slab stay in the cache.
func (p Plan) LookupShape(bits int) lookup.Shape {
	cols := largest(256, func(cols int) int { return 2 * cols * kernel.LookupSlab * bits * 4 })
	return lookup.Shape{Rows: p.lookupRows(p.LookupRows), Cols: p.block(min(p.CohesionBlock, 4096), cols, kernel.TileEdge)}
}

// Tolerance is the contract's bound on the error of an entry, as a share of the mean diagonal.
func (r Request) Tolerance() float64 {
	if r.Double {
		return 1e-12
	}
	return 1e-5
}

// Run returns the most terms that the paper's algorithms may add up in float32, given how many
// times the mean diagonal an entry can be. Each addition is off by at most 2^-24 of the sum,
// and so are the weights and the stored result.
func (p Plan) Run(spread float64) int {
	run := kernel.PairEdge
	if p.Algorithm == Triplet {
		run *= 2 // a call has a block's rows, not a tile's
	}
	for !p.WideLanes() && run > kernel.PairRows && float64(run+3)*0x1p-24*spread > p.Tolerance() {
		run /= 2
	}
	return run
}

// SparseFits reports whether the lists of the candidates for strong ties are worth building.
func (p Plan) SparseFits(listBytes int) bool {
	return listBytes <= max(2*p.N*p.N, 16<<20) && int64(listBytes/p.Processes) <= p.TiesRoom(0)/2
}

// SparsePays reports whether adding up so many terms beats a whole cohesion pass, or is all that fits.
func (p Plan) SparsePays(terms float64) bool {
	return p.Sparse || terms*secondsPerTerm < p.cohesionSeconds()*p.cores() || p.TiesRoom(p.CohesionBytes()) < 0
}
