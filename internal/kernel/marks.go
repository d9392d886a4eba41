package kernel

import (
	"math"
	"unsafe"
)

// Vector is 16 lanes of 32 bits.
type Vector [16]uint32

// MarkPanel is the number of points whose marks share a Vector. Point 16j+lane has bit j of its lane.
const MarkPanel = 512

// AtMost marks the points whose rank is within a limit.
type AtMost struct {
	Ranks []uint32 // a panel for each vector, and below 2^31
	Marks []Vector `kernel:"out"` // not empty
	Limit uint32
}

// AtMostGo marks each y with Ranks[y] <= Limit.
func AtMostGo(a AtMost) {
	for i := range a.Marks {
		for lane := 0; lane < len(Vector{}); lane += 4 {
			var p, q, r, s uint32 // the sign of each difference comes in from the top
			for j := range 32 {
				four := (*[4]uint32)(a.Ranks[i*MarkPanel+16*j+lane:])
				p, q, r, s = p>>1|(a.Limit-four[0])&(1<<31), q>>1|(a.Limit-four[1])&(1<<31), r>>1|(a.Limit-four[2])&(1<<31), s>>1|(a.Limit-four[3])&(1<<31)
			}
			*(*[4]uint32)(a.Marks[i][lane:]) = [4]uint32{^p, ^q, ^r, ^s}
		}
	}
}

// MarkedSum adds up the weights of the marked points.
type MarkedSum struct {
	Weights []uint32 // a panel for each vector
	Marks   []Vector // not empty
	Next    []Vector // is only fetched into the cache, as far as Marks is long
	Sum     uint32
}

// MarkedSumGo is Sum = sum over marked y of Weights[y].
func MarkedSumGo(a *MarkedSum) {
	a.Sum = 0
	for y, w := range a.Weights[:len(a.Marks)*MarkPanel] {
		a.Sum += w * (a.Marks[y/MarkPanel][y%16] >> (y % MarkPanel / 16) & 1)
	}
}

// ListedSum adds up the weights of a list of points.
type ListedSum struct {
	Weights []uint32 // of every point that is listed
	Points  []uint16
	Next    []uint16 // is only fetched into the cache, as far as Points is long
	Sum     uint32
}

// ListedSumGo is Sum = sum over the points y of Weights[y].
func ListedSumGo(a *ListedSum) { a.Sum = Gather(a.Weights, a.Points) }

// Unchecked is the number of weights with which Gather needs no bounds checks for 16-bit points.
const Unchecked = math.MaxUint16 + 1

// Gather adds up the weights of some points.
func Gather[P uint16 | uint32, T uint32 | float64](weights []T, points []P) T {
	var a, b T
	i := 0
	if unsafe.Sizeof(P(0)) == 2 && len(weights) >= Unchecked {
		w := (*[Unchecked]T)(weights)
		for ; i+16 <= len(points); i += 16 {
			group := (*[16]P)(points[i : i+16])
			four := func(k int) T {
				return w[uint16(group[k])] + w[uint16(group[k+1])] + w[uint16(group[k+2])] + w[uint16(group[k+3])]
			}
			a, b = a+(four(0)+four(4)), b+(four(8)+four(12))
		}
	}
	for ; i+4 <= len(points); i += 4 {
		group := (*[4]P)(points[i : i+4])
		a, b = a+(weights[group[0]]+weights[group[1]]), b+(weights[group[2]]+weights[group[3]])
	}
	for _, y := range points[i:] {
		a += weights[y]
	}
	return a + b
}
