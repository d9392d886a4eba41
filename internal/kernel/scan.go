package kernel

import "math"

const (
	// Queries is the number of points whose neighbours are searched for together. A lane is one of them.
	Queries = 32
	// ScanGroup divides the number of candidates in a call.
	ScanGroup = 8
)

// Lanes has a number for each query.
type Lanes = [Queries]float32

// Scan measures candidates, which may lie anywhere, against a panel of queries. Products may be
// fused with their additions, so the last bits depend on the instruction set; but not on which of two points is the query.
type Scan[T Float] struct {
	Panel  []T // [coordinate][query]
	Points []T // [point][coordinate]
	Dim    int
	// Rows is a point for each of Sums, and then ScanGroup more that are only fetched into the cache.
	Rows []uint32
	Sums []Lanes `kernel:"out"` // not empty
}

// Scans is a kernel for each operation.
type Scans[T Float] [DistanceOps]func(*Scan[T])

// ScansOf returns s.Scan32 or s.Scan64.
func ScansOf[T Float](s *Set) *Scans[T] {
	if scans, ok := any(&s.Scan32).(*Scans[T]); ok {
		return scans
	}
	return any(&s.Scan64).(*Scans[T])
}

func scansGo[T Float]() (scans Scans[T]) {
	for op := range DistanceOps {
		scans[op] = func(a *Scan[T]) { ScanGo(op, a) }
	}
	return scans
}

// ScanGo is Sums[i][q] = the fold over k of Points[Rows[i]][k] and Panel[k][q].
func ScanGo[T Float](op DistanceOp, a *Scan[T]) {
	for i := range a.Sums {
		row := a.Points[int(a.Rows[i])*a.Dim:][:a.Dim]
		for q := 0; q < Queries; q += 4 {
			sums := (*[4]float32)(a.Sums[i][q:])
			if op == DistanceSquares {
				scanSquares(sums, row, a.Panel[q:])
			} else {
				scanOthers(op, sums, row, a.Panel[q:])
			}
		}
	}
}

func scanSquares[T Float](sums *[4]float32, row, panel []T) {
	var s, t, u, v T
	for k, a := range row {
		b := (*[4]T)(panel[k*Queries : k*Queries+4])
		c, d, e, f := b[0]-a, b[1]-a, b[2]-a, b[3]-a
		s, t, u, v = s+c*c, t+d*d, u+e*e, v+f*f
	}
	*sums = [4]float32{float32(s), float32(t), float32(u), float32(v)}
}

func scanOthers[T Float](op DistanceOp, sums *[4]float32, row, panel []T) {
	var s [4]T
	for k, a := range row {
		for lane, b := range (*[4]T)(panel[k*Queries : k*Queries+4]) {
			switch op {
			case DistanceAbsDiffs:
				s[lane] += T(math.Abs(float64(b - a)))
			case DistanceAbsSums:
				s[lane] += T(math.Abs(float64(b + a)))
			case DistanceLargest:
				s[lane] = max(s[lane], T(math.Abs(float64(b-a))))
			default:
				s[lane] += T(distanceDiffers(float64(a), float64(b)))
			}
		}
	}
	*sums = [4]float32{float32(s[0]), float32(s[1]), float32(s[2]), float32(s[3])}
}

// SparseScan takes the dot products of a sparse point with a panel of queries.
type SparseScan struct {
	Panel   []Lanes  // the first is zeros
	Slots   []uint32 // by column: its place in Panel
	Columns []uint32
	Values  []float32 // as long as Columns
	Sums    *Lanes    `kernel:"out"`
}

// SparseScanGo is Sums[q] = the sum over k, in order, of Values[k] * Panel[Slots[Columns[k]]][q].
func SparseScanGo(a *SparseScan) {
	clear(a.Sums[:])
	for k, column := range a.Columns {
		if slot := a.Slots[column]; slot != 0 {
			for q, v := range &a.Panel[slot] {
				a.Sums[q] += v * a.Values[k]
			}
		}
	}
}

// Below finds the queries that each candidate is near enough to. All numbers are below 2^31.
type Below struct {
	Keys   [][Queries]uint32 // not empty
	Limits *[Queries]uint32
	Masks  []uint32 `kernel:"out"` // as long as Keys
}

// BelowGo sets bit q of Masks[i] if Keys[i][q] < Limits[q].
func BelowGo(a *Below) {
	for i := range a.Keys {
		var low, high uint32
		for q := range Queries / 2 {
			low = low>>1 | (a.Keys[i][q]-a.Limits[q])&(1<<31)
			high = high>>1 | (a.Keys[i][q+Queries/2]-a.Limits[q+Queries/2])&(1<<31)
		}
		a.Masks[i] = low>>(Queries/2) | high
	}
}
