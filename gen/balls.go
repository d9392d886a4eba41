package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var ballGroup, ballDigits = constant("BallGroup"), constant("BallDigits")

const (
	lineBytes = 64
	lineShift = 6
)

func init() {
	families = append(families, family{"balls", both, func(g *generator) {
		a := g.begin("BallTable", "BallTable", "is kernel.BallTableGo.")
		ballTable(g, a, g.pointer(a, "Planes"))
		g.end()
		ballRadii(g)
		for digits := 1; digits <= ballDigits; digits++ {
			balls(g, digits, false)
			if g.isa == avx512 {
				balls(g, digits, true)
			}
		}
	}})
}

// ballTable builds one table, and moves planes past those that it read. For each digit, the
// lines at multiples of 8 come from doubling over all but the three lowest planes, and those
// between them, with one instruction each, from
//
//	atLeast[8h+l] = atLeast[8h+l+1] | atLeast[8h] & (the three lowest bits are at least l)
func ballTable(g *generator, a gotypes.Component, planes reg.Register) {
	table, bits := g.pointer(a, "Table"), g.GP64()
	g.LEAQ(g.address(a.Field("Digits").Field("Bits").Index(0)), bits)
	g.repeat(g.load(a.Field("Digits"), "Count"), func() {
		for part := 0; part < lineBytes; part += g.bytes {
			size := doubleLines(g, at(table, part), at(planes, part), bits)
			low := lowLines(g, at(planes, part))
			line := g.copyOf(table)
			g.repeat(g.quotient(size, 8*lineBytes), func() {
				atLeast, growing := g.loadVec(at(line, part)), g.loadVec(at(line, part+8*lineBytes))
				for l := 7; l > 0; l-- {
					g.VMOVUPS(g.orAnd(growing, atLeast, low[l]), at(line, part+l*lineBytes))
				}
				g.advance(line, 8*lineBytes)
			})
			if part+g.bytes == lineBytes {
				g.LEAQ(at(line, lineBytes), table)
			}
		}
		read := g.copyOf(at(bits, 0))
		g.SHLQ(operand.U8(lineShift), read)
		g.ADDQ(read, planes)
		g.advance(bits, 8)
	})
}

// doubleLines writes every eighth line of a digit, and returns the offset of the last.
func doubleLines(g *generator, table, planes operand.Mem, bits reg.Register) reg.Register {
	size, left := g.number(8*lineBytes), g.copyOf(at(bits, 0))
	g.VMOVUPS(g.ones(), table)
	g.SUBQ(operand.U8(3), left)
	g.unlessZero(left, func() {
		next := g.GP64()
		g.LEAQ(planes.Offset(3*lineBytes), next)
		g.repeat(left, func() {
			plane, line := g.loadVec(at(next, 0)), g.GP64()
			g.LEAQ(table, line)
			g.repeat(g.quotient(g.copyOf(size), 8*lineBytes), func() {
				old := g.loadVec(at(line, 0))
				g.VMOVUPS(g.or(old, plane), at(line, 0))
				g.VMOVUPS(g.and(old, plane), at(line, 0).Idx(size, 1))
				g.advance(line, 8*lineBytes)
			})
			g.ADDQ(size, size)
			g.advance(next, lineBytes)
		})
	})
	g.VMOVUPS(g.zero(), table.Idx(size, 1))
	return size
}

// lowLines returns, for l from 1 to 7, the points whose three lowest bits are at least l.
func lowLines(g *generator, planes operand.Mem) []op {
	lines := []op{nil}
	for p := range 3 {
		plane, size := g.loadVec(planes.Offset(p*lineBytes)), len(lines)
		lines = append(lines, plane)
		for l := 1; l < size; l++ {
			lines = append(lines, g.and(lines[l], plane))
			lines[l] = g.or(lines[l], plane)
		}
	}
	return lines
}

// ballRadii is Places = Origin + 8 * digit, with the two sides in the halves of each lane.
func ballRadii(g *generator) {
	a := g.begin("BallRadii", "BallRadii", "is kernel.BallRadiiGo.")
	const placesBytes = 32
	bits, origin, shift, first := g.GP64(), g.GP64(), g.number(0), g.pointer(a, "Places")
	g.LEAQ(g.address(a.Field("Digits").Field("Bits").Index(0)), bits)
	g.LEAQ(g.address(a.Field("Origin").Index(0).Index(0).Field("X")), origin)
	step := g.load(a.Field("Digits"), "Count")
	g.SHLQ(operand.U8(5), step)
	g.repeat(g.load(a.Field("Digits"), "Count"), func() {
		by, mask, limit, width := g.XMM(), g.YMM(), g.GP64(), g.copyOf(at(bits, 0))
		g.BZHIQ(width, g.number(0xffff), limit)
		g.VMOVQ(limit, by)
		g.VPBROADCASTD(by, mask)
		g.VMOVQ(shift, by)
		xz, zx, places := g.pointer(a, "XZ"), g.pointer(a, "ZX"), g.copyOf(first)
		g.repeat(g.quotient(g.length(a, "XZ"), ballGroup), func() {
			sides := list(2, func(side int) op {
				v, radii := g.YMM(), []reg.Register{xz, zx}[side]
				g.VMOVUPS(at(radii, 0), v)
				g.VPSRLD(by, v, v)
				g.VANDPS(mask, v, v)
				g.VPSLLD(operand.U8(3+16*side), v, v)
				g.advance(radii, 4*ballGroup)
				return v
			})
			g.VPADDD(sides[1], sides[0], sides[0])
			g.VPADDD(at(origin, 0), sides[0], sides[0])
			g.VMOVUPS(sides[0], at(places, 0))
			g.ADDQ(step, places)
		})
		g.ADDQ(width, shift)
		g.advance(bits, 8)
		g.advance(origin, placesBytes)
		g.advance(first, placesBytes)
	})
	g.end()
}

// balls is Outside[x,z] += popcount(beyond(x, R[x,z]) & beyond(z, R[z,x])), eight z at a time.
func balls(g *generator, digits int, vpopcnt bool) {
	name, doc := fmt.Sprint("Balls", digits), fmt.Sprintf("is kernel.BallsGo for %d digits.", digits)
	if vpopcnt {
		name, doc = name+"Popcnt", doc+" It needs VPOPCNTDQ."
	}
	a := g.begin(name, "Balls", doc)
	pairs := a.Field("BallPairs")
	x := pairs.Field("X")
	planes, row := g.pointer(x, "Planes"), g.number(0) // row is x * Groups
	count := g.popcounter(vpopcnt)
	g.repeat(g.load(pairs, "NX"), func() {
		nextBallTable(g, pairs, planes, digits)
		tableX, groupBytes := g.pointer(x, "Table"), g.length(x, "Table")
		g.IMUL3Q(operand.U32(lineBytes*ballGroup), groupBytes, groupBytes)
		places, outside := g.element(pairs, "Places", row, 4*ballGroup*digits), g.element(a, "Outside", row, 4*ballGroup)
		g.eachByte(a, "Visits", func(group reg.Register) {
			tableZ, place := g.copyOf(group), g.GP64()
			g.IMULQ(groupBytes, tableZ)
			g.ADDQ(g.address(pairs.Field("Z").Base()), tableZ)
			g.IMUL3Q(operand.U32(4*ballGroup*digits), group, place)
			g.ADDQ(places, place)
			g.SHLQ(operand.U8(5), group)
			sums := packTree(g, ballGroup, func(z int) reg.VecVirtual {
				beyondX, beyondZ := beyond(g, tableX, at(place, 4*z), digits, false), beyond(g, tableZ, at(place, 4*z+2), digits, false)
				return count(list(len(beyondX), func(i int) op { return g.and(beyondX[i], beyondZ[i]) }))
			})
			g.fold(sums, func(o ...op) { g.VPADDW(o...) })
			g.VPMOVZXWD(sums.AsX(), sums.AsY())
			g.VPADDD(at(outside, 0).Idx(group, 1), sums.AsY(), sums.AsY())
			g.VMOVUPS(sums.AsY(), at(outside, 0).Idx(group, 1))
		})
		g.ADDQ(g.address(pairs.Field("Groups")), row)
	})
	g.end()
}

// nextBallTable builds the table of the next x, and starts to fetch the planes of the one after.
func nextBallTable(g *generator, pairs gotypes.Component, planes reg.Register, digits int) {
	ballTable(g, pairs.Field("X"), planes)
	for i := range 6 * digits {
		g.PREFETCHT1(at(planes, i*lineBytes))
	}
}

// beyond returns the vectors of the line of points whose rank exceeds a radius or, if asked, equals it:
//
//	beyond = greater[top digit] | atLeast[top digit] & beyond(the lower digits)
func beyond(g *generator, table reg.Register, place operand.Mem, digits int, orEqual bool) []reg.VecVirtual {
	var parts []reg.VecVirtual
	for d := range digits {
		offset := g.GP64()
		g.MOVWQZX(place.Offset(4*ballGroup*d), offset)
		line := at(table, 0).Idx(offset, 8)
		if g.isa == avx2 && d > 0 { // without an index, each load stays fused with its operation
			g.LEAQ(line, offset)
			line = at(offset, 0)
		}
		parts = list(lineBytes/g.bytes, func(i int) reg.VecVirtual {
			atLeast := line.Offset(i * g.bytes)
			if d == 0 && orEqual {
				return g.loadVec(atLeast)
			} else if d == 0 {
				return g.loadVec(atLeast.Offset(lineBytes))
			}
			return g.andOr(parts[i], atLeast, atLeast.Offset(lineBytes))
		})
	}
	return parts
}

// popcounter returns a function that counts the bits of some vectors into 64-bit lanes.
func (g *generator) popcounter(vpopcnt bool) func(parts []op) reg.VecVirtual {
	if vpopcnt {
		return func(parts []op) reg.VecVirtual {
			v := g.vec()
			g.VPOPCNTQ(parts[0], v)
			return v
		}
	}
	// The low nibbles look up 8 + their bits, and the high ones 8 - theirs, so that the sum of
	// absolute differences adds them too.
	tables := list(2, func(high int) op {
		return g.loadVec(g.data(fmt.Sprint("nibbleBits", high), list(g.bytes/8, func(i int) operand.Constant {
			bits := 0x0302020102010100 + uint64(i%2)*0x0101010101010101
			return operand.U64(0x0808080808080808 + bits - 2*bits*uint64(high))
		})...))
	})
	nibble := g.splat("nibble", operand.U32(0x0f0f0f0f))
	return func(parts []op) reg.VecVirtual {
		var sums [2]reg.VecVirtual
		for _, v := range parts {
			for high, table := range tables {
				index := g.and(g.shiftedOrSame(v, 4*high), nibble)
				g.VPSHUFB(index, table, index)
				if sums[high] != nil {
					g.VPADDB(sums[high], index, index)
				}
				sums[high] = index
			}
		}
		g.VPSADBW(sums[1], sums[0], sums[0])
		return sums[0]
	}
}

// packTree narrows n vectors of small 64-bit counts into one whose every 128 bits hold a
// 16-bit partial sum for each.
func packTree(g *generator, n int, leaf func(i int) reg.VecVirtual) reg.VecVirtual {
	if n == 1 {
		return leaf(0)
	}
	v := packTree(g, n/2, leaf)
	g.VPACKUSDW(packTree(g, n/2, func(i int) reg.VecVirtual { return leaf(n/2 + i) }), v, v)
	if n == 4 { // the two halves of each count are now neighbours
		g.VPMADDWD(g.data("wordOnes", list(g.bytes/4, func(int) operand.Constant { return operand.U32(0x00010001) })...), v, v)
	}
	return v
}
