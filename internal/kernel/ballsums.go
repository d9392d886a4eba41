package kernel

const (
	// BallSpan is the number of points whose weights share a scale. A panel has two spans:
	// the first and the last eight lanes of its vectors.
	BallSpan = BallPanel / 2
	// BallSpare is the vectors of scratch that BallSums takes.
	BallSpare = 2*BallGroup + 11*8
)

// BallSums adds up x's weights of the points of the panel that are outside both balls of each pair.
type BallSums struct {
	BallPairs
	Strict, Tied []uint8 // the groups to visit
	// Weights is [x][span][bit][lane], in fixed point. A span's add up to less than 2^30.
	Weights []int32
	Halves  []float64 // [x][span]: the worth of half a unit
	Sums    []float64 `kernel:"out"` // [x][group][z], with the given stride of x
	Stride  int
	Spare   []Vector `kernel:"out"`
}

// BallSumsGo is Sums[x,z] += sum over y of W[x,y] [R[x,y] >= R[x,z]] [R[z,y] > R[z,x]].
// A tied group also gets half of the terms with R[z,y] = R[z,x].
func BallSumsGo(a *BallSums) {
	x, digits := a.X, a.X.Digits.Count
	for i := range a.NX {
		x.Planes = a.X.Planes[i*x.Digits.Planes():]
		BallTableGo(&x)
		for tied, groups := range [...][]uint8{a.Strict, a.Tied} {
			for _, group := range groups {
				places, tables := a.Places[(i*a.Groups+int(group))*digits:][:digits], a.Z[int(group)*BallGroup*len(x.Table):]
				for z := range BallGroup {
					var reaches, beyond, second Vector
					for d := range places {
						p := places[d][z]
						extend(&reaches, x.Table[p.X/8:], d, 0)
						extend(&beyond, tables[p.Z/8:], d, 1)
						extend(&second, tables[p.Z/8:], d, 1-tied)
					}
					for span := range 2 {
						var halves int32
						for y, w := range a.Weights[(2*i+span)*BallSpan:][:BallSpan] {
							lane, bit := 8*span+y%8, y/8
							halves += w * int32(reaches[lane]&beyond[lane]>>bit&1+reaches[lane]&second[lane]>>bit&1)
						}
						a.Sums[i*a.Stride+int(group)*BallGroup+z] += float64(halves) * a.Halves[2*i+span]
					}
				}
			}
		}
	}
}

// extend takes one more digit into the set of points whose rank is at least a radius plus margin, 0 or 1.
func extend(set *Vector, lines []Vector, digit, margin int) {
	if digit == 0 {
		*set = lines[margin]
		return
	}
	for i := range set {
		set[i] = set[i]&lines[0][i] | lines[1][i]
	}
}
