package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var queries, scanGroup = constant("Queries"), constant("ScanGroup")

func init() {
	families = append(families, family{"scan", both, func(g *generator) {
		g.eachFloat(func(f floats) {
			for _, op := range distanceOps {
				scan(f, op.name)
			}
		})
		sparseScan(g)
		below(g)
	}})
}

// scanStep returns what folds a candidate's coordinate a and the queries' b into the sums s.
func scanStep(f floats, name string) func(s, a, b op) {
	subtract := pick(f, f.VSUBPS, f.VSUBPD)
	combined := func(combine instruction, a, b op) op {
		t := f.vec()
		combine(b, a, t)
		return t
	}
	switch name {
	case "Squares":
		return func(s, a, b op) {
			t := combined(subtract, a, b)
			pick(f, f.VFMADD231PS, f.VFMADD231PD)(t, t, s)
		}
	case "Unequal":
		one := f.constant("one", 1)
		return func(s, a, b op) {
			const notEqual = operand.U8(4)
			f.addIf(f.compare(a, notEqual, b), one, s)
		}
	}
	magnitude := f.splat("magnitude"+f.suffix(), pick[operand.Constant](f, operand.U32(math.MaxInt32), operand.U64(math.MaxInt64)))
	combine, fold := subtract, f.add
	switch name {
	case "AbsSums":
		combine = f.add
	case "Largest":
		fold = pick(f, f.VMAXPS, f.VMAXPD)
	}
	return func(s, a, b op) { fold(f.and(combined(combine, a, b), magnitude), s, s) }
}

// scan takes as many candidates at once as leave half of the registers to the sums.
func scan(f floats, name string) {
	a := f.begin("Scan"+name+f.suffix(), f.of("Scan"), fmt.Sprintf("is kernel.ScanGo(kernel.Distance%s, a).", name))
	vectors := queries / f.lanes()
	group, step := f.registers/2/vectors, scanStep(f, name)
	rows, out := f.pointer(a, "Rows"), f.pointer(a, "Sums")
	rowAt := func(i int) reg.Register {
		row := f.load32(at(rows, 4*i))
		f.IMULQ(f.address(a.Field("Dim")), row)
		f.SHLQ(operand.U8(pick(f, 2, 3)), row)
		f.ADDQ(f.address(a.Field("Points").Base()), row)
		return row
	}
	f.repeat(f.quotient(f.length(a, "Sums"), group), func() {
		for i := range group {
			later := rowAt(scanGroup + i)
			f.PREFETCHT0(at(later, 0))
			f.PREFETCHT0(at(later, lineBytes-1))
		}
		points, sums := list(group, rowAt), list(group*vectors, func(int) reg.VecVirtual { return f.zero() })
		panel, k := f.pointer(a, "Panel"), f.number(0)
		f.whileBelow(k, f.address(a.Field("Dim")), func() {
			b := list(vectors, func(v int) op {
				if group == 1 {
					return at(panel, v*f.bytes)
				}
				return f.loadVec(at(panel, v*f.bytes))
			})
			for i, point := range points {
				coordinate := f.broadcast(at(point, 0).Idx(k, uint8(f.size)))
				for v := range b {
					step(sums[i*vectors+v], coordinate, b[v])
				}
			}
			f.advance(panel, queries*f.size)
			f.INCQ(k)
		})
		for i, sum := range sums {
			f.VMOVUPS(f.narrowed(sum), at(out, 4*i*f.lanes()))
		}
		f.advance(rows, 4*group)
		f.advance(out, 4*group*queries)
	})
	f.end()
}

// narrowed returns the lanes of v as float32.
func (f floats) narrowed(v reg.VecVirtual) op {
	switch {
	case f.size == 4:
		return v
	case f.isa == avx512:
		f.VCVTPD2PS(v, v.AsY())
		return v.AsY()
	}
	f.VCVTPD2PSY(v, v.AsX())
	return v.AsX()
}

func sparseScan(g *generator) {
	a := g.begin("SparseScan", "SparseScan", "is kernel.SparseScanGo.")
	panel, slots, columns, values := g.pointer(a, "Panel"), g.pointer(a, "Slots"), g.pointer(a, "Columns"), g.pointer(a, "Values")
	sums, k := list(queries/g.lanes32(), func(int) reg.VecVirtual { return g.zero() }), g.number(0)
	g.whileBelow(k, g.length(a, "Columns"), func() {
		lanes, value := g.load32(at(slots, 0).Idx(g.load32(at(columns, 0).Idx(k, 4)), 4)), floats{g, 4}.broadcast(at(values, 0).Idx(k, 4))
		g.IMUL3Q(operand.U32(4*queries), lanes, lanes)
		g.ADDQ(panel, lanes)
		for v, sum := range sums {
			g.VFMADD231PS(at(lanes, v*g.bytes), value, sum)
		}
		g.INCQ(k)
	})
	out := g.load(a, "Sums")
	for v, sum := range sums {
		g.VMOVUPS(sum, at(out, v*g.bytes))
	}
	g.end()
}

func below(g *generator) {
	a := g.begin("Below", "Below", "is kernel.BelowGo.")
	keys, masks, from := g.pointer(a, "Keys"), g.pointer(a, "Masks"), g.load(a, "Limits")
	limits := list(queries/g.lanes32(), func(v int) op { return g.loadVec(at(from, v*g.bytes)) })
	g.repeat(g.length(a, "Keys"), func() {
		for v, limit := range limits {
			near, bits := g.newMask(), g.GP32()
			g.VPCMPGTD(at(keys, v*g.bytes), limit, near)
			if g.isa == avx512 {
				g.KMOVW(near, at(masks, 2*v))
			} else {
				g.VMOVMSKPS(near, bits)
				g.MOVB(bits.As8(), at(masks, v))
			}
		}
		g.advance(keys, 4*queries)
		g.advance(masks, 4)
	})
	g.end()
}
