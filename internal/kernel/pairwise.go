package kernel

// Float is the type of a lane in the kernels of the paper's algorithms.
type Float interface{ float32 | float64 }

const (
	// PairEdge is the most points on either side of a tile of pairs, and the stride of its rows.
	PairEdge = 64
	// PairRows divides the number of points x that a pairwise kernel is given.
	PairRows = 4
	// PairStrip is the number of third points in one call of the pairwise cohesion kernel.
	PairStrip = 32
)

// PairFocus counts the third points outside the focus of each pair of a tile.
// Kernels for symmetric distances read ToX alone.
type PairFocus[T Float] struct {
	X, Y     []T // [z][PairEdge]: d[z,x] and d[z,y]
	ToX, ToY []T // [x][PairEdge]: d[y,x] and d[x,y]
	Outside  []T `kernel:"out"` // [x][PairEdge]
	NX, NZ   int
}

// PairFocusGo is Outside[x,y] += [d[z,x] > d[y,x] and d[z,y] > d[x,y]] for every z.
func PairFocusGo[T Float](a *PairFocus[T]) {
	for x := range a.NX {
		for y := 0; y < PairEdge; y += 2 {
			at := x*PairEdge + y
			toX0, toX1, toY0, toY1 := a.ToX[at], a.ToX[at+1], a.ToY[at], a.ToY[at+1]
			var count0, count1 int
			for z := range a.NZ {
				zx, zy := a.X[z*PairEdge+x], (*[2]T)(a.Y[z*PairEdge+y:])
				count0 += bit(zx > toX0) & bit(zy[0] > toY0)
				count1 += bit(zx > toX1) & bit(zy[1] > toY1)
			}
			a.Outside[at] += T(count0)
			a.Outside[at+1] += T(count1)
		}
	}
}

// PairCohesion shares the weight of each pair of a tile among a strip of third points.
// Kernels for symmetric distances read ToX alone.
type PairCohesion[T Float] struct {
	X, Y     []T // [point][PairStrip]: d[z,x] and d[z,y]
	ToX, ToY []T // [x][PairEdge]: d[y,x] and d[x,y]
	W        []T // [x][PairEdge]
	CX, CY   []T `kernel:"out"` // [point][PairStrip]
	NX, NY   int
	// Ahead is the float64 sums of the points y, to fetch into the cache meanwhile.
	Ahead *float64
}

// PairCohesionGo adds W[x,y] to C[x,z] or C[y,z], whichever z is nearer to, or half to each,
// for every z in U(x,y).
func PairCohesionGo[T Float](a *PairCohesion[T]) {
	for x := range a.NX {
		dx, cx := (*[PairStrip]T)(a.X[x*PairStrip:]), (*[PairStrip]T)(a.CX[x*PairStrip:])
		for y := range a.NY {
			dy, cy := (*[PairStrip]T)(a.Y[y*PairStrip:]), (*[PairStrip]T)(a.CY[y*PairStrip:])
			toX, toY, w := a.ToX[x*PairEdge+y], a.ToY[x*PairEdge+y], a.W[x*PairEdge+y]
			shares := [8]T{4: 0, 5: w / 2, 6: w} // by 4*[z in focus] + halves for x
			for z := range PairStrip {
				in := (bit(dx[z] <= toX) | bit(dy[z] <= toY)) << 2
				halves := bit(dx[z] <= dy[z]) + bit(dx[z] < dy[z])
				cx[z] += shares[(in+halves)&7]
				cy[z] += shares[(in+2-halves)&7]
			}
		}
	}
}

// Drain moves short sums in the kernels' precision into long ones in float64.
type Drain[T Float] struct {
	From []T       `kernel:"out"` // a positive multiple of 16 long
	To   []float64 `kernel:"out"`
}

// DrainGo is To += From; From = 0.
func DrainGo[T Float](a *Drain[T]) {
	to := a.To[:len(a.From)]
	for i, v := range a.From {
		to[i] += float64(v)
	}
	clear(a.From)
}

// bit compiles to a flag-setting instruction, not a branch.
func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
