package exact

import (
	"slices"

	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// Evaluator computes single entries from the definition, in O(n) time each. It is for one worker.
type Evaluator struct {
	*Problem
	x            int       // the point that from and to are for
	from, to     []float64 // d[x,y] and d[y,x]
	fromBuf, row []float64
	toBuf        []float64
	shares       []float64
	sized        int // the position that sizes is for
	sizes        []uint32
	ranks        []uint32 // of x, and then of z
}

// Evaluators returns an Evaluator for each worker.
func (pr *Problem) Evaluators(p *sched.Pool) *sched.Scratch[Evaluator] {
	return sched.NewScratch(p, func(*sched.Arena) *Evaluator {
		n := pr.Src.Len()
		row := func() []float64 { return make([]float64, n) }
		return &Evaluator{
			Problem: pr, x: -1, sized: -1,
			fromBuf: row(), toBuf: row(), row: row(), shares: row(), sizes: make([]uint32, focus.Stride(n)), ranks: make([]uint32, 2*n),
		}
	})
}

// support returns, for each point y, the share of its support that z gives x in U(x,y). x and z are points.
func (e *Evaluator) support(x, z int) []float64 {
	if x != e.x {
		e.x, e.from = x, e.Src.Row64(x, 0, e.fromBuf)
		if e.to = e.from; e.Facts.Asymmetric != nil {
			e.to = e.toBuf
			for y := range e.to {
				e.to[y] = e.Src.At(y, x)
				matrix.Walked(e.Src, y)
			}
		}
	}
	fromZ := e.Src.Row64(z, 0, e.row)
	toX := fromZ[x]
	clear(e.shares)
	for y, toY := range fromZ {
		if toX <= toY && (toX <= e.to[y] || toY <= e.from[y]) {
			if e.shares[y] = 1; toX == toY {
				e.shares[y] = 0.5
			}
		}
	}
	e.shares[x] = 0
	matrix.Evict(e.Src)
	return e.shares
}

// supportByRanks is support for two positions. Where there are ranks the distances are symmetric,
// so a z that is no nearer to y than to x is in the focus just if it is as near to x as y is.
func (e *Evaluator) supportByRanks(x, z int) []float64 {
	fromX, fromZ := e.ranks[:len(e.shares)], e.ranks[len(e.shares):]
	e.Ranks.Row(x, 0, fromX)
	e.Ranks.Row(z, 0, fromZ)
	clear(e.shares)
	for y, toY := range fromZ {
		if y != x && fromZ[x] <= toY && fromX[z] <= fromX[y] {
			point := e.Order.Point(y)
			if e.shares[point] = 1; fromZ[x] == toY {
				e.shares[point] = 0.5
			}
		}
	}
	return e.shares
}

// Entry returns C[x,z] for two positions.
func (e *Evaluator) Entry(x, z int) float64 {
	if x != e.sized {
		e.sized = x
		e.Sizes.Read(x, x+1, e.sizes, len(e.sizes))
	}
	var terms []float64
	if e.hasRanks(x) && e.hasRanks(z) {
		terms = e.supportByRanks(x, z)
	} else {
		terms = e.support(e.Order.Point(x), e.Order.Point(z))
	}
	for y, share := range terms {
		if share != 0 {
			terms[y] = share / float64(e.sizes[e.Order.Position(y)])
		}
	}
	return Sum(terms) / float64(len(terms)-1)
}

// Supports reports whether C[x,z] > 0, for two points. That does not depend on the focus sizes.
func (e *Evaluator) Supports(x, z int) bool {
	return slices.ContainsFunc(e.support(x, z), func(share float64) bool { return share != 0 })
}
