package kernel

import "math"

const (
	// DistanceLanes is the number of points in a panel. A panel holds their first coordinates,
	// then their second, and so on. A lane is a pair of points, so each sum runs over the
	// coordinates in order, and has the same bits at any vector width.
	DistanceLanes = 16
	// DistanceRows is the number of rows in a full tile. It divides DistanceLanes.
	DistanceRows = 8
)

// DistanceOp says how the coordinates a and b of two points enter their sum s.
type DistanceOp int

// No product is fused with its addition: CPUs without FMA could match that only very slowly.
const (
	DistanceSquares  DistanceOp = iota // s += (a-b)^2
	DistanceAbsDiffs                   // s += |a-b|
	DistanceAbsSums                    // s += |a+b|
	DistanceLargest                    // s = max(s, |a-b|)
	DistanceUnequal                    // s += [a != b]
	DistanceOps                        // the number of operations
)

// DistanceArgs is the argument of the kernels that take some rows, which are neighbours in one
// panel, against Count whole panels. Row r and lane l of panel p make
//
//	for k := range Dim {
//		a, b := Rows[k*DistanceLanes+r], Panels[p*PanelStride+k*DistanceLanes+l]
//		op(&Sums[r*SumStride+p*DistanceLanes+l], a, b)
//	}
type DistanceArgs struct {
	Rows, Panels           []float64
	Sums                   []float64 `kernel:"out"`
	Dim, Count             int       // both above 0
	PanelStride, SumStride int
}

// Distances is the kernels of one operation: for DistanceRows rows, and for one.
type Distances struct{ Tile, Row func(*DistanceArgs) }

// Run takes 1 or DistanceRows rows against the panels. It is never inlined, so that every kernel
// call passes a function entry, where the runtime can preempt.
//
//go:noinline
func (k Distances) Run(rows int, a *DistanceArgs) {
	a.checkBounds(rows)
	if rows == DistanceRows {
		k.Tile(a)
	} else {
		k.Row(a)
	}
}

// checkBounds panics if a kernel of so many rows would leave a slice. Assembly checks nothing.
func (a *DistanceArgs) checkBounds(rows int) {
	if a.Dim < 1 || a.Count < 1 || a.PanelStride < 0 || a.SumStride < 0 {
		panic("kernel: a distance tile is empty or runs backwards")
	}
	_ = a.Rows[(a.Dim-1)*DistanceLanes+rows-1]
	_ = a.Panels[(a.Count-1)*a.PanelStride+a.Dim*DistanceLanes-1]
	_ = a.Sums[(rows-1)*a.SumStride+a.Count*DistanceLanes-1]
}

// DistanceTile is the Go form of every distance kernel.
func DistanceTile(op DistanceOp, rows int, a *DistanceArgs) {
	fold := distanceFolds[op]
	for p := range a.Count {
		panel := a.Panels[p*a.PanelStride:][:a.Dim*DistanceLanes]
		for r := range rows {
			sums := a.Sums[r*a.SumStride+p*DistanceLanes:]
			for l := 0; l < DistanceLanes; l += 4 {
				s := sums[l : l+4]
				s[0], s[1], s[2], s[3] = fold(s[0], s[1], s[2], s[3], a.Rows[r:], panel[l:])
			}
		}
	}
}

// DistancePair returns the sum of one pair: row[0] against lane l of a panel.
func DistancePair(op DistanceOp, row, panel []float64, l int) float64 {
	var s [4]float64
	s[0], s[1], s[2], s[3] = distanceFolds[op](0, 0, 0, 0, row, panel[l&^3:])
	return s[l&3]
}

// distanceFolds take one row against four lanes, whose sums stay in registers. Each has its own
// loop, since Go inlines neither a function argument nor a type parameter's method.
var distanceFolds = [DistanceOps]func(s, t, u, v float64, row, lanes []float64) (_, _, _, _ float64){
	distanceSquares, distanceAbsDiffs, distanceAbsSums, distanceLargest, distanceUnequal,
}

func distanceSquares(s, t, u, v float64, row, lanes []float64) (_, _, _, _ float64) {
	for k := 0; k < len(lanes)-3; k += DistanceLanes {
		a, b := row[k], lanes[k:k+4:k+4]
		s, t, u, v = s+distanceSquare(b[0]-a), t+distanceSquare(b[1]-a), u+distanceSquare(b[2]-a), v+distanceSquare(b[3]-a)
	}
	return s, t, u, v
}

func distanceAbsDiffs(s, t, u, v float64, row, lanes []float64) (_, _, _, _ float64) {
	for k := 0; k < len(lanes)-3; k += DistanceLanes {
		a, b := row[k], lanes[k:k+4:k+4]
		s, t, u, v = s+math.Abs(b[0]-a), t+math.Abs(b[1]-a), u+math.Abs(b[2]-a), v+math.Abs(b[3]-a)
	}
	return s, t, u, v
}

func distanceAbsSums(s, t, u, v float64, row, lanes []float64) (_, _, _, _ float64) {
	for k := 0; k < len(lanes)-3; k += DistanceLanes {
		a, b := row[k], lanes[k:k+4:k+4]
		s, t, u, v = s+math.Abs(b[0]+a), t+math.Abs(b[1]+a), u+math.Abs(b[2]+a), v+math.Abs(b[3]+a)
	}
	return s, t, u, v
}

func distanceLargest(s, t, u, v float64, row, lanes []float64) (_, _, _, _ float64) {
	for k := 0; k < len(lanes)-3; k += DistanceLanes {
		a, b := row[k], lanes[k:k+4:k+4]
		s, t, u, v = max(s, math.Abs(b[0]-a)), max(t, math.Abs(b[1]-a)), max(u, math.Abs(b[2]-a)), max(v, math.Abs(b[3]-a))
	}
	return s, t, u, v
}

func distanceUnequal(s, t, u, v float64, row, lanes []float64) (_, _, _, _ float64) {
	for k := 0; k < len(lanes)-3; k += DistanceLanes {
		a, b := row[k], lanes[k:k+4:k+4]
		s, t, u, v = s+distanceDiffers(b[0], a), t+distanceDiffers(b[1], a), u+distanceDiffers(b[2], a), v+distanceDiffers(b[3], a)
	}
	return s, t, u, v
}

// distanceSquare converts its product, which is what stops Go from fusing it.
func distanceSquare(d float64) float64 { return float64(d * d) }

func distanceDiffers(a, b float64) float64 {
	count := 0
	if a != b {
		count = 1
	}
	return float64(count)
}
