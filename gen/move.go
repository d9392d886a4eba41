package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Rows of ranks are short and ragged, so these kernels work on eight numbers at a
// time under either instruction set.
func init() {
	families = append(families, family{"move", both, func(g *generator) {
		for _, size := range []int{1, 2, 4} {
			widen(g, size)
			turn(g, size)
		}
		bounds(g)
	}})
}

// codeLoader returns a function that loads eight codes as 32-bit numbers of at most top.
func (g *generator) codeLoader(size int, top operand.Mem) func(operand.Mem) reg.VecVirtual {
	limit := g.YMM()
	g.VPBROADCASTD(top, limit)
	return func(m operand.Mem) reg.VecVirtual {
		v := g.YMM()
		map[int]func(...op){1: g.VPMOVZXBD, 2: g.VPMOVZXWD, 4: g.VMOVUPS}[size](m, v)
		g.VPMINUD(limit, v, v)
		return v
	}
}

// widen ends with a vector that may overlap the one before.
func widen(g *generator, size int) {
	a := g.begin(fmt.Sprint("Widen", 8*size), fmt.Sprintf("Widen[uint%d]", 8*size), "is kernel.WidenGo.")
	from, to, last, load := g.pointer(a, "From"), g.pointer(a, "To"), g.length(a, "From"), g.codeLoader(size, g.address(a.Field("Top")))
	move := func(i reg.Register) { g.VMOVUPS(load(at(from, 0).Idx(i, uint8(size))), at(to, 0).Idx(i, 4)) }
	g.SUBQ(operand.U8(8), last)
	i := g.number(0)
	g.whileBelow(i, last, func() {
		g.PREFETCHT0(at(from, 32*lineBytes).Idx(i, uint8(size)))
		move(i)
		g.advance(i, 8)
	})
	move(last)
	g.end()
}

// transposed turns eight vectors of eight numbers, by interleaving 32, 64 and then 128 bits.
func (g *generator) transposed(v []op) []op {
	mix := func(pair func(i int) (int, int), low, high func(...op)) []op {
		return list(8, func(i int) op {
			out := g.YMM()
			p, q := pair(i)
			[...]func(...op){low, high}[i%2](v[q], v[p], out)
			return out
		})
	}
	halves := func(high int) func(...op) {
		if g.isa == avx512 {
			return func(o ...op) { g.VSHUFF32X4(operand.U8(high*0x03), o[0], o[1], o[2]) }
		}
		return func(o ...op) { g.VPERM2F128(operand.U8(0x20+high*0x11), o[0], o[1], o[2]) }
	}
	v = mix(func(i int) (int, int) { return i &^ 1, i | 1 }, g.VUNPCKLPS, g.VUNPCKHPS)
	v = mix(func(i int) (int, int) { return i&4 + i>>1&1, i&4 + i>>1&1 + 2 }, g.VUNPCKLPD, g.VUNPCKHPD)
	v = mix(func(i int) (int, int) { return i / 2, i/2 + 4 }, halves(0), halves(1))
	return list(8, func(c int) op { return v[c%4*2+c/4] })
}

// turn transposes 8 x 8 blocks.
func turn(g *generator, size int) {
	a := g.begin(fmt.Sprint("Turn", 8*size), fmt.Sprintf("Turn[uint%d]", 8*size), "is kernel.TurnGo.")
	rows := list(8, func(r int) reg.Register { return g.Load(a.Field("Rows").Index(r).Base(), g.GP64()) })
	to, stride, column, load := g.pointer(a, "To"), g.load(a, "Stride"), g.number(0), g.codeLoader(size, g.address(a.Field("Top")))
	g.repeat(g.quotient(g.Load(a.Field("Rows").Index(0).Len(), g.GP64()), 8), func() {
		for _, out := range g.transposed(list(8, func(r int) op { return load(at(rows[r], 0).Idx(column, uint8(size))) })) {
			g.VMOVUPS(out, at(to, 0))
			g.LEAQ(at(to, 0).Idx(stride, 4), to)
		}
		g.advance(column, 8)
	})
	for _, row := range rows { // the next columns are likely to be wanted soon
		g.PREFETCHT1(at(row, lineBytes-1).Idx(column, uint8(size)))
	}
	g.end()
}

func bounds(g *generator) {
	a := g.begin("Range", "RangeResult", "is kernel.RangeGo.")
	in, least, greatest := a.Field("Range"), g.YMM(), g.YMM()
	row, stride := g.pointer(in, "Values"), g.load(in, "Stride")
	g.VMOVUPS(at(row, 0), least)
	g.VMOVUPS(least, greatest)
	g.repeat(g.load(in, "Rows"), func() {
		i, top := g.load(in, "Cols"), g.label("back")
		g.Label(top)
		v := g.YMM()
		g.VMOVUPS(at(row, -32).Idx(i, 4), v)
		g.VPMINUD(v, least, least)
		g.VPMAXUD(v, greatest, greatest)
		g.SUBQ(operand.U8(8), i)
		g.JG(operand.LabelRef(top))
		g.LEAQ(at(row, 0).Idx(stride, 4), row)
	})
	g.storeBounds(least, greatest, a.Field("Bounds"))
	g.end()
}

// storeBounds reduces two vectors of eight numbers to a kernel.Bounds.
func (g *generator) storeBounds(least, greatest reg.VecVirtual, to gotypes.Component) {
	for i, v := range []reg.VecVirtual{least, greatest} {
		combine, t := [...]func(...op){g.VPMINUD, g.VPMAXUD}[i], g.XMM()
		g.upperHalf(v, t)
		combine(t, v.AsX(), v.AsX())
		for _, order := range []operand.U8{0x4e, 0xb1} {
			g.VPSHUFD(order, v.AsX(), t)
			combine(t, v.AsX(), v.AsX())
		}
		g.VMOVD(v.AsX(), g.address(to.Field([]string{"Least", "Greatest"}[i])))
	}
}
