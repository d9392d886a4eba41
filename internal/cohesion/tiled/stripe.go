// Package tiled is the cohesion pass as a matrix product: a tile of C stays in registers while
// every y streams past it. C[x,z] and C[z,x] share their comparisons, each tile has one owner,
// and bounds on the ranks settle most y without a look at the pairs.
package tiled

import (
	"math"

	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/rank"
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
	return ceilDiv(rows, edge) * ceilDiv(n, span) * focus.Limbs(double) * pieceBytes
}

// NewStripe returns room for the given number of rows.
func (p *Pass) NewStripe(a *sched.Arena, rows int) *Stripe {
	s := &Stripe{limbs: focus.Limbs(p.double), spans: ceilDiv(p.n, span)}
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

var everyStep = new(stepper).listOf(kernel.Steps{math.MaxUint64, math.MaxUint64, math.MaxUint64, math.MaxUint64})

// packer is one worker's buffers for Pack.
type packer struct {
	weigher focus.Weigher
	sizes   []uint32
	values  [span]float64
	sum     kernel.TileSum
	ints    [2][edge][span + 16]int32
}

// Pack fills s with rows lo to hi-1; lo is a multiple of kernel.TileEdge. A last block that is
// short repeats its last row, so that its bounds stay tight.
func (p *Pass) Pack(s *Stripe, ranks *rank.Matrix, sizes focus.Rows, lo, hi int) {
	s.Lo, s.Hi, s.ties = lo, hi, ranks.Ties[lo-ranks.Lo:hi-ranks.Lo]
	s.tied = make([]bool, ceilDiv(hi-lo, edge))
	stride := focus.Stride(p.n)
	p.pool.Ranges(hi-lo, edge, func(w *sched.Worker, from, to int) {
		s.tied[from/edge] = ranks.ManyTies(lo+from, to-from)
		b := p.packers.Of(w)
		sizes.Read(lo+from, lo+to, b.sizes, stride)
		for y0 := 0; y0 < p.n; y0 += span {
			limbs, count := s.at(lo+from, y0/span), min(span, p.n-y0)
			for lane := range edge {
				values, halves, ints := b.values[:focus.Padded(count)], [2]float64{}, [2][]int32{b.ints[0][lane][:], b.ints[1][lane][:]}
				b.weigher.Invert(values, b.sizes[min(lane, to-from-1)*stride+y0:])
				b.weigher.Quantize(values, ints[:s.limbs], halves[:])
				for l := range limbs {
					limbs[l].unit[lane] = halves[l]
				}
			}
			for l := range limbs {
				columns := matrix.Reinterpret[uint32](limbs[l].columns[:])
				ranks.Columns(lo+from, to-from, y0, count, columns, 2*edge)
				b.weigher.Kernels.Move32.Transpose(columns[edge:], 2*edge, edge, count, math.MaxUint32, func(lane int) []uint32 {
					return matrix.Reinterpret[uint32](b.ints[l][lane][:])
				})
				limbs[l].summarize(to-from, count)
				limbs[l].total = [edge]float64{}
				b.sum = kernel.TileSum{Columns: limbs[l].columns[:], Steps: everyStep[:count], Unit: limbs[l].unit[:], Halves: 2, Sum: limbs[l].total[:]}
				b.weigher.Kernels.TileSum(&b.sum)
			}
			w.Advance(0)
		}
	})
}

// summarize fills up the lanes, and finds the bounds of the first count columns.
func (pc *piece) summarize(lanes, count int) {
	pc.least, pc.greatest = math.MaxInt32, 0
	for y := range pc.columns[:count] {
		r := &pc.columns[y].Rank
		for lane := lanes; lane < edge; lane++ {
			r[lane] = r[lanes-1]
		}
		least, greatest := r[0], r[0]
		for i := 0; i <= edge-4; i += 4 {
			least, greatest = min(least, r[i], r[i+1], r[i+2], r[i+3]), max(greatest, r[i], r[i+1], r[i+2], r[i+3])
		}
		pc.bounds[y], pc.bounds[span+y] = least, greatest
		pc.least, pc.greatest = min(pc.least, least), max(pc.greatest, greatest)
	}
	for y := count; y < span; y++ {
		pc.bounds[y], pc.bounds[span+y] = -1, -1 // short of every radius
	}
}
