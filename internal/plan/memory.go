package plan

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/fastpald/fastpald/internal/balls"
	"github.com/fastpald/fastpald/internal/exact"
	"github.com/fastpald/fastpald/internal/lookup"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/numa"
	"github.com/fastpald/fastpald/internal/pairwise"
	"github.com/fastpald/fastpald/internal/rank"
	"github.com/fastpald/fastpald/internal/tiled"
	"github.com/fastpald/fastpald/internal/triplet"
)

// Usable returns how much of the memory that the system has available a run may count on, or
// 0 if that is unknown. A tenth is left for the error of the estimate, and for everything else.
func Usable() int64 {
	if bytes, known := numa.Available(); known {
		return max(bytes/10*9, 1)
	}
	return 0
}

// ShortError says that no route fits.
type ShortError struct {
	Job         Job
	Need, Limit int64
}

func (e *ShortError) Error() string { return fmt.Sprint("needs ", e.Need, " bytes of ", e.Limit) }

// fit makes the route leaner, a step at a time and the cheapest step first, until it fits.
// It returns the least memory that it saw.
func (p *Plan) fit() (least int64, ok bool) {
	least = 1 << 62
	for {
		p.window()
		if least = min(least, p.Bytes()); p.fits() {
			return least, true
		}
		switch {
		case p.Step > stepUnit && (p.Algorithm == Tiled || p.Job == File && !p.LongRows()):
			p.Step = roundUp(p.Step/2, stepUnit)
		case p.Algorithm == Lookup && p.LookupRows > 16:
			p.LookupRows /= 2
		case p.Reorder && p.Elem == matrix.Byte:
			p.Reorder = false // the hop counts then need no copy
		case p.Job == Ties && p.Elem == matrix.Byte && !p.FewTies:
			p.FewTies = true // a guess is no reason to refuse
		default:
			return least, false
		}
		p.Lean = true
	}
}

// fits reports whether the run stays within both limits. The system can
// take the pages of a mapped file back, so those count only against the limit that was given.
func (p Plan) fits() bool {
	own := p
	own.MappedBytes = 0
	return (p.Memory == 0 || p.Bytes() <= p.Memory) && (p.Available == 0 || own.Bytes() <= p.Available)
}

// Limit returns the lower of the limits, or 0 if there is none.
func (p Plan) Limit() int64 {
	if p.Memory == 0 || p.Available != 0 && p.Available < p.Memory {
		return p.Available
	}
	return p.Memory
}

// window reads a mapped input a part at a time, if that is needed to stay within the limit.
// In a cluster the limit is what the passes take, so that each process's share falls as it grows.
func (p *Plan) window() {
	p.ScanRows, p.ReadRows = 0, 0
	if p.MappedBytes == 0 || p.Condensed || p.Algorithm != Pairwise && !p.Algorithm.Ranked() {
		return
	}
	limit := p.Memory
	if p.Processes > 1 && p.Algorithm.Ranked() {
		own := *p
		if own.MappedBytes = 0; limit == 0 || own.Bytes() < limit {
			limit = own.Bytes()
		}
	}
	if limit == 0 || p.Bytes() <= limit {
		return
	}
	rows := func(taken int) int {
		return max(stepUnit, int((limit-int64(taken+p.strayBytes()))*9/10/p.rowBytes())/stepUnit*stepUnit)
	}
	p.ScanRows, p.ReadRows = rows(p.common()), rows(p.common()+p.rankBytes())
}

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
		peak = max(peak, p.rankBytes()+p.resident(p.ReadRows), p.heldBytes()+max(p.popcountBytes(), p.laterBytes()))
	default:
		peak = max(peak, p.inputOfPaper()+p.sizeBytes()+max(p.paperFocusBytes(), p.laterBytes()))
	}
	return int64(p.common() + peak)
}

// common is the arrays of a few numbers a point, what the heap holds for each worker, and the
// rounding of mappings to huge pages.
func (p Plan) common() int {
	bytes := 400*p.N + p.Threads*(64*p.N+256<<10)
	if !p.Heap() {
		bytes += 4 << 20
	}
	return bytes
}

// heldBytes is what a ranked algorithm holds from its focus pass on. In a cluster, any pass may read rows of the input.
func (p Plan) heldBytes() int {
	if p.Processes > 1 {
		return p.rankBytes() + p.sizeBytes() + p.strayBytes()
	}
	return p.rankBytes() + p.sizeBytes()
}

// workers returns the memory of scratch of the given size for each, which is mapped in huge pages.
func (p Plan) workers(bytes int) int {
	if p.Heap() {
		return p.Threads * bytes
	}
	return p.Threads * (bytes + 2<<20)
}

// inputOfPaper is the resident input of the algorithms that read it all through the run.
func (p Plan) inputOfPaper() int {
	if p.ScanRows == 0 {
		return p.resident(0)
	}
	return p.resident(p.Threads * 640)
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

// rankBytes has room for the lists of tied pairs if there is a limit. Otherwise it takes them to be short.
func (p Plan) rankBytes() int {
	switch {
	case p.Elem != matrix.Byte:
		row := p.N * p.counterBytes()
		if p.Memory != 0 {
			row += p.TiedPairs() * rank.PairBytes
		}
		return (p.ownRows() + p.foreignRows()) * row
	case p.Reorder || p.MappedBytes != 0:
		return (p.ownRows() + p.foreignRows()) * p.N
	}
	return p.foreignRows() * p.N
}

func (p Plan) sizeBytes() int {
	if p.Processes > 1 && p.Algorithm.Ranked() {
		return p.ownRows() * p.N * p.counterBytes()
	}
	return p.N * p.N / 2 * p.counterBytes()
}

func (p Plan) popcountBytes() int {
	width, foreign := p.rankBits(), p.foreignRows()
	return balls.PlaneBytes(p.N, p.ownRows()+foreign, width) + 2*foreign*foreign*p.counterBytes() + p.workers(p.BallShape(width).CountBytes(width))
}

func (p Plan) paperFocusBytes() int {
	lane := 4
	if p.Elem == matrix.Float64 {
		lane = 8
	}
	if p.Algorithm == Triplet || p.Algorithm == Hybrid {
		return 2*triplet.Bytes(p.N, p.TripletBlock(p.FocusBlock), lane) + p.workers(0)
	}
	return p.workers(pairwise.FocusBytes(p.PairwiseFocusBlock(lane), lane))
}

// tiesBytes is a guess, and TiesRoom guards against far more. A point's strong ties grow with the
// root of n: to about that many, but to three or four times as many among the hop counts of a small world.
func (p Plan) tiesBytes() int {
	const bytesPerTie = 48
	perRoot := 0.75
	if p.Elem == matrix.Byte && !p.FewTies {
		perRoot = 3.4
	}
	return int(bytesPerTie * perRoot * float64(p.N) * math.Sqrt(float64(p.N)))
}

// laterBytes is the most that is held after the focus pass, besides ranks and sizes.
func (p Plan) laterBytes() int {
	if p.Job == Sizes {
		return 0
	}
	ties := 0
	if p.Job == Ties {
		ties = p.tiesBytes()
	}
	if p.Job == Ties && p.Algorithm.Ranked() {
		return ties + p.workers(2*exact.WorkerBytes(p.N))
	}
	return ties + p.CohesionBytes()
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
		pass = tiled.StripeBytes(p.N, min(2*max(step, foreign), p.N), p.Double) + foreign*(p.N*p.counterBytes()+16*foreign) +
			p.workers(tiled.WorkerBytes(p.N, p.TiledBlock())+2<<20)
		held = min(2*step*step, p.N*p.N)
	case Triplet:
		pass = triplet.Bytes(p.N, p.TripletBlock(p.CohesionBlock), 2*lane+16) + p.workers(0)
	case Pairwise, Hybrid:
		pass, held = p.workers(pairwise.CohesionBytes(p.N, p.PairwiseCohesionBlock(lane), lane)), min(p.Step, p.N)*p.N
	}
	switch {
	case p.Job == Matrix && !p.Into:
		return pass + p.N*p.N*entry
	case p.Job == File && !p.LongRows():
		return pass + held*entry
	}
	return pass
}

func (p Plan) lookupBytes(rows int) int {
	width := p.rankBits()
	if p.OnBalls() {
		return balls.PlaneBytes(p.N, rows, width) + p.workers(p.SumShape(width).SumBytes(p.N, width, p.Double))
	}
	return lookup.SideBytes(p.N, rows, width) + p.workers(lookup.WorkerBytes(p.N, p.LookupShape(width), p.Double))
}

// TiesRoom returns the bytes that are left for candidates and ties beside a pass of the given size.
func (p Plan) TiesRoom(pass int) int64 {
	if p.Limit() == 0 {
		return 1 << 62
	}
	held := p.sizeBytes()
	if p.Algorithm.Ranked() {
		held = p.heldBytes()
	}
	return p.Limit() - int64(p.common()+held+pass)
}
