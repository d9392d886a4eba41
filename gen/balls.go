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
//	atLeast[8h+l] = atLeast[8h+8] | atLeast[8h] & (the three lowest bits are at least l)
func ballTable(g *generator, a gotypes.Component, planes reg.Register) {
	table, bits := g.pointer(a, "Table"), g.GP64()
	g.LEAQ(g.address(a.Field("Bits").Index(0)), bits)
	g.repeat(g.load(a, "Digits"), func() {
		for part := 0; part < lineBytes; part += g.bytes {
			size := doubleLines(g, at(table, part), at(planes, part), bits)
			low := lowLines(g, at(planes, part))
			line := g.copyOf(table)
			g.repeat(g.quotient(size, 8*lineBytes), func() {
				atLeast, above := g.loadVec(at(line, part)), g.loadVec(at(line, part+8*lineBytes))
				for l := 1; l < 8; l++ {
					g.VMOVUPS(g.andOr(g.copyVec(atLeast), low[l], above), at(line, part+l*lineBytes))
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

// balls is Outside[x,z] += popcount(beyond(x, R[x,z]) & beyond(z, R[z,x])), eight z at a time.
func balls(g *generator, digits int, vpopcnt bool) {
	name, doc := fmt.Sprint("Balls", digits), fmt.Sprintf("is kernel.BallsGo for Digits = %d.", digits)
	if vpopcnt {
		name, doc = name+"Popcnt", doc+" It needs VPOPCNTDQ."
	}
	a := g.begin(name, "Balls", doc)
	x := a.Field("X")
	planes, radii, outside := g.pointer(x, "Planes"), g.pointer(a, "Radii"), g.pointer(a, "Outside")
	count := g.popcounter(vpopcnt)
	g.repeat(g.load(a, "NX"), func() {
		ballTable(g, x, planes)
		tableX, tableZ, tableBytes := g.pointer(x, "Table"), g.pointer(a, "Z"), g.length(x, "Table")
		g.SHLQ(operand.U8(lineShift), tableBytes)
		next := g.copyOf(planes)
		g.repeat(g.quotient(g.load(a, "NZ"), ballGroup), func() {
			// The next x's planes are on their way while this one's pairs are counted.
			for range 3 {
				g.PREFETCHT1(at(next, 0))
				g.advance(next, lineBytes)
			}
			sums := packTree(g, ballGroup, func(j int) reg.VecVirtual {
				beyondX := beyond(g, tableX, at(radii, 4*digits*j), digits)
				beyondZ := beyond(g, tableZ, at(radii, 4*digits*j+2*digits), digits)
				g.ADDQ(tableBytes, tableZ)
				return count(list(len(beyondX), func(i int) op { return g.and(beyondX[i], beyondZ[i]) }))
			})
			g.fold(sums, func(o ...op) { g.VPADDW(o...) })
			g.VPMOVZXWD(sums.AsX(), sums.AsY())
			g.VPADDD(at(outside, 0), sums.AsY(), sums.AsY())
			g.VMOVUPS(sums.AsY(), at(outside, 0))
			g.advance(outside, 4*ballGroup)
			g.advance(radii, 4*digits*ballGroup)
		})
	})
	g.end()
}

// beyond returns the vectors of the line of points whose rank exceeds a radius:
//
//	beyond = greater[top digit] | atLeast[top digit] & beyond(the lower digits)
func beyond(g *generator, table reg.Register, radius operand.Mem, digits int) []reg.VecVirtual {
	var parts []reg.VecVirtual
	for d := range digits {
		offset := g.GP64()
		g.MOVWQZX(radius.Offset(2*d), offset)
		line := at(table, 0).Idx(offset, 1)
		parts = list(lineBytes/g.bytes, func(i int) reg.VecVirtual {
			atLeast := line.Offset(i * g.bytes)
			if d == 0 {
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
	bitsIn := list(g.bytes/8, func(i int) operand.Constant {
		return operand.U64(0x0302020102010100 + uint64(i%2)*0x0101010101010101)
	})
	table, nibble, zero := g.loadVec(g.data("nibbleBits", bitsIn...)), g.splat("nibble", operand.U32(0x0f0f0f0f)), g.zero()
	return func(parts []op) (sum reg.VecVirtual) {
		for _, v := range parts {
			high := g.vec()
			g.VPSRLW(operand.U8(4), v, high)
			for _, index := range []reg.VecVirtual{g.and(v, nibble), g.and(high, nibble)} {
				g.VPSHUFB(index, table, index)
				if sum == nil {
					sum = index
				} else {
					g.VPADDB(index, sum, sum)
				}
			}
		}
		g.VPSADBW(zero, sum, sum)
		return sum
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
