package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var edge, setStride, maxDigits = constant("Edge"), constant("SetStride"), constant("MaxDigits")

const lineBytes = 64

// panels is the widths of a panel that each instruction set has kernels for, in the focus pass
// and in the cohesion pass. Package dispatch has the same.
var panels = map[isa]struct{ focus, cohesion int }{avx512: {512, 512}, avx2: {512, 256}}

func init() {
	families = append(families, family{"balls", both, func(g *generator) {
		p := panels[g.isa]
		for digits := 1; digits <= maxDigits; digits++ {
			b := balls{g, p.focus / 8, digits}
			b.outside()
			b.count(false)
			if g.isa == avx512 {
				b.count(true)
			}
			if p.cohesion != p.focus {
				balls{g, p.cohesion / 8, digits}.outside()
			}
		}
	}})
}

// balls emits the kernels for sets of so many bytes, and ranks of so many digits.
type balls struct {
	*generator
	setBytes, digits int
}

// parts is the number of vectors in a set.
func (b balls) parts() int { return b.setBytes / b.bytes }

// layout returns the bytes of a table, and of a place, that a digit has, and the widest that one can be.
func (b balls) layout() (slot, field, widest int) {
	if b.digits <= 2 {
		return constant("LongSlot") * b.setBytes, 2, 6
	}
	return constant("ShortSlot") * b.setBytes, 1, 5
}

func (b balls) start(stem, arg, doc string) (a, common gotypes.Component) {
	a = b.begin(fmt.Sprintf("%s%dx%d", stem, 8*b.setBytes, b.digits), arg,
		fmt.Sprintf("is kernel.%sGo for panels of %d and %d digits.%s", arg, 8*b.setBytes, b.digits, doc))
	return a, a.Field("Balls")
}

// fillTable builds the table of one centre at slot, which it overwrites. It moves planes on to the next centre's, and starts to fetch those.
func (b balls) fillTable(common gotypes.Component, slot, planes reg.Register) {
	slotBytes, _, widest := b.layout()
	width := b.GP64()
	b.LEAQ(b.address(common.Field("Digits").Field("Bits").Index(0)), width)
	b.times(b.digits, func() {
		done := b.label("digit")
		for bits := constant("MinDigitBits"); bits <= widest; bits++ {
			wider := b.label("wider")
			if bits < widest {
				b.CMPQ(at(width, 0), operand.I8(bits))
				b.JNE(operand.LabelRef(wider))
			}
			for part := 0; part < b.setBytes; part += b.bytes {
				b.fillSlot(at(slot, part), list(bits, func(p int) op { return b.loadVec(at(planes, p*b.setBytes+part)) }))
			}
			b.advance(planes, bits*b.setBytes)
			if bits < widest {
				b.JMP(operand.LabelRef(done))
				b.Label(wider)
			}
		}
		b.Label(done)
		b.advance(slot, slotBytes)
		b.advance(width, 8)
	})
	for ahead := 0; ahead < widest*b.digits*b.setBytes; ahead += lineBytes {
		b.PREFETCHT0(at(planes, ahead))
	}
}

// fillSlot stores the sets from 1 to 2^len(planes) - 1. With atLeast(p, v) for the points whose p lowest bits are at least v,
//
//	atLeast(p+1, v) = atLeast(p, v) | plane p,  atLeast(p+1, v + 2^p) = atLeast(p, v) & plane p
func (b balls) fillSlot(slot operand.Mem, planes []op) {
	var extend func(set op, p, v int)
	extend = func(set op, p, v int) {
		if p == len(planes) {
			b.VMOVUPS(set, slot.Offset(v*b.setBytes))
			return
		}
		extend(b.or(set, planes[p]), p+1, v)
		extend(b.and(set, planes[p]), p+1, v+1<<p)
	}
	for p, plane := range planes {
		extend(plane, p+1, 1<<p)
	}
}

// placesAt returns a function that gives the fields of each place of a row, which must be asked for in order.
// On Zen 5 a cycle has loads of 512 bits or of integers, not both, so under AVX-512 four places are loaded together.
func (b balls) placesAt(row reg.Register) func(i int) []reg.Register {
	_, field, _ := b.layout()
	var loaded []reg.GPVirtual
	return func(i int) []reg.Register {
		if b.isa == avx2 || b.digits > 3 {
			return list(max(b.digits, 2), func(d int) reg.Register {
				word := b.GP64()
				map[int]func(op, op){1: b.MOVBQZX, 2: b.MOVWQZX}[field](at(row, 4*i+d*field), word)
				return word
			})
		}
		if i%4 == 0 {
			loaded = list(2, func(k int) reg.GPVirtual {
				pair := b.GP64()
				b.MOVQ(at(row, 4*i+8*k), pair)
				return pair
			})
		}
		pair := loaded[i/2%2]
		if i%2 == 1 {
			b.SHRQ(operand.U8(32), pair)
		}
		return b.fields(pair)
	}
}

// fields splits the place, of up to three digits, in the low half of a register.
func (b balls) fields(place reg.GPVirtual) []reg.Register {
	first := b.GP64()
	b.MOVL(place.As32(), reg.EDX)
	if b.digits <= 2 {
		b.MOVWLZX(reg.DX, first.As32())
		b.SHRL(operand.U8(16), reg.EDX)
		return []reg.Register{first, reg.RDX}
	}
	// Only the oldest registers have a name for their second byte.
	b.MOVBLZX(reg.DL, first.As32())
	b.MOVBLZX(reg.DH, reg.EBX)
	b.SHRL(operand.U8(16), reg.EDX)
	return []reg.Register{first, reg.RBX, reg.RDX}
}

// fetchAhead starts to bring some of the planes that the next phase will need into the second-level cache.
func (b balls) fetchAhead(common gotypes.Component) {
	const sets = 4
	field := b.address(common.Field("Ahead"))
	ahead := b.copyOf(field)
	for line := 0; line < sets*b.setBytes; line += lineBytes {
		b.PREFETCHT1(at(ahead, line))
	}
	b.ADDQ(operand.I32(sets*b.setBytes), field)
}

// beyond returns the vectors of the set of points whose rank is beyond a radius. lowest is the
// table, or one set further on if a point at the radius is not to count.
//
//	beyond = greater[top digit] | atLeast[top digit] & beyond(the lower digits)
func (b balls) beyond(table reg.Register, lowest operand.Mem, place []reg.Register) []reg.VecVirtual {
	slotBytes, _, _ := b.layout()
	var parts []reg.VecVirtual
	for d, word := range place {
		if d == 0 {
			parts = list(b.parts(), func(i int) reg.VecVirtual { return b.loadVec(lowest.Offset(i*b.bytes).Idx(word, 8)) })
			continue
		}
		set := at(table, d*slotBytes).Idx(word, 8)
		if b.parts() > 1 { // without an index, Intel's cores keep each load fused with its operation
			b.LEAQ(at(table, 0).Idx(word, 8), word)
			set = at(word, d*slotBytes)
		}
		for i := range parts {
			parts[i] = b.andOr(parts[i], set.Offset(i*b.bytes), set.Offset(i*b.bytes+b.setBytes))
		}
	}
	return parts
}

// visit is where the fields of a kernel.Visit are.
type visit struct{ tile, sets, margin, column, share operand.Mem }

func (b balls) eachVisit(common gotypes.Component, body func(visit)) {
	v := b.pointer(common, "Visits")
	field := func(name string) operand.Mem { return at(v, offsetOf("Visit", name)) }
	b.repeat(b.length(common, "Visits"), func() {
		body(visit{field("Tile"), field("Sets"), field("Margin"), field("Column"), field("Share")})
		b.advance(v, sizeOf("Visit"))
	})
}

// tileRow returns the address of a centre's row in the visit's tile of 32-bit numbers, and starts to fetch the next centre's.
func (b balls) tileRow(tiles gotypes.Component, v visit, centre reg.Register) reg.Register {
	row := b.load32(v.tile)
	b.SHLQ(operand.U8(4), row)
	b.ADDQ(centre, row)
	b.SHLQ(operand.U8(6), row)
	b.ADDQ(b.address(tiles.Base()), row)
	b.PREFETCHT0(at(row, 4*edge))
	return row
}

// setsOf returns the address of a set of the visit's tile: the one that is so many times stride into it.
func (b balls) setsOf(a gotypes.Component, v visit, index reg.Register, stride int) reg.Register {
	if b.digits == 1 { // the places say the rest
		stride = 0
	}
	sets := b.element(a, "Sets", index, stride*b.setBytes)
	b.LEAQ(at(sets, 0).Idx(b.load32(v.sets), 8), sets)
	return sets
}

// eachCentre builds the table of each centre in turn.
func (b balls) eachCentre(a, common gotypes.Component, body func(table, centre reg.Register)) {
	planes, centre := b.pointer(common, "Planes"), b.number(0)
	b.whileBelow(centre, b.address(a.Field("Centres")), func() {
		b.fillTable(common, b.load(common, "Table"), planes)
		body(b.load(common, "Table"), centre)
		b.INCQ(centre)
	})
}

// outside is Sets[z][x] = beyond(z, R[z,x]).
func (b balls) outside() {
	a, common := b.start("Outside", "Outside", "")
	if b.digits == 1 {
		b.tables(a, common)
		return
	}
	b.eachCentre(a, common, func(table, z reg.Register) {
		b.eachVisit(common, func(v visit) {
			places, sets, lowest := b.placesAt(b.tileRow(common.Field("Places"), v, z)), b.setsOf(a, v, z, setStride), b.load32(v.margin)
			b.LEAQ(at(table, 0).Idx(lowest, 8), lowest)
			for x := range edge {
				for i, part := range b.beyond(table, at(lowest, 0), places(x)) {
					b.VMOVUPS(part, at(sets, x*b.setBytes+i*b.bytes))
				}
			}
		})
	})
	b.end()
}

// tables is outside for one digit: each z's table goes in the first visit's tile.
func (b balls) tables(a, common gotypes.Component) {
	planes, sets, stride := b.pointer(common, "Planes"), b.pointer(a, "Sets"), b.number(2)
	b.LEAQ(at(sets, 0).Idx(b.load32(at(b.pointer(common, "Visits"), offsetOf("Visit", "Sets"))), 8), sets)
	b.BTSQ(b.copyOf(b.address(common.Field("Digits").Field("Bits").Index(0))), stride)
	b.IMUL3Q(operand.U32(b.setBytes), stride, stride)
	b.repeat(b.load(a, "Centres"), func() {
		b.fillTable(common, b.copyOf(sets), planes)
		b.ADDQ(stride, sets)
	})
	b.end()
}

// outsideBoth returns beyond(x, R[x,z]) & Sets[z][x].
func (b balls) outsideBoth(table reg.Register, margin int, place []reg.Register, sets reg.Register, z int) []op {
	own, theirs := b.beyond(table, at(table, margin*b.setBytes), place[:b.digits]), at(sets, z*setStride*b.setBytes)
	if b.digits == 1 {
		theirs = at(sets, 0).Idx(place[1], 8)
	}
	return list(len(own), func(i int) op { return b.and(own[i], theirs.Offset(i*b.bytes)) })
}

// count is Counts[x][z] += popcount(beyond(x, R[x,z]) & Sets[z][x]), eight z at a time.
func (b balls) count(vpopcnt bool) {
	stem, doc := "Count", ""
	if vpopcnt {
		stem, doc = "CountPopcnt", " It needs VPOPCNTDQ."
	}
	a, common := b.start(stem, "Count", doc)
	count := b.popcounter(vpopcnt)
	b.eachCentre(a, common, func(table, x reg.Register) {
		b.eachVisit(common, func(v visit) {
			places, sets := b.placesAt(b.tileRow(common.Field("Places"), v, x)), b.setsOf(a, v, x, 1)
			b.fetchAhead(common)
			halves := list(edge/8, func(half int) op {
				sums := packTree(b.generator, 8, func(z int) reg.VecVirtual { return count(b.outsideBoth(table, 1, places(8*half+z), sets, 8*half+z)) })
				b.fold(sums, func(o ...op) { b.VPADDW(o...) })
				b.VPMOVZXWD(sums.AsX(), sums.AsY())
				return sums.AsY()
			})
			counts := b.tileRow(a.Field("Counts"), v, x)
			for half, sums := range halves {
				b.VPADDD(at(counts, 32*half), sums, sums)
				b.VMOVUPS(sums, at(counts, 32*half))
			}
		})
	})
	b.end()
}

// nibbleMask returns a register with the low four bits of each byte set.
func (g *generator) nibbleMask() op {
	return g.loadVec(g.data("nibble", list(g.lanes32(), func(int) operand.Constant { return operand.U32(0x0f0f0f0f) })...))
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
	nibble := g.nibbleMask()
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
