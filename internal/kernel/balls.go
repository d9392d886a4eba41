package kernel

import (
	"math/bits"
	"unsafe"
)

// The points outside a ball are a set: one bit for each third point of a panel, in 64-bit words.
// A panel has 256 points or 512, as the CPU's [Tuning] says.

const (
	// Edge is the number of points on either side of a tile of pairs.
	Edge = 16
	// SetStride is the sets from one z to the next in a tile of sets, which is [z][x].
	// The spare ones keep the sets of one x from falling into a few places of the cache.
	SetStride = Edge + 2
	// MaxDigits is the most digits that a rank is cut into, and MinDigitBits the least width of one.
	MaxDigits, MinDigitBits = 4, 3
	// MaxRankBits is the widest rank that the digits can hold.
	MaxRankBits = 5 * MaxDigits
	// LongSlot is the sets that a table has room for, for each of one or two digits of up to six
	// bits, and ShortSlot for each of more digits, of up to five.
	LongSlot, ShortSlot = 1<<6 + 2, 1<<5 + 2
)

// Words is a set over a panel of either width.
type Words interface{ [4]uint64 | [8]uint64 }

// Digits is how a rank is cut up, from the lowest bits.
type Digits struct {
	Bits  [MaxDigits]int
	Count int
}

// DigitsOf cuts so many bits, at least MinDigitBits, into the fewest digits of at most widest
// bits, which is 5 or 6. More digits make a smaller table, and more look-ups in it. Six bits are always one digit.
func DigitsOf(bits, widest int) Digits {
	if bits <= 6 {
		widest = 6
	} else if bits > 2*widest {
		widest = 5
	}
	d := Digits{Count: (bits + widest - 1) / widest}
	for i := range d.Count {
		d.Bits[i] = (bits + i) / d.Count
	}
	return d
}

// Planes returns the number of bits in all digits.
func (d Digits) Planes() int { return d.Bits[0] + d.Bits[1] + d.Bits[2] + d.Bits[3] }

// layout returns the sets of a table, and the bits of a place, that each digit has.
func (d Digits) layout() (slot, field int) {
	if d.Count <= 2 {
		return LongSlot, 16
	}
	return ShortSlot, 8
}

// TileStride returns the sets from one z to the next in a tile of sets. With one digit a z has no more
// different sets than its table, so the tile holds that, [z][rank], and serves every x.
func (d Digits) TileStride() int {
	if d.Count == 1 {
		return 1<<d.Bits[0] + 2
	}
	return SetStride
}

// ResetTiles writes the sets that Outside leaves alone in such tiles, which are zero to begin with.
func ResetTiles(sets []uint64, d Digits, words int) {
	for at := 0; at+words <= len(sets); at += d.TileStride() * words {
		for i := range words {
			sets[at+i] = ^uint64(0)
		}
	}
}

// Table is what the outside of any ball around one centre is put together from. Set v of a digit's
// slot has the points whose rank has at least v in that digit.
type Table [MaxDigits * ShortSlot * 8]uint64

// Reset writes the sets that are the same for every centre: the first of each digit, and the last.
func (t *Table) Reset(d Digits, words int) {
	clear(t[:])
	slot, _ := d.layout()
	for digit := range d.Count {
		for i := range words {
			t[digit*slot*words+i] = ^uint64(0)
		}
	}
}

// Places is a tile's radii on one side, [centre][other point], as they are looked up in a table:
// for each digit, the word of its slot at which its set begins.
type Places [Edge][Edge]uint32

// Join gives places of one digit on the side of x a second field: the word of its tile at which Sets[z][x] begins.
func (p *Places) Join(fromZ *Places, d Digits, words int) {
	for z := range fromZ {
		first := uint32(z * d.TileStride() * words)
		for x, place := range &fromZ[z] {
			p[x][z] |= (first + place) << 16
		}
	}
}

// Balls is up to Edge centres and one panel.
type Balls struct {
	Planes []uint64 // [centre][plane][word]; plane p has bit p of each point's rank
	Table  *Table   `kernel:"out"` // has been Reset
	Digits Digits
	Places []Places // by tile
	Visits []Visit  // not empty
	// Ahead is an address from which Count and Sums may fetch memory into the cache meanwhile, and move it on. It is never read.
	Ahead uintptr
}

// DigitCount returns the number of digits of a rank.
func (b *Balls) DigitCount() int { return b.Digits.Count }

// Visit is a tile that a kernel is to work on.
type Visit struct {
	Tile int32
	Sets int32 // the word at which its sets begin
	// Margin is, for Outside, the words of a set if a point at the radius is inside the ball, and else 0.
	Margin int32
	// Column and Share are, for Sums, the tile's first column, and the share of a weight that counts.
	Column int32
	Share  float64
}

// Outside finds the sets on the side of z.
type Outside struct {
	Balls
	Centres int
	Sets    []uint64 `kernel:"out"`
}

// OutsideGo is Sets[z][x] = {y : R[z,y] > R[z,x]}, or with >= for a visit without a margin.
// With one digit it takes only the first visit, and is Sets[z][r] = {y : R[z,y] >= r}.
func OutsideGo[W Words](a *Outside) {
	words := len(*new(W))
	for z := range a.Centres {
		if bits := a.Digits.Bits[0]; a.Digits.Count == 1 {
			fillSlot(setsOf[W](a.Sets[a.Visits[0].Sets:])[z*a.Digits.TileStride():], setsOf[W](a.Planes)[z*bits:][:bits])
			continue
		}
		fillTable[W](&a.Balls, z)
		for _, v := range a.Visits {
			sets := (*[Edge]W)(setsOf[W](a.Sets[int(v.Sets)+z*SetStride*words:]))
			beyond(sets, &a.Balls, &a.Places[v.Tile][z], uint32(v.Margin), everyPoint, 0)
		}
	}
}

// Count counts the points of the panel that are outside both balls of each pair.
type Count struct {
	Balls
	Centres int
	Sets    []uint64
	Counts  [][Edge][Edge]uint32 `kernel:"out"` // [tile][x][z]
}

// CountGo is Counts[x][z] += |{y : R[x,y] > R[x,z]} & Sets[z][x]|.
func CountGo[W Words](a *Count) {
	var both [Edge]W
	for x := range a.Centres {
		fillTable[W](&a.Balls, x)
		for _, v := range a.Visits {
			outsideBoth(&both, &a.Balls, a.Sets[v.Sets:], v.Tile, x, uint32(len(both[0])))
			countEach(&a.Counts[v.Tile][x], &both)
		}
	}
}

// outsideBoth is beyond for x's row of a tile, within Sets[z][x].
func outsideBoth[W Words](both *[Edge]W, a *Balls, sets []uint64, tile int32, x int, margin uint32) {
	words := len(both[0])
	if a.Digits.Count == 1 {
		beyond(both, a, &a.Places[tile][x], margin, sets[:(Edge*a.Digits.TileStride()-2)*words], 0)
	} else {
		beyond(both, a, &a.Places[tile][x], margin, sets[x*words:][:((Edge-1)*SetStride+1)*words], SetStride*words)
	}
}

func setsOf[W Words](words []uint64) []W {
	return unsafe.Slice((*W)(unsafe.Pointer(unsafe.SliceData(words))), len(words)/len(*new(W)))
}

func countEach[W Words](counts *[Edge]uint32, sets *[Edge]W) {
	for z := range sets {
		p, count := &sets[z], 0
		for i := 0; i < len(*p)-3; i += 4 {
			count += bits.OnesCount64((*p)[i]) + bits.OnesCount64((*p)[i+1]) + bits.OnesCount64((*p)[i+2]) + bits.OnesCount64((*p)[i+3])
		}
		counts[z] += uint32(count)
	}
}

func fillTable[W Words](a *Balls, centre int) {
	planes := setsOf[W](a.Planes)[centre*a.Digits.Planes():]
	slot, _ := a.Digits.layout()
	for digit, width := range a.Digits.Bits[:a.Digits.Count] {
		fillSlot(setsOf[W](a.Table[:])[digit*slot:], planes[:width])
		planes = planes[width:]
	}
}

// fillSlot finds every eighth set of a digit by doubling with each plane but the lowest three: a 1 in
// the new top bit puts a point in all of the lower half, and a 0 in none of the upper. The sets between come from those three.
func fillSlot[W Words](sets, planes []W) {
	sets = sets[:1<<len(planes)+1]
	for p := MinDigitBits; p < len(planes); p++ {
		plane := &planes[p]
		sets[1<<p] = *plane
		for v := 8; v < 1<<p; v += 8 {
			low, high := &sets[v], &sets[v+1<<p]
			for i := range len(*plane) {
				(*low)[i], (*high)[i] = (*low)[i]|(*plane)[i], (*low)[i]&(*plane)[i]
			}
		}
	}
	fillBetween(sets, (*[MinDigitBits]W)(planes))
}

// fillBetween finds the seven sets after every eighth, from the planes worth 1, 2 and 4.
func fillBetween[W Words](sets []W, planes *[MinDigitBits]W) {
	for ; len(sets) > 8; sets = sets[8:] {
		s := (*[9]W)(sets)
		for i := range len(s[0]) {
			two, all, none := planes[1][i], s[0][i], s[8][i]
			either, both, upper := planes[0][i]|two, planes[0][i]&two, none|all&planes[2][i]
			s[1][i], s[2][i], s[3][i], s[4][i] = upper|all&either, upper|all&two, upper|all&both, upper
			s[5][i], s[6][i], s[7][i] = none|upper&either, none|upper&two, none|upper&both
		}
	}
}
