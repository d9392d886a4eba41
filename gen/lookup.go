package main

import (
	"fmt"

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
		lookupTable(g)
		lookupFlush(g)
		for bits := constant("LookupMinBits"); bits <= constant("LookupMaxBits"); bits++ {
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

func lookupTable(g *generator) {
	a := g.begin("LookupTable", "LookupTable", "is kernel.LookupTableGo.")
	ofLane, ones := list(4, func(bit int) op { return g.loadVec(g.laneBits(bit)) }), g.ones()
	has := list(4, func(bit int) mask {
		k := g.K()
		g.VPMOVD2M(ofLane[bit], k)
		return k
	})
	// length is kernel.LookupTableLen.
	bits, digits, rest, length := g.load(a, "Bits"), g.quotient(g.load(a, "Bits"), 4), g.load(a, "Bits"), g.GP64()
	g.ANDQ(operand.U8(3), rest)
	g.LEAQ(at(rest, 2*lookupGroups-1).Idx(digits, 2), length)
	g.DECQ(digits)
	first := g.element(a, "Planes", g.load(a, "Lane"), 4)
	g.eachByte(a, "Chunks", func(chunk reg.Register) {
		weights, planes := g.element(a, "Weights", chunk, 4*lookupGroup*lookupGroups), g.copyOf(chunk)
		g.IMULQ(bits, planes)
		g.SHLQ(operand.U8(6), planes)
		g.ADDQ(first, planes)
		g.IMULQ(length, chunk)
		table := g.element(a, "Table", chunk, 64)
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
		// "At least v" is "greater than v-1": the same vector, moved up a lane.
		digit := func() (atLeast, greater reg.VecVirtual) {
			atLeast, greater = g.vec(), g.vec()
			g.VPANDND_BCST(at(planes, 0), ofLane[0], greater)
			for bit := 1; bit < 4; bit++ {
				g.VPTERNLOGD_BCST(compareBit, at(planes, 64*bit), ofLane[bit], greater)
			}
			g.VALIGND(operand.U8(15), ones, greater, atLeast)
			g.advance(planes, 4*64)
			return atLeast, greater
		}
		atLeast, _ := digit()
		g.VMOVUPS(atLeast, at(table, 128*lookupGroups))
		g.advance(table, 128*lookupGroups+64)
		g.unlessZero(digits, func() {
			g.repeat(g.copyOf(digits), func() {
				atLeast, greater := digit()
				g.VMOVUPS(atLeast, at(table, 0))
				g.VMOVUPS(greater, at(table, 64))
				g.advance(table, 128)
			})
		})
		g.unlessZero(rest, func() {
			g.repeat(g.copyOf(rest), func() {
				g.VMOVUPS(g.broadcast32(at(planes, 0)), at(table, 0))
				g.advance(table, 64)
				g.advance(planes, 64)
			})
		})
	})
	g.end()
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
	digits, variants := bits/4, 1
	if tied {
		variants = 2
	}
	tablesBytes := 64 * lookupSlab * (2*lookupGroups + 2*digits - 1 + bits%4)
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
		free, spilled := g.registers-3-lookupRows*(1+variants+digits+bits%4), 0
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
			r.digitsX = list(digits, func(d int) op { return g.shiftedOrSame(xz, 4*d) })
			if bits%4 > 0 {
				r.restX = g.spreadBits(g.shifted(xz, 4*digits), bits%4, func(v op) op { return v })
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
			reach := reachRadius(g, own.Offset(128*lookupGroups), rows[x].digitsX, rows[x].restX)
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
func reachRadius(g *generator, table operand.Mem, digits, rest []op) reg.VecVirtual {
	lookUp := func(digit op) reg.VecVirtual {
		v := g.vec()
		g.VPERMD(table, digit, v)
		table = table.Offset(64)
		return v
	}
	set := lookUp(digits[0])
	for _, digit := range digits[1:] {
		atLeast := lookUp(digit)
		set = g.andOr(set, atLeast, lookUp(digit))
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
