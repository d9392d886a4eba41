package kernel

const (
	// TripletRows is the number of points y in one call of a triplet kernel.
	TripletRows = 4
	// TripletLanes divides the edge of a block.
	TripletLanes = 16
)

// Triplets is the triples of NX points x, TripletRows points y and NZ points z, a multiple
// of TripletLanes. Every matrix has a stride of Edge.
type Triplets[T Float] struct {
	XY, XZ, YZ   []T // distances
	NX, NZ, Edge int
	// Spare is 4*TripletRows*Edge numbers, in which the assembly interleaves the rows of y.
	Spare []T `kernel:"out"`
}

// TripletFocus counts, for each pair of a triple, whether the third point is outside its focus.
type TripletFocus[T Float] struct {
	Triplets[T]
	OutXY, OutXZ, OutYZ []T `kernel:"out"`
}

// TripletFocusGo adds 1 to the pair that is strictly the closest of its triple, if there is one.
func TripletFocusGo[T Float](a *TripletFocus[T]) {
	ones := [2]T{0, 1}
	for x := range a.NX {
		xz, outXZ := a.XZ[x*a.Edge:][:a.NZ], a.OutXZ[x*a.Edge:][:a.NZ]
		for y := range TripletRows {
			yz, outYZ := a.YZ[y*a.Edge:][:len(xz)], a.OutYZ[y*a.Edge:][:len(xz)]
			p, count := a.XY[x*a.Edge+y], 0
			for z, q := range xz {
				r := yz[z]
				count += bit(p < q) & bit(p < r)
				outXZ[z] += ones[bit(q < p)&bit(q < r)]
				outYZ[z] += ones[bit(r < p)&bit(r < q)]
			}
			a.OutXY[x*a.Edge+y] += T(count)
		}
	}
}

// TripletCohesion adds the six terms of each triple. A matrix and its transpose, such as
// C[x,z] and C[z,x], are both indexed [x][z].
type TripletCohesion[T Float] struct {
	Triplets[T]
	WXY, WXZ, WYZ []T
	// The sums of (x, z) gain only TripletRows terms in a call, so they stay in T across calls.
	CXZ, CZX           []T       `kernel:"out"`
	CXY, CYX, CYZ, CZY []float64 `kernel:"out"`
	// Ahead is memory to fetch into the cache meanwhile, a line of each for every x.
	Ahead [2]*float64
	// Strict is quicker, and gives the same bits if no triple has two closest pairs.
	Strict bool
}

// TripletCohesionGo lets the points of each closest pair support one another against the third.
// With a = [xy is a closest pair] and c = [yz is too], C[x,y] gains a * (1 - c/2) * W[x,z].
func TripletCohesionGo[T Float](a *TripletCohesion[T]) {
	share := [4]T{2: 1, 3: 0.5} // by 2*a + c
	if a.Strict {
		share[3] = 1
	}
	for x := range a.NX {
		at := x * a.Edge
		xz := a.XZ[at:][:a.NZ]
		wXZ, cXZ, cZX := a.WXZ[at:][:len(xz)], a.CXZ[at:][:len(xz)], a.CZX[at:][:len(xz)]
		for y := range TripletRows {
			row := y * a.Edge
			yz, wYZ, cYZ, cZY := a.YZ[row:][:len(xz)], a.WYZ[row:][:len(xz)], a.CYZ[row:][:len(xz)], a.CZY[row:][:len(xz)]
			p, wXY := a.XY[at+y], a.WXY[at+y]
			var cXY, cYX float64
			for z, q := range xz {
				r := yz[z]
				i, j, k := bit(p <= q)&bit(p <= r), bit(q <= p)&bit(q <= r), bit(r <= p)&bit(r <= q)
				cXY += float64(share[(2*i+k)&3] * wXZ[z])
				cYX += float64(share[(2*i+j)&3] * wYZ[z])
				cXZ[z] += share[(2*j+k)&3] * wXY
				cZX[z] += share[(2*j+i)&3] * wYZ[z]
				cYZ[z] += float64(share[(2*k+j)&3] * wXY)
				cZY[z] += float64(share[(2*k+i)&3] * wXZ[z])
			}
			a.CXY[at+y] += cXY
			a.CYX[at+y] += cYX
		}
	}
}
