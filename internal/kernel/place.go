package kernel

import "math"

// The kernels that place a new point t beside a reference. Distances are compared in float64.

// PlaceLanes is the entries that these kernels take at a time. Their sums are kept by lane, and so have the same bits on every CPU.
const PlaceLanes = 8

// OneOutside is the unit of a count's upper half.
const OneOutside = 1 << 32

// PlaceFoci holds t against a band of the reference's pairs (y, w), of which each is visited once.
// The upper half of y's count is the points outside U(t,y), and the lower half twice the support that t has in it.
type PlaceFoci struct {
	// P has d[t,y] for an even number of rows, and Q has d[t,w] for a multiple of PlaceLanes of columns.
	P, Q []float64
	// D has d[y,w] row by row, or -1 for no pair. Loss is what each pair's weight loses if t joins its focus.
	D, Loss   []float64
	RowCounts []uint64  `kernel:"out"`
	ColCounts []uint64  `kernel:"out"`
	Lost      []float64 `kernel:"out"` // by lane
}

// PlaceFociGo is, with m = min(P[y], Q[w]):
//
//	Lost         += Loss [D >= m]
//	RowCounts[y] += OneOutside [D > m] if Q[w] > P[y], and else [D > m] + [D >= m]
//	ColCounts[w] += the same with P and Q swapped
func PlaceFociGo(a *PlaceFoci) {
	width, lost := len(a.Q), (*[PlaceLanes]float64)(a.Lost)
	for y := 0; y < len(a.P); y += 2 {
		p0, p1, row0, row1 := a.P[y], a.P[y+1], uint64(0), uint64(0)
		d0, d1, loss0, loss1 := a.D[y*width:][:width], a.D[(y+1)*width:][:width], a.Loss[y*width:][:width], a.Loss[(y+1)*width:][:width]
		cols := a.ColCounts[:width]
		for w, q := range a.Q {
			inside0, toRow0, toCol0 := tally(d0[w], p0, q)
			inside1, toRow1, toCol1 := tally(d1[w], p1, q)
			row0, row1, cols[w] = row0+toRow0, row1+toRow1, cols[w]+toCol0+toCol1
			lost[w%PlaceLanes] = lost[w%PlaceLanes] + onlyIf(inside0, loss0[w]) + onlyIf(inside1, loss1[w])
		}
		a.RowCounts[y] += row0
		a.RowCounts[y+1] += row1
	}
}

// tally has no branch, as none could be predicted.
func tally(d, p, q float64) (inside, toRow, toCol uint64) {
	const low = OneOutside - 1
	inside = oneIf(d >= p) | oneIf(d >= q)
	both := (oneIf(d > p)|oneIf(d > q))*(OneOutside+1) + inside
	return inside, both & (low ^ -oneIf(q > p)), both & (low ^ -oneIf(p > q))
}

func oneIf(holds bool) uint64 { return uint64(bit(holds)) }

func onlyIf(bit uint64, v float64) float64 { return math.Float64frombits(math.Float64bits(v) & -bit) }

// PlaceSupport adds up the weights behind one entry C[x,z], where Radius is d[x,z].
type PlaceSupport struct {
	// FromX, FromZ and Weights have d[x,y], d[z,y] and W[x,y], for a multiple of PlaceLanes of y.
	FromX, FromZ, Weights []float64
	Radius                float64
	// Beyond and AtLeast are by lane. The entry is the mean of their totals.
	Beyond  []float64 `kernel:"out"`
	AtLeast []float64 `kernel:"out"`
}

// PlaceSupportGo is, over the y with FromX >= Radius, Beyond += Weights [FromZ > Radius] and AtLeast += Weights [FromZ >= Radius].
func PlaceSupportGo(a *PlaceSupport) {
	beyond, atLeast, r := (*[PlaceLanes]float64)(a.Beyond), (*[PlaceLanes]float64)(a.AtLeast), a.Radius
	fromZ, weights := a.FromZ[:len(a.FromX)], a.Weights[:len(a.FromX)]
	for y, fromX := range a.FromX {
		inside := oneIf(fromX >= r)
		beyond[y%PlaceLanes] += onlyIf(inside&oneIf(fromZ[y] > r), weights[y])
		atLeast[y%PlaceLanes] += onlyIf(inside&oneIf(fromZ[y] >= r), weights[y])
	}
}
