package exact

import (
	"slices"

	"github.com/fastpald/fastpald/internal/focus/reference"

	"github.com/fastpald/fastpald/internal/cohesion"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// Evaluator computes single entries from the definition, in O(n) time each. It is for one worker.
type Evaluator struct {
	*cohesion.Inputs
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
func Evaluators(in *cohesion.Inputs) *sched.Scratch[Evaluator] {
	return sched.NewScratch(in.Pool, func(*sched.Arena) *Evaluator {
		n := in.N
		row := func() []float64 { return make([]float64, n) }
		return &Evaluator{
			Inputs: in, x: -1, sized: -1,
			fromBuf: row(), toBuf: row(), row: row(), shares: row(), sizes: make([]uint32, focus.Stride(n)), ranks: make([]uint32, 2*n),
		}
	})
}

// support returns, for each point y, the share of its support that z gives x in U(x,y). x and z are points.
func (e *Evaluator) support(x, z int) []float64 {
	if x != e.x {
		e.x, e.from = x, e.Src.Row64(x, 0, e.fromBuf)
		e.to = e.from
		if e.Facts.Asymmetric != nil {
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
			e.shares[y] = 1
			if toX == toY {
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
			e.shares[point] = 1
			if fromZ[x] == toY {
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
	if hasRanks(e.Inputs, x) && hasRanks(e.Inputs, z) {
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
	// One of the first few y nearly always tells.
	for y := range min(e.N, 8) {
		if y != x && e.Src.At(z, x) <= e.Src.At(z, y) && reference.InFocus(e.Src.At, x, y, z) {
			matrix.Evict(e.Src)
			return true
		}
	}
	return slices.ContainsFunc(e.support(x, z), func(share float64) bool { return share != 0 })
}
