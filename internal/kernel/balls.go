package kernel

import "math/bits"

// Line is one bit for each of the 512 third points of a panel.
type Line [8]uint64

const (
	// BallPanel is the number of bits in a Line.
	BallPanel = 512
	// BallGroup divides the number of points z that the Balls kernel is given.
	BallGroup = 8
	// BallDigits is the most digits that a rank is cut into.
	BallDigits = 3
	// BallMinBits is the fewest bits in a digit.
	BallMinBits = 3
)

// BallTable builds, for one row and panel, the table from which the complement of any ball
// is put together. A rank is cut into digits. For each digit of b bits, from the lowest,
// the table has 2^b+1 lines: line v holds the points whose digit is at least v.
type BallTable struct {
	Planes []Line // line p holds bit p of each point's rank
	Table  []Line `kernel:"out"`
	Bits   [BallDigits]int
	Digits int
}

// BallTableGo doubles the table with each plane: a 1 in the new top bit settles the lower
// half, and a 0 the upper.
func BallTableGo(a *BallTable) {
	planes, table := a.Planes, a.Table
	for _, b := range a.Bits[:a.Digits] {
		for i := range table[0] {
			table[0][i] = ^uint64(0)
		}
		for p := range b {
			plane := &planes[p]
			for v := range 1 << p {
				low, high := &table[v], &table[v+1<<p]
				for i, word := range plane {
					low[i], high[i] = low[i]|word, low[i]&word
				}
			}
		}
		table[1<<b] = Line{}
		planes, table = planes[b:], table[1<<b+1:]
	}
}

// Balls counts, for NX x NZ pairs, the points of a panel that are outside both balls.
type Balls struct {
	// X has the planes of each x, one after another, and room for one table.
	X BallTable
	// Z is the table of each z, each as long as X.Table.
	Z []Line
	// Radii is [x][z][side x, side z][digit]: the offset in bytes, within the side's table,
	// of the line for "at least that digit of the radius".
	Radii   []uint16
	Outside []uint32 `kernel:"out"` // [x][z]
	NX, NZ  int
}

// BallsGo is Outside[x,z] += popcount(beyond(x, R[x,z]) & beyond(z, R[z,x])). A rank is beyond
// a radius if its top digit is greater, or is at least equal and the rest is beyond the rest.
func BallsGo(a *Balls) {
	x, size, digits := a.X, len(a.X.Table), a.X.Digits
	count := [...]func(x, z []Line, radii []uint16) int{outsideOne, outsideTwo, outsideThree}[digits-1]
	radii := a.Radii
	for i := range a.NX {
		x.Planes = a.X.Planes[i*(x.Bits[0]+x.Bits[1]+x.Bits[2]):]
		BallTableGo(&x)
		for j := range a.NZ {
			a.Outside[i*a.NZ+j] += uint32(count(x.Table, a.Z[j*size:], radii))
			radii = radii[2*digits:]
		}
	}
}

// lines returns the lines for "at least" and "greater than" a digit.
func lines(table []Line, offset uint16) *[2]Line { return (*[2]Line)(table[offset/64:]) }

func outsideOne(x, z []Line, r []uint16) int {
	x0, z0 := lines(x, r[0]), lines(z, r[1])
	word := func(i int) int { return bits.OnesCount64(x0[1][i] & z0[1][i]) }
	return word(0) + word(1) + word(2) + word(3) + word(4) + word(5) + word(6) + word(7)
}

func outsideTwo(x, z []Line, r []uint16) int {
	x0, x1, z0, z1 := lines(x, r[0]), lines(x, r[1]), lines(z, r[2]), lines(z, r[3])
	word := func(i int) int {
		return bits.OnesCount64((x0[1][i]&x1[0][i] | x1[1][i]) & (z0[1][i]&z1[0][i] | z1[1][i]))
	}
	return word(0) + word(1) + word(2) + word(3) + word(4) + word(5) + word(6) + word(7)
}

func outsideThree(x, z []Line, r []uint16) int {
	x0, x1, x2 := lines(x, r[0]), lines(x, r[1]), lines(x, r[2])
	z0, z1, z2 := lines(z, r[3]), lines(z, r[4]), lines(z, r[5])
	count := 0
	for i := range len(Line{}) {
		count += bits.OnesCount64(((x0[1][i]&x1[0][i]|x1[1][i])&x2[0][i] | x2[1][i]) &
			((z0[1][i]&z1[0][i]|z1[1][i])&z2[0][i] | z2[1][i]))
	}
	return count
}
