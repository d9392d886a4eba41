package main

import (
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The sets of 16 z are transposed, so that a lane belongs to one z. Each nibble of a set then looks
// up the sum of its four weights with one byte shuffle for each of three 7-bit digits.
//
// PSHUFB has one table for each 128 bits, so there a byte is a z, and the 128-bit lanes hold bytes of
// the sets that are 16 apart. VPERMB has four tables for any byte, so there four neighbouring bytes are
// 32 points of one z, which VPDPBUSD adds up.

const sumDigits, sumDigitBits = 3, 7

func init() {
	families = append(families, family{"sums", both, func(g *generator) {
		for _, vbmi := range map[isa][]bool{avx512: {false, true}, avx2: {false}}[g.isa] {
			s := sums{balls{g, panels[g.isa].cohesion / 8, 0}, vbmi}
			s.table()
			for s.digits = 1; s.digits <= maxDigits; s.digits++ {
				s.lookups()
			}
		}
	}})
}

type sums struct {
	balls
	vbmi bool
}

func (s sums) variant() (suffix, doc string) {
	if s.vbmi {
		return "VBMI", " It needs VBMI and VNNI."
	}
	return "", ""
}

type instruction = func(...op)

// interleave returns the low and the high halves of each 128 bits of a and b, interleaved in units of so many bytes.
// For 16 bytes it returns the even and the odd lanes of a and then of b.
func (g *generator) interleave(a, b op, unit int) (low, high reg.VecVirtual) {
	lanes := func(order operand.U8) instruction { return func(o ...op) { g.VSHUFI32X4(order, o[0], o[1], o[2]) } }
	pair := map[int][2]instruction{
		1: {g.VPUNPCKLBW, g.VPUNPCKHBW}, 2: {g.VPUNPCKLWD, g.VPUNPCKHWD}, 4: {g.VPUNPCKLDQ, g.VPUNPCKHDQ},
		8: {g.VPUNPCKLQDQ, g.VPUNPCKHQDQ}, 16: {lanes(0x88), lanes(0xdd)},
	}[unit]
	low, high = g.vec(), g.vec()
	pair[0](b, a, low)
	pair[1](b, a, high)
	return low, high
}

// transposeFour does two rounds of a transposition, in units of so many bytes and then of twice that.
func (g *generator) transposeFour(v []op, unit int) []op {
	lowAB, highAB := g.interleave(v[0], v[1], unit)
	lowCD, highCD := g.interleave(v[2], v[3], unit)
	p, q := g.interleave(lowAB, lowCD, min(2*unit, 16))
	r, t := g.interleave(highAB, highCD, min(2*unit, 16))
	if unit == 16 {
		q, r = r, q
	}
	return []op{p, q, r, t}
}

// table writes [step][nibble][digit], where a step is one of the transposed vectors.
func (s sums) table() {
	suffix, doc := s.variant()
	a := s.begin("SumTable"+suffix, "SumTable", "builds the table for Sums"+suffix+"."+doc)
	weights, table := s.pointer(a, "Weights"), s.pointer(a, "Table")
	repeated := func(name string, dwords ...uint32) op {
		return s.loadVec(s.data(name, list(s.bytes/4, func(i int) operand.Constant { return operand.U32(dwords[i%4]) })...))
	}
	hasFirst, hasSecond := repeated("hasFirst", 0, 1<<32-1, 0, 1<<32-1), repeated("hasSecond", 0, 0, 1<<32-1, 1<<32-1)
	byDigit := repeated("byDigit", 0x0c080400, 0x0d090501, 0x0e0a0602, 0x0f0b0703)
	upper := []op{s.splat("aboveDigit0", operand.U32(0xffffff80)), s.splat("aboveDigit1", operand.U32(0xffff8000))}
	// These are in bytes of the sets: from lane to lane, from step to step, and from one four steps to the next.
	lane, step, four := 16, 1, 4
	if s.vbmi {
		lane, step, four = 1, 16, 4
	}
	const perByte = 8 * 4
	s.times(s.parts(), func() {
		s.times(4, func() {
			s.times(4, func() {
				for nibble := range 2 {
					w := s.gatherLanes(at(weights, 16*nibble), lane*perByte)
					weight := list(4, func(i int) op {
						v := s.vec()
						s.VPSHUFD(operand.U8(0x55*i), w, v)
						return v
					})
					subsets := []op{s.sum(s.and(weight[0], hasFirst), s.and(weight[1], hasSecond))}
					subsets = append(subsets, s.sum(subsets[0], weight[2]))
					subsets = append(subsets, s.sum(subsets[0], weight[3]), s.sum(subsets[1], weight[3]))
					for _, v := range subsets {
						for _, bits := range upper { // doubling the upper digits moves them up by a bit
							s.VPADDD(s.and(v, bits), v, v)
						}
						s.VPSHUFB(byDigit, v, v)
					}
					for digit, v := range s.transposeFour(subsets, 4)[:sumDigits] {
						s.VMOVUPS(v, at(table, (nibble*sumDigits+digit)*s.bytes))
					}
				}
				s.advance(table, 2*sumDigits*s.bytes)
				s.advance(weights, step*perByte)
			})
			s.advance(weights, (four-4*step)*perByte)
		})
		s.advance(weights, (s.bytes-4*four)*perByte)
	})
	s.end()
}

func (g *generator) sum(a, b op) reg.VecVirtual {
	v := g.vec()
	g.VPADDD(b, a, v)
	return v
}

// gatherLanes loads 128-bit lanes that are stride bytes apart.
func (g *generator) gatherLanes(first operand.Mem, stride int) reg.VecVirtual {
	v := g.vec()
	if g.isa == avx2 {
		g.VBROADCASTF128(first, v)
		g.VINSERTI128(operand.U8(1), first.Offset(stride), v, v)
		return v
	}
	g.VBROADCASTI32X4(first, v)
	for lane := 1; lane < 4; lane++ {
		g.VINSERTI32X4(operand.U8(lane), first.Offset(lane*stride), v, v)
	}
	return v
}

// lookups is Sums[x][z] += Share * Unit * (the sum of x's weights over atLeast(x, R[x,z]) & Sets[z][x]).
func (s sums) lookups() {
	suffix, doc := s.variant()
	a, common := s.start("Sums"+suffix, "Sums", doc)
	lookup := s.pointer(a, "Lookups")
	field := func(name string) operand.Mem { return at(lookup, offsetOf("Lookup", name)) }
	adder := s.newAdder()
	s.repeat(s.length(a, "Lookups"), func() {
		s.fillTable(common, s.load(common, "Table"), s.planesOf(common, field("Centre")))
		table := s.load(common, "Table")
		s.eachVisit(common, func(v visit) {
			x := s.load32(field("Centre"))
			places, sets := s.placesAt(s.tileRow(common.Field("Places"), v, x)), s.setsOf(a, v, x, 1)
			steps := s.transposed(a, func(i int) []op { return s.outsideBoth(table, 0, places(i), sets, i) })
			tables := s.load32(field("Table"))
			s.ADDQ(s.address(a.Field("Tables").Base()), tables)
			s.fetchAhead(common)
			adder.clear()
			steps(func(four []op) {
				for i, step := range four {
					adder.add(step, at(tables, i*2*sumDigits*s.bytes))
				}
				s.advance(tables, 4*2*sumDigits*s.bytes)
			})
			s.addToRow(a, adder.totals(), field("Centre"), field("Unit"), v)
		})
		s.advance(lookup, sizeOf("Lookup"))
	})
	s.end()
}

func (s sums) planesOf(common gotypes.Component, centre operand.Mem) reg.Register {
	bits := common.Field("Digits").Field("Bits")
	planes := s.copyOf(s.address(bits.Index(0)))
	for d := 1; d < s.digits; d++ {
		s.ADDQ(s.address(bits.Index(d)), planes)
	}
	s.IMULQ(s.load32(centre), planes)
	return s.element(common, "Planes", planes, s.setBytes)
}

// transposed returns a function that gives its body the steps of 16 sets, four at a time.
// AVX2 has too few registers, so there the sets wait in memory, half transposed.
func (s sums) transposed(a gotypes.Component, set func(i int) []op) func(body func(four []op)) {
	unit := 1
	if s.vbmi {
		unit = 4
	}
	if s.isa == avx512 {
		held := list(4, func(q int) []op { return s.transposeFour(list(4, func(i int) op { return set(4*q + i)[0] }), unit) })
		// Shuffles across lanes would hold up the look-ups if they came between them.
		steps := list(4, func(i int) []op { return s.transposeFour(list(4, func(q int) op { return held[q][i] }), 4*unit) })
		return func(body func([]op)) {
			for _, four := range steps {
				body(four)
			}
		}
	}
	spare := s.pointer(a, "Spare")
	for q := range 4 {
		four := list(4, func(i int) []op { return set(4*q + i) })
		for part := range s.parts() {
			for i, v := range s.transposeFour(list(4, func(i int) op { return four[i][part] }), unit) {
				s.VMOVUPS(v, at(spare, ((4*part+i)*4+q)*s.bytes))
			}
		}
	}
	return func(body func([]op)) {
		s.times(4*s.parts(), func() {
			body(s.transposeFour(list(4, func(q int) op { return s.loadVec(at(spare, q*s.bytes)) }), 4*unit))
			s.advance(spare, 4*s.bytes)
		})
	}
}

// addToRow widens the totals, adds them to x's row, and starts to fetch the next row.
func (s sums) addToRow(a gotypes.Component, totals []reg.VecVirtual, centre, unit operand.Mem, v visit) {
	f, stride, at0 := floats{s.generator, 8}, s.load(a, "Stride"), s.load32(centre)
	s.IMULQ(stride, at0)
	s.ADDQ(s.load32(v.column), at0)
	row, factor := s.element(a, "Sums", at0, 8), f.broadcast(unit)
	s.VMULPD(f.broadcast(v.share), factor, factor)
	for i, total := range totals {
		s.addScaled(total, factor, at(row, 2*i*s.bytes))
	}
	for ahead := 0; ahead < 8*edge; ahead += lineBytes {
		s.PREFETCHT0(at(row, ahead).Idx(stride, 8))
	}
}

// adder adds up the looked-up digits of 16 z.
type adder struct {
	sums
	nibble     op
	slot, ones op // for VBMI: each byte's table, and the factors of a dot product
	// With VBMI, whole has each digit's 32-bit sums. Without, a 16-bit lane of whole is the sum of
	// an even byte plus 256 times that of the odd one, modulo 2^16, and odd has the odd one's.
	whole, odd []reg.VecVirtual
}

func (s sums) newAdder() *adder {
	a := &adder{sums: s, nibble: s.nibbleMask()}
	if s.vbmi {
		a.slot, a.ones = s.splat("slot", operand.U32(0x30201000)), s.splat("byteOnes", operand.U32(0x01010101))
	}
	return a
}

func (a *adder) clear() {
	zeros := func() []reg.VecVirtual { return list(sumDigits, func(int) reg.VecVirtual { return a.zero() }) }
	a.whole = zeros()
	if !a.vbmi {
		a.odd = zeros()
	}
}

func (a *adder) add(step op, table operand.Mem) {
	nibbles := []op{step, a.shifted(step, 4)}
	for i, v := range nibbles {
		if a.vbmi {
			a.VPTERNLOGD(operand.U8(ternA&ternB|ternC), a.slot, a.nibble, v)
		} else {
			nibbles[i] = a.and(v, a.nibble)
		}
	}
	for digit, whole := range a.whole {
		found := list(2, func(i int) op { return a.shuffle(table.Offset((i*sumDigits+digit)*a.bytes), nibbles[i]) })
		a.VPADDB(found[1], found[0], found[0])
		if a.vbmi {
			a.VPDPBUSD(a.ones, found[0], whole)
			continue
		}
		a.VPADDW(found[0], whole, whole)
		a.VPSRLW(operand.U8(8), found[0], found[0])
		a.VPADDW(found[0], a.odd[digit], a.odd[digit])
	}
}

func (a *adder) shuffle(table operand.Mem, index op) op {
	if a.vbmi {
		v := a.vec()
		a.VPERMB(table, index, v)
		return v
	}
	v := a.loadVec(table)
	a.VPSHUFB(index, v, v)
	return v
}

// totals joins the digits, and returns 16 sums of 32 bits.
func (a *adder) totals() []reg.VecVirtual {
	if a.vbmi {
		for digit, v := range a.whole[1:] {
			a.VPSLLD(operand.U8((digit+1)*sumDigitBits), v, v)
			a.VPADDD(v, a.whole[0], a.whole[0])
		}
		return a.whole[:1]
	}
	digits := list(sumDigits, func(digit int) reg.VecVirtual {
		even, odd, t := a.whole[digit], a.odd[digit], a.vec()
		a.VPSLLW(operand.U8(8), odd, t)
		a.VPSUBW(t, even, even)
		return a.foldPair(even, odd)
	})
	factors := a.data("digitFactors", list(a.bytes/4, func(int) operand.Constant { return operand.U32(1<<(16+sumDigitBits) | 1) })...)
	var lower, top [2]reg.VecVirtual
	lower[0], lower[1] = a.interleave(digits[0], digits[1], 2)
	top[0], top[1] = a.interleave(a.zero(), digits[2], 2)
	for i, v := range lower {
		a.VPMADDWD(factors, v, v)
		a.VPADDD(a.shifted(top[i], 16-2*sumDigitBits), v, v)
	}
	// Each half has its even z and then its odd ones.
	if a.isa == avx512 {
		a.VINSERTI64X4(operand.U8(1), lower[1].AsY(), lower[0], lower[0])
	}
	inOrder := a.loadVec(a.data("inOrder", list(a.lanes32(), func(z int) operand.Constant { return operand.U32(z&8 | z&1<<2 | z>>1&3) })...))
	totals := lower[:edge/a.lanes32()]
	for _, v := range totals {
		a.VPERMD(v, inOrder, v)
	}
	return totals
}

// foldPair returns, in its two lowest lanes, the 16-bit sums over the 128-bit lanes of p and of q.
func (g *generator) foldPair(p, q reg.VecVirtual) reg.VecVirtual {
	low, high := g.vec(), g.vec()
	if g.isa == avx2 {
		g.VPBLENDD(operand.U8(0xf0), q, p, low)
		g.VPERM2I128(operand.U8(0x21), q, p, high)
	} else {
		even, odd := g.interleave(p, q, 16)
		g.VPADDW(even, odd, even)
		low, high = g.interleave(even, even, 16)
	}
	g.VPADDW(high, low, low)
	return low
}
