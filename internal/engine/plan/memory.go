package plan

import (
	"math/bits"

	"github.com/fastpald/fastpald/internal/cohesion/lookup"
	"github.com/fastpald/fastpald/internal/cohesion/pairwise"
	"github.com/fastpald/fastpald/internal/cohesion/tiled"
	"github.com/fastpald/fastpald/internal/cohesion/triplet"
	"github.com/fastpald/fastpald/internal/focus/balls"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/exact"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
)

func (p Plan) rowBytes() int64 { return max(p.MappedBytes/int64(p.N), 1) }

// resident returns the bytes of a mapped input when so many rows are, or all of them for 0.
func (p Plan) resident(rows int) int {
	if rows == 0 {
		return int(p.MappedBytes)
	}
	return int(min(int64(rows)*p.rowBytes()+int64(p.strayBytes()), p.MappedBytes))
}

// strayBytes is two huge pages of a mapped input for each worker, which any two rows can bring in.
func (p Plan) strayBytes() int { return min(p.Threads*4<<20, int(p.MappedBytes)) }

// Bytes estimates the peak of the run's own memory, with its result and the resident part of a mapped input.
func (p Plan) Bytes() int64 {
	peak := p.resident(p.ScanRows)
	switch {
	case p.Job == Rows:
		peak = max(peak, p.inputOfPaper()+8*p.Chosen*p.N+pairwise.RowsBytes(p.N, p.Threads))
	case p.Algorithm.Ranked():
		peak = max(peak, p.rankBytes()+p.resident(p.ReadRows), p.heldBytes()+p.inTurn(p.popcountBytes(), p.laterBytes()))
	default:
		peak = max(peak, p.inputOfPaper()+p.mapping(p.sizeBytes())+p.inTurn(p.paperFocusBytes(), p.laterBytes()))
	}
	return int64(p.common() + max(peak, p.networkBytes()))
}

// inTurn is the peak of two passes. On the heap, the first one's memory is not given back at once.
func (p Plan) inTurn(first, second int) int {
	if p.Heap() {
		return first + second
	}
	return max(first, second)
}

// common is the arrays of a few numbers a point, what the heap holds for each worker, and its garbage.
func (p Plan) common() int {
	return 400*p.N + p.Threads*(64*p.N+256<<10) + min(8<<10*p.N, 2<<20)
}

// heldBytes is what a ranked algorithm holds from its focus pass on. In a cluster, any pass may read rows of the input.
func (p Plan) heldBytes() int {
	bytes := p.rankBytes()
	if spare := p.mapping(p.codeBytes()) - p.codeBytes(); p.sizeBytes() > spare {
		bytes += p.mapping(p.sizeBytes())
	}
	if p.Processes > 1 {
		bytes += p.strayBytes()
	}
	return bytes
}

// mapping returns the memory that an array of the given size takes, in whole huge pages.
func (p Plan) mapping(bytes int) int {
	if p.Heap() {
		return bytes
	}
	return roundUp(bytes, sched.HugePage)
}

// workers returns the memory of scratch of the given size for each. Unless that is small, it is in several mappings.
func (p Plan) workers(bytes int) int {
	switch {
	case p.Heap():
		return p.Threads * bytes
	case bytes < sched.HugePage/8*7:
		return p.Threads * sched.HugePage
	}
	return p.Threads * (bytes + sched.HugePage)
}

// inputOfPaper is the resident input of the algorithms that read it all through the run.
func (p Plan) inputOfPaper() int {
	if p.ScanRows == 0 {
		return p.resident(0)
	}
	// A walk can begin anywhere in a huge page.
	return min(p.Threads*(p.mapping(matrix.WalkRows*int(p.rowBytes()))+sched.HugePage), int(p.MappedBytes))
}

// ownRows is the rows that this process holds, and foreignRows those that it has from another at one time.
func (p Plan) ownRows() int { return p.N / p.Processes }

func (p Plan) foreignRows() int {
	if p.Processes > 1 {
		return p.ownRows() / 2
	}
	return 0
}

func (p Plan) counterBytes() int {
	if p.Wide {
		return 4
	}
	return 2
}

// rankBits is the width of the ranks if all distances differ. Few graphs have paths of over 62 hops.
func (p Plan) rankBits() int {
	if p.Elem == matrix.Byte {
		return 6
	}
	return bits.Len(uint(p.N - 1))
}

// codeBytes is the ranks themselves. Hop counts need no copy if they can be used where they lie.
func (p Plan) codeBytes() int {
	switch {
	case p.Elem != matrix.Byte:
		return (p.ownRows() + p.foreignRows()) * p.N * p.counterBytes()
	case p.Reorder || p.MappedBytes != 0:
		return (p.ownRows() + p.foreignRows()) * p.N
	}
	return p.foreignRows() * p.N
}

// rankBytes has room for short lists of tied pairs if there is a limit. Most inputs have next to none.
func (p Plan) rankBytes() int {
	if p.Memory != 0 && p.Elem != matrix.Byte {
		return p.mapping(p.codeBytes()) + p.tiedBytes(p.N/fewTied)
	}
	return p.mapping(p.codeBytes())
}

func (p Plan) tiedBytes(pairs int) int {
	return (p.ownRows() + p.foreignRows()) * pairs * rank.PairBytes
}

func (p Plan) sizeBytes() int {
	if p.Processes > 1 && p.Algorithm.Ranked() {
		return p.ownRows() * p.N * p.counterBytes()
	}
	return p.N * p.N / 2 * p.counterBytes()
}

func (p Plan) popcountBytes() int {
	width, foreign := p.rankBits(), p.foreignRows()
	return p.mapping(balls.PlaneBytes(p.N, p.ownRows()+foreign, width)) + 2*foreign*foreign*p.counterBytes() + p.workers(p.BallShape(width).CountBytes(width))
}

func (p Plan) paperFocusBytes() int {
	lane := 4
	if p.Elem == matrix.Float64 {
		lane = 8
	}
	if p.Algorithm == Triplet || p.Algorithm == Hybrid {
		return 2*p.triangleBytes(p.FocusBlock, lane) + p.workers(0)
	}
	return p.Threads * p.mapping(pairwise.FocusBytes(p.PairwiseFocusBlock(lane), lane))
}

// laterBytes is the most that is held after the focus pass, besides ranks and sizes.
func (p Plan) laterBytes() int {
	switch {
	case p.Job == Sizes:
		return 0
	case p.Job != Ties:
		return p.CohesionBytes()
	case p.Algorithm.Ranked():
		return p.arcBytes() + p.listBytes() + p.workers(2*exact.WorkerBytes(p.N))
	}
	return p.arcBytes() + p.CohesionBytes()
}

// CohesionBytes is the memory of the cohesion pass and of its result.
func (p Plan) CohesionBytes() int {
	entry, lane, step, foreign := 4, 4, min(p.Step, p.ownRows()), p.foreignRows()
	if p.Double {
		entry = 8
	}
	if p.WideLanes() {
		lane = 8
	}
	var pass, held int
	switch p.Algorithm {
	case Lookup:
		pass = p.lookupBytes(p.ownRows() + foreign)
	case Tiled:
		pass = p.stripeBytes(max(step, foreign)) + foreign*(p.N*p.counterBytes()+16*foreign) +
			p.workers(tiled.WorkerBytes(p.N, p.TiledBlock())) + p.workers(0)
		held = min(2*step*step, p.N*p.N)
	case Triplet:
		pass = 2*p.triangleBytes(p.CohesionBlock, lane) + 2*p.triangleBytes(p.CohesionBlock, 8) + p.workers(0)
	case Pairwise, Hybrid:
		pass, held = p.Threads*p.mapping(pairwise.CohesionBytes(p.N, p.PairwiseCohesionBlock(lane), lane)), min(p.Step, p.N)*p.N
	}
	switch {
	case p.Job == Matrix && !p.Into:
		return pass + p.N*p.N*entry
	case p.Job == File && !p.LongRows():
		return pass + p.mapping(held*entry)
	}
	return pass
}

func (p Plan) triangleBytes(block, laneBytes int) int {
	return p.mapping(triplet.Bytes(p.N, p.TripletBlock(block), laneBytes))
}

// stripeBytes is two stripes, or one that has all rows.
func (p Plan) stripeBytes(rows int) int {
	one := p.mapping(tiled.StripeBytes(p.N, rows, p.Double))
	if rows >= p.N {
		return one
	}
	return 2 * one
}

func (p Plan) lookupBytes(rows int) int {
	width := p.rankBits()
	if p.OnBalls() {
		return p.mapping(balls.PlaneBytes(p.N, rows, width)) + p.workers(p.SumShape(width).SumBytes(p.N, width, p.Double))
	}
	return p.mapping(lookup.SideBytes(p.N, rows, width)) + p.workers(lookup.WorkerBytes(p.N, p.LookupShape(width), p.Double))
}
