package kernel

const (
	// LookupGroup is the number of points y in one table of sums, which has 2^5 entries.
	LookupGroup = 5
	// LookupGroups is the number of groups whose bits fit a lane.
	LookupGroups = 6
	// LookupChunk is the number of points y in a lane.
	LookupChunk = LookupGroup * LookupGroups
	// LookupSlab is the most chunks in one call.
	LookupSlab = 8
	// LookupRows is the number of points x in one call. They share the fetch of each z's planes.
	LookupRows = 2
	// LookupMinBits and LookupMaxBits bound the width of a rank. Each bit takes a register.
	LookupMinBits = 4
	LookupMaxBits = 18
)

// lookupDigits returns the widths of the digits of a rank, from the lowest, and the bits that are left over.
// A permute looks up five bits as quickly as four, though in twice the table.
func lookupDigits(bits int) (widths []int, rest int) {
	wide := min(bits%4, bits/4)
	for d := range bits / 4 {
		widths = append(widths, 4+bit(d < wide))
	}
	return widths, bits%4 - wide
}

// LookupTableLen returns the vectors that one x has for a chunk. They are, in order:
//
//   - for each group, two with the sum of the weights of every subset;
//   - for the lowest digit of x's ranks, one or two whose lane v has the y whose digit is at least v;
//   - for each further digit, the same, and as many for "greater than v";
//   - for each bit left over, its plane, in every lane.
func LookupTableLen(bits int) int {
	widths, length := lookupDigits(bits)
	for d, width := range widths {
		length += min(d+1, 2) << (width - 4)
	}
	return 2*LookupGroups + length
}

// LookupTable builds the tables of one x for a slab.
type LookupTable struct {
	Planes  []Vector // [chunk][bit], of x's block
	Lane    int      // x's, in its block
	Weights []int32  // [chunk][LookupChunk]; a slab's add up to less than 2^30
	Table   []Vector `kernel:"out"` // [chunk][LookupTableLen]
	Chunks  []uint8  // those whose tables are wanted; not empty
	Bits    int
}

// LookupTableGo fills the tables that LookupTableLen describes.
func LookupTableGo(a *LookupTable) {
	for _, c := range a.Chunks {
		chunk := int(c)
		table := a.Table[chunk*LookupTableLen(a.Bits):][:0]
		for group := range LookupGroups {
			var sums [2]Vector
			for subset := range 1 << LookupGroup {
				for i, w := range a.Weights[chunk*LookupChunk+group*LookupGroup:][:LookupGroup] {
					sums[subset/16][subset%16] += uint32(w) * uint32(subset>>i&1)
				}
			}
			table = append(table, sums[:]...)
		}
		planes := a.Planes[chunk*a.Bits:][:a.Bits]
		widths, _ := lookupDigits(a.Bits)
		for d, width := range widths {
			for _, ifEqual := range []uint32{^uint32(0), 0}[:min(d+1, 2)] {
				var sets [2]Vector
				for v := range uint32(1) << width {
					sets[v/16][v%16] = exceed(planes[:width], a.Lane, v, ifEqual)
				}
				table = append(table, sets[:width-3]...)
			}
			planes = planes[width:]
		}
		for _, plane := range planes {
			var same Vector
			for i := range same {
				same[i] = plane[a.Lane]
			}
			table = append(table, same)
		}
	}
}

// exceed compares 32 numbers, given as planes, with a radius, from the lowest bit up. It returns
// those that are greater, and of those that are equal the ones in ifEqual.
func exceed(planes []Vector, lane int, radius, ifEqual uint32) uint32 {
	for p := range planes {
		if radius>>p&1 == 1 {
			ifEqual &= planes[p][lane]
		} else {
			ifEqual |= planes[p][lane]
		}
	}
	return ifEqual
}

// LookupOffsets is, for each set of a slab's chunks, the offsets in bytes of each chunk's table and planes.
type LookupOffsets [LookupSlab][2]uint16

// NewLookupOffsets returns the offsets of all sets, for ranks of the given width.
func NewLookupOffsets(bits int) []LookupOffsets {
	all := make([]LookupOffsets, 1<<LookupSlab)
	for set := range all {
		listed := all[set][:0]
		for chunk := range LookupSlab {
			if set>>chunk&1 == 1 {
				listed = append(listed, [2]uint16{uint16(64 * chunk * LookupTableLen(bits)), uint16(64 * chunk * bits)})
			}
		}
	}
	return all
}

// Lookup adds a slab's terms to C[x,z], for LookupRows points x and some blocks of z.
type Lookup struct {
	Tables []Vector // [x][chunk][LookupTableLen]
	Planes []Vector // [block][chunk][bit]
	// XZ and ZX are the radii R[x,z] and R[z,x], and Sums is C[x,z] in halves of a unit of weight.
	XZ, ZX []uint32
	Sums   []uint32 `kernel:"out"`
	Stride int      // between the x, in all three
	// Visits is not empty. Each is block<<8 | the set of chunks to visit, which is not empty either.
	Visits  []uint32
	Offsets []LookupOffsets
	Bits    int
	// Tied counts a y with R[z,y] = R[z,x] by half. Without it such a y is left to the caller.
	Tied bool
	// Spare is where the assembly keeps what its registers cannot.
	Spare []Vector `kernel:"out"` // 2*LookupMaxBits
}

// LookupGo finds, as bits, the y of a chunk with R[x,y] >= R[x,z] and R[z,y] > R[z,x],
// and adds up their weights five at a time.
func LookupGo(a *Lookup) {
	size := LookupTableLen(a.Bits)
	for _, visit := range a.Visits {
		for x := range LookupRows {
			at := x*a.Stride + int(visit>>8)*len(Vector{})
			for chunk := range LookupSlab {
				if visit>>chunk&1 == 0 {
					continue
				}
				table, planes := a.Tables[(x*LookupSlab+chunk)*size:][:size], a.Planes[(int(visit>>8)*LookupSlab+chunk)*a.Bits:][:a.Bits]
				for z := range len(Vector{}) {
					reach := reaches(table[2*LookupGroups:], a.Bits, z, a.XZ[at+z])
					for _, ifEqual := range [...]uint32{0, -uint32(bit(a.Tied))} {
						set := reach & exceed(planes, z, a.ZX[at+z], ifEqual)
						for group := range LookupGroups {
							subset := set >> (LookupGroup * group) % (1 << LookupGroup)
							a.Sums[at+z] += table[2*group+int(subset/16)][subset%16]
						}
					}
				}
			}
		}
	}
}

// reaches returns the y whose rank from x is at least the radius.
func reaches(table []Vector, bits, lane int, radius uint32) uint32 {
	widths, rest := lookupDigits(bits)
	set := ^uint32(0)
	for d, width := range widths {
		v := radius % (1 << width)
		if set, table = set&table[v/16][v%16], table[width-3:]; d > 0 {
			set, table = set|table[v/16][v%16], table[width-3:]
		}
		radius >>= width
	}
	return exceed(table[:rest], lane, radius, set)
}

// LookupFlush moves sums into a row of C.
type LookupFlush struct {
	Sums []uint32  `kernel:"out"` // a positive multiple of 16 long, each below 2^31
	Row  []float64 `kernel:"out"`
	Unit float64
}

// LookupFlushGo is Row += Unit * Sums; Sums = 0.
func LookupFlushGo(a *LookupFlush) {
	for z, sum := range a.Sums {
		a.Row[z] += float64(sum) * a.Unit
	}
	clear(a.Sums)
}
