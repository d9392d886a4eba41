package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type (
	op = operand.Op
	// mask is a K register under AVX-512, and a vector of all-ones and zero lanes under AVX2.
	mask = operand.Op
)

// The predicates of VCMPPS.
const (
	equal       = operand.U8(0x00)
	lessOrEqual = operand.U8(0x12)
	greater     = operand.U8(0x1e)
)

// floats emits masked floating-point arithmetic for one instruction set and lane size,
// so that a kernel is described once for all four.
type floats struct {
	*generator
	size int // bytes in a lane
}

// eachFloat calls emit for float32 and float64.
func (g *generator) eachFloat(emit func(f floats)) {
	emit(floats{g, 4})
	emit(floats{g, 8})
}

func (f floats) lanes() int     { return f.bytes / f.size }
func (f floats) suffix() string { return fmt.Sprint(8 * f.size) }
func (f floats) of(generic string) string {
	return generic + "[float" + f.suffix() + "]"
}

func pick[F any](f floats, single, double F) F {
	if f.size == 4 {
		return single
	}
	return double
}

func (g *generator) newMask() mask {
	if g.isa == avx512 {
		return g.K()
	}
	return g.vec()
}

func (g *generator) loadVec(m operand.Mem) reg.VecVirtual {
	v := g.vec()
	g.VMOVUPS(m, v)
	return v
}

func (g *generator) zero() reg.VecVirtual {
	v := g.vec()
	g.VXORPS(v, v, v)
	return v
}

// data returns a read-only table, declaring it on first use.
func (g *generator) data(name string, values ...operand.Constant) operand.Mem {
	if m, ok := g.tables[name]; ok {
		return m
	}
	m := g.StaticGlobal(name)
	g.DataAttributes(attr.RODATA | attr.NOPTR)
	for _, v := range values {
		g.AppendDatum(v)
	}
	g.tables[name] = m
	return m
}

// splat returns a vector with the constant in every lane. AVX2 has no register to spare
// for it, so there it stays in memory.
func (g *generator) splat(name string, value operand.Constant) op {
	values := make([]operand.Constant, g.bytes/value.Bytes())
	for i := range values {
		values[i] = value
	}
	if g.isa == avx2 {
		return g.data(name, values...)
	}
	return g.loadVec(g.data(name, values...))
}

func (f floats) constant(name string, v float64) op {
	return f.splat(name+f.suffix(), pick[operand.Constant](f, operand.F32(v), operand.F64(v)))
}

func (f floats) broadcast(m operand.Mem) reg.VecVirtual {
	v := f.vec()
	pick(f, f.VBROADCASTSS, f.VBROADCASTSD)(m, v)
	return v
}

func (f floats) add(operands ...op) { pick(f, f.VADDPS, f.VADDPD)(operands...) }

func (f floats) min(a, b op) reg.VecVirtual {
	v := f.vec()
	pick(f, f.VMINPS, f.VMINPD)(b, a, v)
	return v
}

// compare returns the lanes where "a predicate b" holds.
func (f floats) compare(a op, predicate operand.U8, b op) mask {
	m := f.newMask()
	pick(f, f.VCMPPS, f.VCMPPD)(predicate, b, a, m)
	return m
}

// compareIn is compare restricted to the lanes of within.
func (f floats) compareIn(within mask, a op, predicate operand.U8, b op) mask {
	if f.isa == avx512 {
		m := f.K()
		pick(f, f.VCMPPS, f.VCMPPD)(predicate, b, a, within, m)
		return m
	}
	m := f.compare(a, predicate, b)
	f.VANDPS(within, m, m)
	return m
}

func (g *generator) either(a, b mask) mask {
	if g.isa == avx512 {
		g.KORW(a, b, b)
	} else {
		g.VORPS(a, b, b)
	}
	return b
}

// addIf is acc += v in the lanes of m.
func (f floats) addIf(m mask, v, acc op) {
	if f.isa == avx512 {
		f.add(v, acc, m, acc)
		return
	}
	t := f.vec()
	f.VANDPS(v, m, t)
	f.add(t, acc, acc)
}

// addProductIf is acc += a*b in the lanes of m. b must be finite, and may be in memory.
func (f floats) addProductIf(m mask, a, b, acc op) {
	fma := pick(f, f.VFMADD231PS, f.VFMADD231PD)
	if f.isa == avx512 {
		fma(b, a, m, acc)
		return
	}
	t := f.vec()
	f.VANDPS(a, m, t)
	fma(b, t, acc)
}

// counters returns functions that start a count, add 1 in the lanes of a mask, and add the count
// to memory. Under AVX2 a count is a float whose last bit is worth 1, so that subtracting a mask,
// as the integer -1, is all that it takes.
func (f floats) counters() (start func() op, count func(m mask, c op), finish func(c op, to operand.Mem)) {
	addTo := func(c op, to operand.Mem) {
		f.add(to, c, c)
		f.VMOVUPS(c, to)
	}
	if f.isa == avx512 {
		one := f.constant("one", 1)
		return func() op { return f.zero() }, func(m mask, c op) { f.addIf(m, one, c) }, addTo
	}
	origin := f.constant("countOrigin", pick(f, 0x1p23, 0x1p52))
	return func() op { return f.copyVec(origin) },
		func(m mask, c op) { pick(f, f.VPSUBD, f.VPSUBQ)(m, c, c) },
		func(c op, to operand.Mem) {
			pick(f, f.VSUBPS, f.VSUBPD)(origin, c, c)
			addTo(c, to)
		}
}

// storeIf stores the lanes of m under AVX-512. Under AVX2 the others must already be as in memory.
func (f floats) storeIf(m mask, v op, to operand.Mem) {
	if f.isa == avx512 {
		pick(f, f.VMOVUPS, f.VMOVUPD)(v, m, to)
	} else {
		f.VMOVUPS(v, to)
	}
}

// addToIf is addIf for a sum in memory.
func (f floats) addToIf(m mask, v op, sum operand.Mem) {
	t := f.vec()
	if f.isa == avx2 {
		v = f.and(m, v)
	}
	f.add(sum, v, t)
	f.storeIf(m, t, sum)
}

// addProductToIf is addProductIf for a sum in memory. It overwrites a.
func (f floats) addProductToIf(m mask, a, b op, sum operand.Mem) {
	if f.isa == avx2 {
		f.VANDPS(m, a, a)
	}
	pick(f, f.VFMADD213PS, f.VFMADD213PD)(sum, b, a)
	f.storeIf(m, a, sum)
}

// shares returns a function that gives 1/2 in the lanes of a mask and 1 elsewhere.
func (f floats) shares() func(equal mask) op {
	one := f.constant("one", 1)
	if f.isa == avx512 {
		half := f.constant("half", 0.5)
		return func(equal mask) op {
			v := f.vec()
			pick(f, f.VBLENDMPS, f.VBLENDMPD)(half, one, equal, v)
			return v
		}
	}
	// 1 and 1/2 differ in the lowest bit of the exponent.
	exponent := f.splat("exponent"+f.suffix(), pick[operand.Constant](f, operand.U32(1<<23), operand.U64(1<<52)))
	return func(equal mask) op {
		v := f.vec()
		f.VANDPS(exponent, equal, v)
		f.VXORPS(one, v, v)
		return v
	}
}

// totals returns the sums of the lanes of two or four vectors, side by side in the low lanes of one.
func (f floats) totals(v []reg.VecVirtual) reg.VecVirtual {
	merge := func(low, high func(...op), a, b reg.VecVirtual) reg.VecVirtual {
		t := f.vec()
		high(b, a, t)
		low(b, a, a)
		f.add(t, a, a)
		return a
	}
	sum := merge(pick(f, f.VUNPCKLPS, f.VUNPCKLPD), pick(f, f.VUNPCKHPS, f.VUNPCKHPD), v[0], v[1])
	switch {
	case len(v) == 4: // of float32
		sum = merge(f.VUNPCKLPD, f.VUNPCKHPD, sum, merge(f.VUNPCKLPS, f.VUNPCKHPS, v[2], v[3]))
	case f.size == 4:
		sum = merge(f.VUNPCKLPD, f.VUNPCKHPD, sum, sum)
	}
	f.fold(sum, f.add)
	return sum
}

// addWide adds the two or four low lanes of v to float64 in memory.
func (f floats) addWide(v reg.VecVirtual, lanes int, to operand.Mem) {
	wide := v.AsX()
	if lanes == 4 {
		wide = v.AsY()
	}
	if f.size == 4 {
		f.VCVTPS2PD(v.AsX(), wide)
	}
	f.VADDPD(to, wide, wide)
	f.VMOVUPS(wide, to)
}

// fold adds the 128-bit parts of v into its lowest.
func (g *generator) fold(v reg.VecVirtual, add func(...op)) {
	t := g.vec()
	if g.isa == avx512 {
		g.VEXTRACTI64X4(operand.U8(1), v, t.AsY())
		add(t.AsY(), v.AsY(), v.AsY())
	}
	g.upperHalf(v, t.AsX())
	add(t.AsX(), v.AsX(), v.AsX())
}

// upperHalf puts bits 128 to 255 of v in x.
func (g *generator) upperHalf(v reg.VecVirtual, x op) {
	if g.isa == avx512 {
		g.VEXTRACTI32X4(operand.U8(1), v.AsY(), x)
	} else {
		g.VEXTRACTI128(operand.U8(1), v.AsY(), x)
	}
}

// grid returns a rows x cols table of f's results.
func grid[T any](rows, cols int, f func(i, j int) T) [][]T {
	table := make([][]T, rows)
	for i := range table {
		table[i] = list(cols, func(j int) T { return f(i, j) })
	}
	return table
}

func list[T any](n int, f func(i int) T) []T {
	items := make([]T, n)
	for i := range items {
		items[i] = f(i)
	}
	return items
}
