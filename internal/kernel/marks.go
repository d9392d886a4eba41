package kernel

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
	Next    []Vector // as long as Marks; it is only fetched into the cache
	Sum     uint32
}

// MarkedSumGo is Sum = sum over marked y of Weights[y].
func MarkedSumGo(a *MarkedSum) {
	a.Sum = 0
	for y, w := range a.Weights[:len(a.Marks)*MarkPanel] {
		a.Sum += w * (a.Marks[y/MarkPanel][y%16] >> (y % MarkPanel / 16) & 1)
	}
}
