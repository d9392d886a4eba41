package kernel

const (
	// TileEdge is the number of points in a block, and on either side of a tile.
	TileEdge = 16
	// TileSpan is the most points y in one call of a tile kernel.
	TileSpan = 256
)

// Column is what a block of points has to say about one y.
type Column struct {
	Rank [TileEdge]int32
	// Weight is in fixed point. Over a span, a lane's weights add up to less than 2^30.
	Weight [TileEdge]int32
}

// Tile adds the terms of some y to both C[x,z] and C[z,x], for a block of x and one of z.
// Its matrices are all [x][z].
type Tile struct {
	X, Z     []Column
	Steps    []uint8 // the y to visit; not empty
	XZ, ZX   []int32 // the radii R[x,z] and R[z,x]
	UnitX    []float64
	UnitZ    []float64 // what half of one unit of weight is worth, by lane
	CXZ, CZX []float64 `kernel:"out"`
}

// TileStrictGo counts the y that are beyond both radii, and leaves ties to its caller:
// C[x,z] += W[x,y] and C[z,x] += W[z,y] if R[x,y] > R[x,z] and R[z,y] > R[z,x].
func TileStrictGo(a *Tile) {
	for x := range TileEdge {
		var cxz, czx [TileEdge]int32
		xz, zx := (*[TileEdge]int32)(a.XZ[x*TileEdge:]), (*[TileEdge]int32)(a.ZX[x*TileEdge:])
		for _, y := range a.Steps {
			rank, weight, column := a.X[y].Rank[x], a.X[y].Weight[x], &a.Z[y]
			for z := range TileEdge {
				beyond := (xz[z] - rank) & (zx[z] - column.Rank[z]) >> 31
				cxz[z] += weight & beyond
				czx[z] += column.Weight[z] & beyond
			}
		}
		a.flush(x, &cxz, &czx, 2)
	}
}

// TileTiedGo counts in halves. A y that is at least as far as both radii gives C[x,z] one half
// of W[x,y], and the other if R[z,y] > R[z,x]; likewise for C[z,x].
func TileTiedGo(a *Tile) {
	for x := range TileEdge {
		var cxz, czx [TileEdge]int32
		xz, zx := (*[TileEdge]int32)(a.XZ[x*TileEdge:]), (*[TileEdge]int32)(a.ZX[x*TileEdge:])
		for _, y := range a.Steps {
			rank, weight, column := a.X[y].Rank[x], a.X[y].Weight[x], &a.Z[y]
			for z := range TileEdge {
				pastX, pastZ := xz[z]-rank, zx[z]-column.Rank[z]
				reaches := (pastX - 1) & (pastZ - 1) >> 31
				wx, wz := weight&reaches, column.Weight[z]&reaches
				cxz[z] += wx + wx&(pastZ>>31)
				czx[z] += wz + wz&(pastX>>31)
			}
		}
		a.flush(x, &cxz, &czx, 1)
	}
}

func (a *Tile) flush(x int, cxz, czx *[TileEdge]int32, halves int32) {
	for z := range TileEdge {
		a.CXZ[x*TileEdge+z] += float64(cxz[z]*halves) * a.UnitX[x]
		a.CZX[x*TileEdge+z] += float64(czx[z]*halves) * a.UnitZ[z]
	}
}

// TileSum adds up a block's weights over the y that every pair of a tile counts alike.
type TileSum struct {
	Columns []Column
	Steps   []uint8 // not empty
	Unit    []float64
	Halves  float64
	Sum     []float64 `kernel:"out"`
}

// TileSumGo is Sum += Halves * Unit * (sum of the weights), lane by lane.
func TileSumGo(a *TileSum) {
	var sum [TileEdge]int32
	for _, y := range a.Steps {
		for i, w := range &a.Columns[y].Weight {
			sum[i] += w
		}
	}
	for i, v := range sum {
		a.Sum[i] += float64(v) * a.Halves * a.Unit[i]
	}
}

// Steps is a set of the y of one span.
type Steps [TileSpan / 64]uint64

// And returns the intersection.
func (s Steps) And(t Steps) Steps { return Steps{s[0] & t[0], s[1] & t[1], s[2] & t[2], s[3] & t[3]} }

// AndNot returns the difference.
func (s Steps) AndNot(t Steps) Steps { return s.And(Steps{^t[0], ^t[1], ^t[2], ^t[3]}) }

// Exceeds holds four rows of bounds against a limit each.
type Exceeds struct {
	X, Z   []int32 // [least, greatest][TileSpan]
	Limits [4]int32
	Above  [4]Steps
}

// ExceedsGo sets bit y of Above[i] if entry y of row i is greater than Limits[i].
func ExceedsGo(a *Exceeds) {
	for i, limit := range a.Limits {
		row := [...][]int32{a.X, a.Z}[i/2][i%2*TileSpan:]
		for word := range a.Above[i] {
			var above uint64
			for _, v := range (*[64]int32)(row[64*word:]) {
				above = above>>1 | uint64(int64(limit-v))&(1<<63)
			}
			a.Above[i][word] = above
		}
	}
}
