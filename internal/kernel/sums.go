package kernel

import "unsafe"

const (
	// SumBits is the width of the sum of a nibble's weights: of four points, from a multiple of four on.
	// The vector kernels hold it as three digits of seven bits, so that two add up within a byte.
	SumBits = 21
	// SumBytes is the memory of a point in a table of sums: a quarter of 16 subsets, of three digits each.
	SumBytes = 12
	// SumSpare is the words of scratch that Sums takes.
	SumSpare = 512 / 8 * 256 / 2
)

// SumTable turns the weights of a panel into the table that the same CPU's Sums reads.
// How it is laid out is the business of those two.
type SumTable struct {
	Weights []int32
	Table   []uint8 `kernel:"out"` // SumBytes for each point
}

// SumTableGo keeps the weights as they are: the sums of all bytes would not stay in the cache.
func SumTableGo(a SumTable) { copy(tableWeights(a.Table, len(a.Weights)), a.Weights) }

func tableWeights(table []uint8, count int) []int32 {
	return unsafe.Slice((*int32)(unsafe.Pointer(unsafe.SliceData(table[:4*count]))), count)
}

// Lookup is a centre x, with a table of its weights or of what an earlier table left of them.
type Lookup struct {
	Centre int32
	Table  int32   // the byte at which it begins
	Unit   float64 // what 1 is worth in it
}

// Sums adds up x's weights of the points of the panel that are outside both balls of each pair.
type Sums struct {
	Balls
	Lookups []Lookup // not empty
	Sets    []uint64
	Tables  []uint8
	Sums    []float64 `kernel:"out"` // [x][column]
	Stride  int
	Spare   []uint64 `kernel:"out"` // SumSpare
}

// SumsGo is Sums[x][z] += Share * Unit * (the sum of x's weights over {y : R[x,y] >= R[x,z]} & Sets[z][x]).
// It looks up a byte of the set at a time.
func SumsGo[W Words](a *Sums) {
	var both [Edge]W
	words := len(both[0])
	sums := unsafe.Slice((*wordSums)(unsafe.Pointer(&a.Spare[:SumSpare][0])), words)
	for _, l := range a.Lookups {
		x := int(l.Centre)
		fillTable[W](&a.Balls, x)
		fillSums(a.Spare, tableWeights(a.Tables[l.Table:], 64*words))
		for _, v := range a.Visits {
			outsideBoth(&both, &a.Balls, a.Sets[v.Sets:], v.Tile, x, 0)
			var totals [Edge]uint32
			for i := range words {
				addWord(&totals, &sums[i], &both, i)
			}
			row, unit := (*[Edge]float64)(a.Sums[x*a.Stride+int(v.Column):]), v.Share*l.Unit
			for z, total := range &totals {
				row[z] += float64(float64(total) * unit)
			}
		}
	}
}

// wordSums has, for each byte of a word, the sum of the weights of every subset.
type wordSums [8][256]uint32

func addWord[W Words](totals *[Edge]uint32, t *wordSums, sets *[Edge]W, i int) {
	i &= len(sets[0]) - 1
	for z := range totals {
		s := sets[z][i]
		low, high := uint32(s), uint32(s>>32)
		totals[z] += t[0][uint8(low)] + t[1][uint8(low>>8)] + t[2][uint8(low>>16)] + t[3][low>>24] +
			t[4][uint8(high)] + t[5][uint8(high>>8)] + t[6][uint8(high>>16)] + t[7][high>>24]
	}
}

// fillSums writes wordSums two entries at a time.
func fillSums(pairs []uint64, weights []int32) {
	const twice = 1<<32 + 1
	for ; len(weights) >= 8; pairs, weights = pairs[128:], weights[8:] {
		w, t := (*[8]int32)(weights), (*[128]uint64)(pairs)
		*(*[2]int32)(unsafe.Pointer(t)) = [2]int32{0, w[0]}
		one, two, four := uint64(w[1])*twice, uint64(w[2])*twice, uint64(w[3])*twice
		var upper [16]uint64
		for i := 1; i < len(upper); i++ {
			upper[i] = upper[i&(i-1)] + uint64(w[(4+lowestBit[i])&7])*twice
		}
		first := t[0]
		for i, sum := range &upper {
			eight, a := (*[8]uint64)(t[8*i:]), first+sum
			b, c := a+one, a+two
			d := b + two
			eight[0], eight[1], eight[2], eight[3], eight[4], eight[5], eight[6], eight[7] = a, b, c, d, a+four, b+four, c+four, d+four
		}
	}
}

var lowestBit = [16]uint8{0, 0, 1, 0, 2, 0, 1, 0, 3, 0, 1, 0, 2, 0, 1, 0}
