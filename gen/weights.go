package main

import (
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var weightGroup = constant("WeightGroup")

func init() {
	families = append(families, family{"weights", both, func(g *generator) {
		for _, emit := range []func(floats){invert, total, heaviest, quantize, deviation, scale} {
			emit(floats{g, 8})
		}
	}})
}

// eachGroup gives body, for each vector of a group, its index and where it is in an array
// of elements of a given size.
func (f floats) eachGroup(a gotypes.Component, field string, body func(part int, in func(base reg.Register, size int) operand.Mem)) {
	i := f.number(0)
	f.repeat(f.quotient(f.length(a, field), weightGroup), func() {
		for part := range weightGroup / f.lanes() {
			body(part, func(base reg.Register, size int) operand.Mem {
				return at(base, part*f.lanes()*size).Idx(i, uint8(size))
			})
		}
		f.advance(i, weightGroup)
	})
}

func (f floats) field(a gotypes.Component, name string) op {
	return f.broadcast(f.address(a.Field(name)))
}

// lowerHalf returns the part of v that holds as many 32-bit numbers as v does 64-bit ones.
func (g *generator) lowerHalf(v reg.VecVirtual) op {
	if g.isa == avx512 {
		return v.AsY()
	}
	return v.AsX()
}

// invert is min(u, 1) / max(u, 1), which is 1/u but for u = 0.
func invert(f floats) {
	a := f.begin("Invert", "Invert", "is kernel.InvertGo.")
	sizes, weights, one := f.pointer(a, "Sizes"), f.pointer(a, "Weights"), f.constant("one", 1)
	f.eachGroup(a, "Sizes", func(_ int, in func(reg.Register, int) operand.Mem) {
		// QEMU 7 reads twice too much if the conversion takes its operand from memory.
		narrow, u := f.lowerHalf(f.vec()), f.vec()
		f.VMOVUPS(in(sizes, 4), narrow)
		f.VCVTDQ2PD(narrow, u)
		w := f.min(u, one)
		f.VMAXPD(one, u, u)
		f.VDIVPD(u, w, w)
		f.VMOVUPS(w, in(weights, 8))
	})
	f.end()
}

func total(f floats) {
	a := f.begin("Total", "Total", "is kernel.TotalGo.")
	values, sums := f.pointer(a, "Values"), list(weightGroup/f.lanes(), func(int) op { return f.zero() })
	f.eachGroup(a, "Values", func(part int, in func(reg.Register, int) operand.Mem) { f.add(in(values, 8), sums[part], sums[part]) })
	out := f.load(a, "Sums")
	for part, sum := range sums {
		f.VMOVUPS(sum, at(out, part*f.bytes))
	}
	f.end()
}

// heaviest takes four nibbles at a time, in 256 bits under either instruction set.
func heaviest(f floats) {
	a := f.begin("Heaviest", "Heaviest", "is kernel.HeaviestGo.")
	weights, most := f.pointer(a, "Weights"), f.zeroYMM()
	f.repeat(f.quotient(f.length(a, "Weights"), weightGroup), func() {
		pairs := list(2, func(i int) op {
			v, even, odd := f.YMM(), f.YMM(), f.YMM()
			f.VMOVUPS(at(weights, 64*i), v)
			f.VUNPCKLPD(at(weights, 64*i+32), v, even)
			f.VUNPCKHPD(at(weights, 64*i+32), v, odd)
			f.add(odd, even, even)
			return even
		})
		crossed, straight := f.YMM(), f.YMM()
		f.VPERM2F128(operand.U8(0x21), pairs[1], pairs[0], crossed)
		f.VBLENDPD(operand.U8(0xc), pairs[1], pairs[0], straight)
		f.add(crossed, straight, straight)
		f.VMAXPD(straight, most, most)
		f.advance(weights, 8*weightGroup)
	})
	t := f.XMM()
	f.upperHalf(most, t)
	f.VMAXPD(t, most.AsX(), most.AsX())
	f.VUNPCKHPD(most.AsX(), most.AsX(), t)
	f.VMAXPD(t, most.AsX(), t)
	f.VMOVSD(t, f.address(a.Field("Sum")))
	f.end()
}

func (g *generator) zeroYMM() reg.VecVirtual {
	v := g.YMM()
	g.VXORPS(v, v, v)
	return v
}

// deviation has four lanes under either instruction set, so that its sums have the same bits.
func deviation(f floats) {
	a := f.begin("Deviation", "Deviation", "is kernel.DeviationGo.")
	values, zero, above, below := f.pointer(a, "Values"), f.zeroYMM(), f.zeroYMM(), f.zeroYMM()
	f.repeat(f.quotient(f.length(a, "Values"), 4), func() {
		positive := f.YMM()
		f.VMAXPD(at(values, 0), zero, positive)
		f.add(positive, above, above)
		f.VSUBPD(at(values, 0), positive, positive)
		f.add(positive, below, below)
		f.advance(values, 32)
	})
	f.VMOVUPS(above, f.address(a.Field("Above").Index(0)))
	f.VMOVUPS(below, f.address(a.Field("Below").Index(0)))
	f.end()
}

func quantize(f floats) {
	a := f.begin("Quantize", "Quantize", "is kernel.QuantizeGo.")
	weights, ints, by, offset := f.pointer(a, "Weights"), f.pointer(a, "Ints"), f.field(a, "Scale"), f.field(a, "Offset")
	rest := f.pointer(a, "Rest")
	f.eachGroup(a, "Weights", func(_ int, in func(reg.Register, int) operand.Mem) {
		v, narrow, floor := f.vec(), f.lowerHalf(f.vec()), f.vec()
		f.VMULPD(in(weights, 8), by, v)
		f.add(offset, v, floor)
		if f.isa == avx512 {
			f.VCVTTPD2DQ(floor, narrow)
		} else {
			f.VCVTTPD2DQY(floor, narrow)
		}
		f.VMOVUPS(narrow, in(ints, 4))
		f.VCVTDQ2PD(narrow, floor)
		f.VSUBPD(floor, v, v)
		f.VMOVUPS(v, in(rest, 8))
	})
	f.end()
}

func scale(f floats) {
	a := f.begin("Scale", "Scale", "is kernel.ScaleGo.")
	values, out, by, centre := f.pointer(a, "Values"), f.load(a, "Nearest"), f.field(a, "By"), f.field(a, "Centre")
	magnitude := f.splat("magnitude", operand.U64(1<<63-1))
	nearest := list(weightGroup/f.lanes(), func(part int) op { return f.loadVec(at(out, part*f.bytes)) })
	f.eachGroup(a, "Values", func(part int, in func(reg.Register, int) operand.Mem) {
		v := f.vec()
		f.VMULPD(in(values, 8), by, v)
		f.VMOVUPS(v, in(values, 8))
		f.VSUBPD(centre, v, v)
		f.VMINPD(f.and(v, magnitude), nearest[part], nearest[part])
	})
	for part, v := range nearest {
		f.VMOVUPS(v, at(out, part*f.bytes))
	}
	f.end()
}
