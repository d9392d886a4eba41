package main

import (
	"fmt"
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var (
	lookupGroup, lookupGroups = constant("LookupGroup"), constant("LookupGroups")
	lookupSlab, lookupRows    = constant("LookupSlab"), constant("LookupRows")
)

// compareBit is one step of a comparison from the lowest bit up, as a truth table over the
// result so far (A), the radius's bit (B) and the rank's bit (C).
const compareBit = operand.U8(ternB&ternA&ternC | 0xff&^ternB&(ternA|ternC))

// The kernels need three-input logic and a 32-entry permute, which AVX2 lacks.
func init() {
	families = append(families, family{"lookup", []isa{avx512}, func(g *generator) {
		lookupFlush(g)
		for bits := constant("LookupMinBits"); bits <= constant("LookupMaxBits"); bits++ {
			lookupTable(g, bits)
			lookup(g, bits, false)
			lookup(g, bits, true)
		}
	}})
}

// laneBits returns the table whose lane v is all ones if v has the given bit.
func (g *generator) laneBits(bit int) operand.Mem {
	return g.data(fmt.Sprint("laneBit", bit), list(8, func(i int) operand.Constant {
		lane := func(v int) uint64 { return uint64(uint32(-(v >> bit & 1))) }
		return operand.U64(lane(2*i) | lane(2*i+1)<<32)
	})...)
}

// rankDigits is how a rank is cut, as kernel.LookupTableLen has it.
type rankDigits struct {
	widths   []int
	rest     int // bits
	tableLen int
}

func digitsOf(bits int) rankDigits {
	wide := min(bits%4, bits/4)
	d := rankDigits{slices.Repeat([]int{4}, bits/4), bits%4 - wide, 2*lookupGroups + bits%4 - wide}
	for i := range d.widths {
		if i < wide {
			d.widths[i]++
		}
		d.tableLen += min(i+1, 2) << (d.widths[i] - 4)
	}
	return d
}

func lookupTable(g *generator, bits int) {
	a := g.begin(fmt.Sprint("LookupTable", bits), "LookupTable", fmt.Sprintf("is kernel.LookupTableGo for Bits = %d.", bits))
	ofLane, ones := list(4, func(bit int) op { return g.loadVec(g.laneBits(bit)) }), g.ones()
	has := list(4, func(bit int) mask {
		k := g.K()
		g.VPMOVD2M(ofLane[bit], k)
		return k
	})
	digits := digitsOf(bits)
	first := g.element(a, "Planes", g.load(a, "Lane"), 4)
	g.eachByte(a, "Chunks", func(chunk reg.Register) {
		weights, planes := g.element(a, "Weights", chunk, 4*lookupGroup*lookupGroups), g.copyOf(chunk)
		g.IMUL3Q(operand.U32(64*bits), planes, planes)
		g.ADDQ(first, planes)
		table := g.element(a, "Table", chunk, 64*digits.tableLen)
		// The same chunk of the next two x is two rows on.
		g.PREFETCHT0(at(weights, lookupRows*4*lookupSlab*lookupGroup*lookupGroups))
		g.PREFETCHT0(at(weights, lookupRows*4*lookupSlab*lookupGroup*lookupGroups+64))
		for group := range lookupGroups {
			w, low, high := at(weights, 4*lookupGroup*group), g.vec(), g.vec()
			g.VPBROADCASTD_Z(w, has[0], low)
			for i := 1; i < 4; i++ {
				g.addScalarIf(has[i], g.scalar(w.Offset(4*i)), low)
			}
			g.VPADDD_BCST(w.Offset(4*4), low, high)
			g.VMOVUPS(low, at(table, 128*group))
			g.VMOVUPS(high, at(table, 128*group+64))
		}
		from, to := at(planes, 0), at(table, 128*lookupGroups)
		store := func(vectors ...reg.VecVirtual) {
			for _, v := range vectors {
				g.VMOVUPS(v, to)
				to = to.Offset(64)
			}
		}
		for d, width := range digits.widths {
			greater := greaterDigits(g, from, width, ofLane)
			// "At least v" is "greater than v-1": the same vectors, moved up a lane.
			store(list(len(greater), func(i int) reg.VecVirtual {
				atLeast := g.vec()
				g.VALIGND(operand.U8(15), []op{ones, greater[0]}[i], greater[i], atLeast)
				return atLeast
			})...)
			if from = from.Offset(64 * width); d > 0 {
				store(greater...)
			}
		}
		for i := range digits.rest {
			store(g.broadcast32(from.Offset(64 * i)))
		}
	})
	g.end()
}

// greaterDigits returns one or two vectors whose lane v has the y with a digit greater than v.
func greaterDigits(g *generator, planes operand.Mem, width int, ofLane []op) []reg.VecVirtual {
	low := g.vec()
	g.VPANDND_BCST(planes, ofLane[0], low)
	for bit := 1; bit < 4; bit++ {
		g.VPTERNLOGD_BCST(compareBit, planes.Offset(64*bit), ofLane[bit], low)
	}
	if width == 4 {
		return []reg.VecVirtual{low}
	}
	high := g.vec()
	g.VPANDD_BCST(planes.Offset(64*4), low, high)
	g.VPORD_BCST(planes.Offset(64*4), low, low)
	return []reg.VecVirtual{low, high}
}

// lookupRow is what the lookup kernel holds for one x and 16 z.
type lookupRow struct {
	at             reg.Register // the offset of its radii and sums
	bitsZ          []op         // of R[z,x], each spread over its lane
	digitsX, restX []op         // R[x,z]
	sum            op
}

// lookup holds the radii of two x and 16 z, and streams chunks of 30 y, a bit each:
//
//	reach  = [R[x,y] >= R[x,z]]    by digits, from x's tables
//	beyond = [R[z,y] >  R[z,x]]    by bits, from z's planes
//	C[x,z] += sum over groups of 5 y of table[the group's bits of reach & beyond]
//
// With ties, half of that and half of the same with >= in beyond.
func lookup(g *generator, bits int, tied bool) {
	name := fmt.Sprint(map[bool]string{false: "LookupStrict", true: "LookupTied"}[tied], bits)
	a := g.begin(name, "Lookup", fmt.Sprintf("is kernel.LookupGo for Bits = %d and Tied = %v.", bits, tied))
	digits, variants := digitsOf(bits), 1
	if tied {
		variants = 2
	}
	tablesBytes := 64 * lookupSlab * digits.tableLen
	visit, spare := g.pointer(a, "Visits"), g.pointer(a, "Spare")
	g.repeat(g.length(a, "Visits"), func() {
		block, set, left := g.GP64(), g.GP64(), g.GP64()
		g.MOVWQZX(at(visit, 1), block)
		g.MOVBQZX(at(visit, 0), set)
		g.POPCNTQ(set, left)
		planes, offsets := g.element(a, "Planes", block, 64*bits*lookupSlab), g.element(a, "Offsets", set, 4*lookupSlab)
		g.LEAQ(at(offsets, 0).Idx(left, 4), offsets)
		g.NEGQ(left)
		g.SHLQ(operand.U8(4), block)

		// Three registers are for passing values. The bits that find none are kept in memory.
		free, spilled := g.registers-3-lookupRows*(1+variants+len(digits.widths)+digits.rest), 0
		keep := func(v op) op {
			if free--; free >= 0 {
				return v
			}
			spilled++
			g.VMOVUPS(v, at(spare, 64*(spilled-1)))
			return at(spare, 64*(spilled-1))
		}
		rows := list(lookupRows, func(x int) lookupRow {
			r := lookupRow{at: block, sum: g.zero()}
			if x > 0 {
				r.at = g.load(a, "Stride")
				g.ADDQ(block, r.at)
			}
			r.bitsZ = g.spreadBits(g.loadVec(at(g.pointer(a, "ZX"), 0).Idx(r.at, 4)), bits, keep)
			xz := g.loadVec(at(g.pointer(a, "XZ"), 0).Idx(r.at, 4))
			below := 0
			for _, width := range digits.widths {
				r.digitsX, below = append(r.digitsX, g.shiftedOrSame(xz, below)), below+width
			}
			if digits.rest > 0 {
				r.restX = g.spreadBits(g.shifted(xz, below), digits.rest, func(v op) op { return v })
			}
			return r
		})

		top := g.label("chunk")
		g.Label(top)
		table, plane := g.GP64(), g.GP64()
		g.MOVWQZX(at(offsets, 0).Idx(left, 4), table)
		g.MOVWQZX(at(offsets, 2).Idx(left, 4), plane)
		g.ADDQ(g.address(a.Field("Tables").Base()), table)
		g.ADDQ(planes, plane)
		for x, sets := range beyondRadius(g, plane, rows, variants) {
			own := at(table, x*tablesBytes)
			reach := reachRadius(g, own.Offset(128*lookupGroups), digits.widths, rows[x].digitsX, rows[x].restX)
			for _, set := range sets {
				g.VPANDD(reach, set, set)
			}
			addSubsets(g, own, sets, rows[x].sum)
		}
		g.INCQ(left)
		g.JNZ(operand.LabelRef(top))

		for _, r := range rows {
			sums := at(g.pointer(a, "Sums"), 0).Idx(r.at, 4)
			if !tied {
				g.VPADDD(r.sum, r.sum, r.sum)
			}
			g.VPADDD(sums, r.sum, r.sum)
			g.VMOVUPS(r.sum, sums)
		}
		g.advance(visit, 4)
	})
	g.end()
}

// spreadBits returns, for each of the lowest bits of v, a vector that is all ones in the lanes
// that have it. A permute reads just the lowest four bits of its index.
func (g *generator) spreadBits(v reg.VecVirtual, bits int, keep func(op) op) []op {
	return list(bits, func(bit int) op {
		if bit > 0 && bit%4 == 0 {
			v = g.shifted(v, 4)
		}
		spread := g.vec()
		g.VPERMD(g.laneBits(bit%4), v, spread)
		return keep(spread)
	})
}

// chunksAhead is how early the planes are fetched. A whole slab ahead would crowd the tables out of a first-level cache of 32 KB.
const chunksAhead = 2

// beyondRadius returns, for each row, the y with a rank greater than the radius, and as a second
// variant those with one at least as great. The plane comes second in each instruction, so that
// the radius's bit may be in memory.
func beyondRadius(g *generator, planes reg.Register, rows []lookupRow, variants int) [][]reg.VecVirtual {
	const (
		step         = operand.U8(ternC&ternA&ternB | 0xff&^ternC&(ternA|ternB))
		firstGreater = operand.U8(ternB &^ ternC)
		firstAtLeast = operand.U8(ternB | 0xff&^ternC)
	)
	sets := grid(len(rows), variants, func(int, int) reg.VecVirtual { return g.vec() })
	for p := range rows[0].bitsZ {
		plane := g.loadVec(at(planes, 64*p))
		g.PREFETCHT0(at(planes, 64*(p+chunksAhead*len(rows[0].bitsZ))))
		for x, r := range rows {
			for i, set := range sets[x] {
				switch _, inMemory := r.bitsZ[p].(operand.Mem); {
				case p > 0:
					g.VPTERNLOGD(step, r.bitsZ[p], plane, set)
				case i == 0 && !inMemory:
					g.VPANDND(plane, r.bitsZ[p], set)
				default:
					g.VMOVAPS(plane, set)
					g.VPTERNLOGD([...]operand.U8{firstGreater, firstAtLeast}[i], r.bitsZ[p], plane, set)
				}
			}
		}
	}
	return sets
}

// reachRadius returns the y whose rank from x is at least the radius.
func reachRadius(g *generator, table operand.Mem, widths []int, digits, rest []op) reg.VecVirtual {
	lookUp := func(d int) (v reg.VecVirtual) {
		if widths[d] == 4 {
			v = g.vec()
			g.VPERMD(table, digits[d], v)
		} else {
			v = g.loadVec(table)
			g.VPERMT2D(table.Offset(64), digits[d], v)
		}
		table = table.Offset(64 << (widths[d] - 4))
		return v
	}
	set := lookUp(0)
	for d := 1; d < len(digits); d++ {
		atLeast := lookUp(d)
		set = g.andOr(set, atLeast, lookUp(d))
	}
	for i, bit := range rest {
		g.VPTERNLOGD(compareBit, table.Offset(64*i), bit, set)
	}
	return set
}

// addSubsets adds to sum the weights of the y in each set, which it uses up.
func addSubsets(g *generator, table operand.Mem, sets []reg.VecVirtual, sum op) {
	for group := lookupGroups - 1; group >= 0; group-- {
		low := g.loadVec(table.Offset(128 * group))
		for _, set := range sets {
			v := g.shiftedOrSame(set, lookupGroup*group)
			g.VPERMI2D(table.Offset(128*group+64), low, v)
			g.VPADDD(v, sum, sum)
		}
	}
}

func lookupFlush(g *generator) {
	a := g.begin("LookupFlush", "LookupFlush", "is kernel.LookupFlushGo.")
	sums, row, zero := g.pointer(a, "Sums"), g.pointer(a, "Row"), g.zero()
	unit := floats{g, 8}.broadcast(g.address(a.Field("Unit")))
	g.repeat(g.quotient(g.length(a, "Sums"), 16), func() {
		g.addScaled(g.loadVec(at(sums, 0)), func(int) op { return unit }, at(row, 0))
		g.VMOVUPS(zero, at(sums, 0))
		g.advance(sums, 64)
		g.advance(row, 16*8)
	})
	g.end()
}
