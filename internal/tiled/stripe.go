// Package tiled is the cohesion pass as a matrix product: a tile of C stays in registers while
// every y streams past it. C[x,z] and C[z,x] share their comparisons, each tile has one owner,
// and bounds on the ranks settle most y without a look at the pairs.
package tiled

import (
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/fixed"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/rank"
	"github.com/fastpald/fastpald/internal/sched"
)

const (
	edge = kernel.TileEdge
	span = kernel.TileSpan
)

// piece is one block of points against one span of y.
type piece struct {
	columns [span]kernel.Column
	bounds  [2 * span]int32 // the least and the greatest rank in each column
	unit    [edge]float64   // the worth of half a unit of weight
	total   [edge]float64   // the sum of the weights
	// least and greatest are over the whole span.
	least, greatest int32
	_               [56]byte
}

// Stripe is consecutive rows, packed for the kernels.
type Stripe struct {
	Lo, Hi       int
	limbs, spans int
	pieces       []piece // [block][span][limb]
	ties         []rank.Ties
	tied         []bool // by block: some row has many ties
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// StripeBytes is the memory of a stripe.
func StripeBytes(n, rows int, double bool) int {
	const pieceBytes = span*(8*edge+8) + 16*edge + 64
	return ceilDiv(rows, edge) * ceilDiv(n, span) * fixed.Limbs(double) * pieceBytes
}

// NewStripe returns room for the given number of rows.
func (p *Pass) NewStripe(a *sched.Arena, rows int) *Stripe {
	s := &Stripe{limbs: fixed.Limbs(p.double), spans: ceilDiv(p.n, span)}
	s.pieces = sched.Make[piece](a, ceilDiv(rows, edge)*s.spans*s.limbs)
	return s
}

// at returns the limbs of the block that holds x, at a span.
func (s *Stripe) at(x, spanIndex int) []piece {
	return s.pieces[((x-s.Lo)/edge*s.spans+spanIndex)*s.limbs:][:s.limbs]
}

func (s *Stripe) ranks(x, y int) *[edge]int32 { return &s.at(x, y/span)[0].columns[y%span].Rank }

func (s *Stripe) weight(x, y int) (w float64) {
	limbs := s.at(x, y/span)
	for l := range limbs {
		w += 2 * limbs[l].unit[x%edge] * float64(limbs[l].columns[y%span].Weight[x%edge])
	}
	return w
}

func (s *Stripe) isTied(x int) bool { return s.tied[(x-s.Lo)/edge] }

// packer is one worker's buffers for Pack.
type packer struct {
	sizes   []uint32
	ranks   [edge][span + 16]uint32
	weights [2][edge][span + 16]int32
}

// Pack fills s with rows lo to hi-1; lo is a multiple of kernel.TileEdge. A last block that is
// short repeats its last row, so that its bounds stay tight.
func (p *Pass) Pack(s *Stripe, ranks *rank.Matrix, sizes focus.Rows, lo, hi int) {
	s.Lo, s.Hi, s.ties = lo, hi, ranks.Ties[lo-ranks.Lo:hi-ranks.Lo]
	s.tied = make([]bool, ceilDiv(hi-lo, edge))
	stride := focus.Stride(p.n)
	p.pool.Ranges(hi-lo, edge, func(w *sched.Worker, from, to int) {
		s.tied[from/edge] = slices.ContainsFunc(s.ties[from:to], func(t rank.Ties) bool { return t.Many })
		b := p.packers.Of(w)
		sizes.Read(lo+from, lo+to, b.sizes, stride)
		for y0 := 0; y0 < p.n; y0 += span {
			limbs, count := s.at(lo+from, y0/span), min(span, p.n-y0)
			for lane := range edge {
				row := min(lane, to-from-1)
				ranks.Row(lo+from+row, y0, b.ranks[lane][:count])
				var halves [2]float64
				ints := [2][]int32{b.weights[0][lane][:], b.weights[1][lane][:]}
				fixed.Span(b.sizes[row*stride+y0:][:count], p.reciprocals, ints[:s.limbs], halves[:])
				for l := range limbs {
					limbs[l].unit[lane] = halves[l]
				}
			}
			for l := range limbs {
				limbs[l].fill(&b.ranks, &b.weights[l], count)
			}
			w.Advance(0)
		}
	})
}

func (pc *piece) fill(ranks *[edge][span + 16]uint32, weights *[edge][span + 16]int32, count int) {
	pc.least, pc.greatest = math.MaxInt32, 0
	for y := range pc.columns[:count] {
		column, least, greatest := &pc.columns[y], int32(math.MaxInt32), int32(0)
		for lane := range edge {
			r := int32(ranks[lane][y])
			column.Rank[lane], column.Weight[lane] = r, weights[lane][y]
			least, greatest = min(least, r), max(greatest, r)
		}
		pc.bounds[y], pc.bounds[span+y] = least, greatest
		pc.least, pc.greatest = min(pc.least, least), max(pc.greatest, greatest)
	}
	for y := count; y < span; y++ {
		pc.bounds[y], pc.bounds[span+y] = -1, -1 // short of every radius
	}
	for lane := range edge {
		var sum int32
		for _, w := range weights[lane][:count] {
			sum += w
		}
		pc.total[lane] = 2 * float64(sum) * pc.unit[lane]
	}
}
