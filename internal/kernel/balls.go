package kernel

import (
	"math/bits"
	"unsafe"
)

const (
	// BallPanel is the number of third points in a panel, which have a bit each in a Vector.
	BallPanel = 512
	// BallGroup is the number of points z that are counted together.
	BallGroup = 8
	// BallDigits is the most digits that a rank is cut into.
	BallDigits = 3
	// BallMinBits is the fewest bits in a digit.
	BallMinBits = 3
)

// Digits is how a rank is cut up, from the lowest bits.
type Digits struct {
	Bits  [BallDigits]int
	Count int
}

// Planes returns the number of bits in all digits.
func (d Digits) Planes() int { return d.Bits[0] + d.Bits[1] + d.Bits[2] }

// TableLen returns the number of vectors in a table.
func (d Digits) TableLen() (length int) {
	for _, b := range d.Bits[:d.Count] {
		length += 1<<b + 1
	}
	return length
}

// BallTable builds, for one row and panel, the table from which the complement of any ball is
// put together. For each digit of b bits it has 2^b+1 vectors, of which the v-th holds the
// points whose digit is at least v.
type BallTable struct {
	Planes []Vector // the p-th holds bit p of each point's rank
	Table  []Vector `kernel:"out"`
	Digits Digits
}

// words is a Vector for scalar code.
type words = [8]uint64

func asWords(v []Vector) []words { return unsafe.Slice((*words)(unsafe.Pointer(&v[0])), len(v)) }

// BallTableGo finds every eighth line by doubling with each plane but the lowest three: a 1 in the
// new top bit settles the lower half, and a 0 the upper. The lines between come from those three.
func BallTableGo(a *BallTable) {
	planes, table := asWords(a.Planes), asWords(a.Table)
	for _, b := range a.Digits.Bits[:a.Digits.Count] {
		lines := table[:1<<b+1]
		for i := range lines[0] {
			lines[0][i], lines[1<<b][i] = ^uint64(0), 0
		}
		for p := BallMinBits; p < b; p++ {
			for v := 0; v < 1<<p; v += 8 {
				low, high := &lines[v], &lines[v+1<<p]
				for i, plane := range &planes[p] {
					low[i], high[i] = low[i]|plane, low[i]&plane
				}
			}
		}
		for i := range len(words{}) {
			fillBetween(lines, i, planes[0][i], planes[1][i], planes[2][i])
		}
		planes, table = planes[b:], table[len(lines):]
	}
}

// fillBetween sets word i of the seven lines after every eighth, from the planes worth 1, 2 and 4.
func fillBetween(lines []words, i int, one, two, four uint64) {
	i &= 7
	either, both := one|two, one&two
	for ; len(lines) > 8; lines = lines[8:] {
		l := (*[9]words)(lines)
		all, none := l[0][i], l[8][i]
		upper := none | all&four
		l[1][i], l[2][i], l[3][i], l[4][i] = upper|all&either, upper|all&two, upper|all&both, upper
		l[5][i], l[6][i], l[7][i] = none|upper&either, none|upper&two, none|upper&both
	}
}

// BallPlaces is, for a group of z, where one digit of a radius leads in a table, in units of 8 bytes:
// in the table of x, and in those of the group, which lie one after another.
type BallPlaces [BallGroup]struct{ X, Z uint16 }

// BallRadii finds the places of the radii of some groups.
type BallRadii struct {
	XZ, ZX []uint32     // R[x,z] and R[z,x]; a positive multiple of BallGroup
	Places []BallPlaces `kernel:"out"` // [group][digit]
	Digits Digits
	// Origin is the places of a radius of 0.
	Origin [BallDigits]BallPlaces
}

// NewBallRadii returns a BallRadii with its Origin.
func NewBallRadii(d Digits) BallRadii {
	a, first := BallRadii{Digits: d}, 0
	for digit, b := range d.Bits[:d.Count] {
		for z := range BallGroup {
			a.Origin[digit][z].X, a.Origin[digit][z].Z = uint16(8*first), uint16(8*(first+z*d.TableLen()))
		}
		first += 1<<b + 1
	}
	return a
}

// BallRadiiGo adds each digit to its origin.
func BallRadiiGo(a *BallRadii) {
	shift := 0
	for digit, b := range a.Digits.Bits[:a.Digits.Count] {
		for group := range len(a.XZ) / BallGroup {
			xz, zx := (*[BallGroup]uint32)(a.XZ[group*BallGroup:]), (*[BallGroup]uint32)(a.ZX[group*BallGroup:])
			places, mask := &a.Places[group*a.Digits.Count+digit], uint32(1)<<b-1
			for z, origin := range &a.Origin[digit] {
				places[z].X, places[z].Z = origin.X+8*uint16(xz[z]>>(shift&31)&mask), origin.Z+8*uint16(zx[z]>>(shift&31)&mask)
			}
		}
		shift += b
	}
}

// BallPairs is NX points x and some groups of z, against one panel.
type BallPairs struct {
	// X has the planes of each x, one after another, and room for one table.
	X BallTable
	// Z is the table of each z.
	Z          []Vector
	Places     []BallPlaces // [x][group][digit]
	NX, Groups int
}

// Balls counts the points of the panel that are outside both balls of each pair.
type Balls struct {
	BallPairs
	Outside []uint32 `kernel:"out"` // [x][group][z]
	Visits  []uint8  // the groups to count; not empty
}

// BallsGo is Outside[x,z] += popcount(beyond(x, R[x,z]) & beyond(z, R[z,x])). A rank is beyond
// a radius if its top digit is greater, or is at least equal and the rest is beyond the rest.
func BallsGo(a *Balls) {
	x, digits := a.X, a.X.Digits.Count
	count := [...]func(x, z []words, places []BallPlaces, outside *[BallGroup]uint32){outsideOne, outsideTwo, outsideThree}[digits-1]
	for i := range a.NX {
		x.Planes = a.X.Planes[i*x.Digits.Planes():]
		BallTableGo(&x)
		for _, group := range a.Visits {
			at := i*a.Groups + int(group)
			count(asWords(x.Table), asWords(a.Z[int(group)*BallGroup*len(x.Table):]), a.Places[at*digits:], (*[BallGroup]uint32)(a.Outside[at*BallGroup:]))
		}
	}
}

// twoAt returns the vectors for "at least" and "greater than" a digit.
func twoAt(table []words, place uint16) *[2]words { return (*[2]words)(table[place/8:]) }

func outsideOne(x, z []words, places []BallPlaces, outside *[BallGroup]uint32) {
	for j, p := range &places[0] {
		x0, z0 := twoAt(x, p.X), twoAt(z, p.Z)
		word := func(i int) int { return bits.OnesCount64(x0[1][i] & z0[1][i]) }
		outside[j] += uint32(word(0) + word(1) + word(2) + word(3) + word(4) + word(5) + word(6) + word(7))
	}
}

func outsideTwo(x, z []words, places []BallPlaces, outside *[BallGroup]uint32) {
	for j, p := range &places[0] {
		x0, z0, x1, z1 := twoAt(x, p.X), twoAt(z, p.Z), twoAt(x, places[1][j].X), twoAt(z, places[1][j].Z)
		word := func(i int) int {
			return bits.OnesCount64((x0[1][i]&x1[0][i] | x1[1][i]) & (z0[1][i]&z1[0][i] | z1[1][i]))
		}
		outside[j] += uint32(word(0) + word(1) + word(2) + word(3) + word(4) + word(5) + word(6) + word(7))
	}
}

func outsideThree(x, z []words, places []BallPlaces, outside *[BallGroup]uint32) {
	for j, p := range &places[0] {
		x0, x1, x2 := twoAt(x, p.X), twoAt(x, places[1][j].X), twoAt(x, places[2][j].X)
		z0, z1, z2 := twoAt(z, p.Z), twoAt(z, places[1][j].Z), twoAt(z, places[2][j].Z)
		count := 0
		for i := range len(words{}) {
			count += bits.OnesCount64(((x0[1][i]&x1[0][i]|x1[1][i])&x2[0][i] | x2[1][i]) &
				((z0[1][i]&z1[0][i]|z1[1][i])&z2[0][i] | z2[1][i]))
		}
		outside[j] += uint32(count)
	}
}
